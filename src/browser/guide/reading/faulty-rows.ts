import { columnName, type Table, textOf } from "../../../io/table/table.js";
import { Diagnostics, type Fault } from "../../../model/faults.js";
import type { CellFault } from "../found.js";

/** The search for a fault's row ends after so many cells, and shows so many beside the first and the faulty one. */
const MOST_SEARCHED = 2_000_000;
const CELLS_SHOWN = 6;

/** Adds to each fault the cells of its row, if that lies early enough in the table to be found quickly. */
export async function withRows(faults: readonly Fault[], table: Table): Promise<CellFault[]> {
  const sought = new Set(faults.map(({ place }) => place).filter((place) => /:\d+$/.test(place)));
  const rows = new Map<string, string[]>();
  const headings = table.columns.map((_, column) => columnName(table.columns, column));
  // A table that cannot be read even as text shows the rows that came before its fault.
  await new Diagnostics().attempt(async () => {
    if (sought.size === 0) return;
    let searched = 0;
    for await (const batch of table.batches({ numbers: [], cells: [...headings.keys()], keepsBadRows: true })) {
      for (let row = 0; row < batch.length; row++)
        if (sought.delete(batch.place(row)))
          rows.set(
            batch.place(row),
            batch.cells.map((cells) => textOf(cells[row])),
          );
      searched += batch.length * headings.length;
      if (sought.size === 0 || searched > MOST_SEARCHED) return;
    }
  });
  return faults.map((fault) => {
    const [named] = headings
      .filter((heading) => fault.message.startsWith(`${heading} `))
      .sort((a, b) => b.length - a.length);
    const row = rows
      .get(fault.place)
      ?.map((text, column) => ({ heading: headings[column], text, isFaulty: headings[column] === named }))
      .filter(({ isFaulty }, column) => isFaulty || column < CELLS_SHOWN);
    return { ...fault, row };
  });
}

import { refuse, shown } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { IdList } from "../../scenarios/ids.js";
import type { ColumnStore } from "../column-store.js";
import { Headings } from "../table/records.js";
import { CellFaults, type Table, textOf } from "../table/table.js";
import { type FileColumns, idOf } from "./file-columns.js";

/** A row for each node, and to the right of the node's name a column for each scenario. */
export async function readAcross(
  table: Table,
  settings: ScenarioFile,
  wanted: readonly string[],
  store: ColumnStore,
): Promise<FileColumns> {
  const { label } = table;
  const node = settings.nodeColumn === undefined ? 0 : new Headings(label, table.columns).need(settings.nodeColumn);
  const ids = new IdList();
  const numbers = table.columns.slice(node + 1).map((heading, row) => {
    if (heading === "" || ids.add(idOf(heading)) !== row)
      refuse(
        label,
        `the heading of column ${node + row + 2} is ${shown(heading)}; each scenario needs its own id. Mend the header.`,
      );
    return node + 1 + row;
  });
  const names = new Headings("the model", wanted);
  const result: FileColumns = { label, count: ids.length, ids, columns: new Map(), unused: [] };
  const faults = new CellFaults(label);
  for await (const batch of table.batches({ numbers, cells: [node] })) {
    batch.cells[0].map(textOf).forEach((name, row) => {
      const position = names.find(name);
      if (position === undefined) result.unused.push(name || "a row without a name");
      else if (result.columns.has(position)) faults.add(batch.place(row), `${name} has a second row. Keep one.`);
      else
        result.columns.set(position, {
          label,
          checked: true,
          extents: [store.add(Float64Array.from(batch.numbers, (column) => column[row]))],
        });
    });
  }
  faults.stopIfAny();
  return result;
}

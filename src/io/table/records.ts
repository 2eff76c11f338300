import { counted, listed, refuse, shown, suggestion } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { type Cell, nameKey, type Table } from "./table.js";

export interface TableRow {
  cells: Cell[];
  place: string;
}

/** Every row of a small table, such as a hierarchy or a correlation matrix. */
export async function allRows(table: Table, most: number = LIMITS.smallTableRows): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  for await (const batch of table.batches({ numbers: [], cells: table.columns.map((_, i) => i) })) {
    if (rows.length + batch.length > most)
      refuse(
        table.label,
        `the table has more than the limit of ${counted(most, "row")}. Check that it is the right file.`,
      );
    for (let row = 0; row < batch.length; row++)
      rows.push({ cells: batch.cells.map((column) => column[row]), place: batch.place(row) });
  }
  return rows;
}

/** Looks names up among headings: as written first, and failing that in any case and spacing. */
export class Headings {
  private readonly byKey = new Map<string, number[]>();

  /** A heading that is exactly one of `reserved` answers to no other name. */
  constructor(
    private readonly label: string,
    readonly names: readonly string[],
    private readonly reserved: ReadonlySet<string> = new Set(),
  ) {
    names.forEach((name, i) => {
      const twins = this.byKey.get(nameKey(name));
      if (twins) twins.push(i);
      else this.byKey.set(nameKey(name), [i]);
    });
  }

  find(name: string): number | undefined {
    const alike = this.byKey.get(nameKey(name)) ?? [];
    const exact = alike.filter((i) => this.names[i] === name);
    const found = exact.length > 0 ? exact : alike.filter((i) => !this.reserved.has(this.names[i]));
    if (found.length > 1)
      refuse(
        this.label,
        `${shown(name)} appears ${found.length} times (columns ${listed(found.map((i) => String(i + 1)))}). Remove or rename all but one.`,
      );
    return found[0];
  }

  need(name: string): number {
    return (
      this.find(name) ??
      refuse(
        this.label,
        `there is no column ${shown(name)}.${suggestion(name, this.names, ` The columns are ${listed(this.names.filter(Boolean))}.`)}`,
      )
    );
  }
}

/** The index column that R and pandas write without being asked. */
export function isIndexName(name: string): boolean {
  return /^(|Unnamed: 0|\.\.\.1|__index_level_0__|__row_names__|row\.names)$/.test(name);
}

/** Whole columns of numbers. */
export async function numberColumns(table: Table, columns: readonly number[]): Promise<Float64Array[]> {
  const pieces: Float64Array[][] = [];
  for await (const { numbers } of table.batches({ numbers: columns, cells: [] }))
    pieces.push(numbers.map((values) => values.slice()));
  if (pieces.length === 0) refuse(table.label, "the table has a header but no rows.");
  return columns.map((_, i) => {
    const whole = new Float64Array(pieces.reduce((rows, piece) => rows + piece[i].length, 0));
    pieces.reduce((at, piece) => {
      whole.set(piece[i], at);
      return at + piece[i].length;
    }, 0);
    return whole;
  });
}

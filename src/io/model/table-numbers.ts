import { BrokenRule } from "../../model/fields.js";
import { isBlank } from "../table/header.js";
import { looksNumeric } from "../table/number-style.js";
import type { TableRow } from "../table/records.js";
import { CellFaults, columnName, nameKey, type Table } from "../table/table.js";

/** The numbers in some columns of a small table, with null for a blank. */
export function numbersIn(table: Table, rows: readonly TableRow[], columns: readonly number[]): (number | null)[][] {
  const faults = new CellFaults(table.label);
  for (const { cells, place } of rows) for (const column of columns) table.style.observe(cells[column], () => place);
  const numbers = rows.map(({ cells, place }) =>
    columns.map((column) => {
      const value = isBlank(cells[column]) || cells[column] === "NA" ? null : table.style.read(cells[column], column);
      if (value instanceof BrokenRule) faults.add(place, `${columnName(table.columns, column)} ${value.rule}`);
      return value instanceof BrokenRule ? null : value;
    }),
  );
  faults.stopIfAny();
  return numbers;
}

/** Whether a column has text and no number. */
export function holdsText(rows: readonly TableRow[], column: number): boolean {
  const cells = rows.map((row) => row.cells[column]);
  return !cells.some(looksNumeric) && cells.some((cell) => !isBlank(cell) && cell !== "NA");
}

/** The one of some names that a heading stands for in any case and spacing, else the heading itself. */
export function nameAmong(heading: string, names: readonly string[]): string {
  if (names.includes(heading)) return heading;
  const alike = names.filter((name) => nameKey(name) === nameKey(heading));
  return alike.length === 1 ? alike[0] : heading;
}

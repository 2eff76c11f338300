import { BrokenRule } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";
import { type Cell, type CellFaults, columnName, type Table } from "./table.js";

/** The numbers in some columns of cells, which may also be numbers stored as text. */
export function cellNumbers(
  { style, columns }: Pick<Table, "style" | "columns">,
  chosen: readonly number[],
  cells: readonly ArrayLike<Cell>[],
  place: (row: number) => string,
  faults: CellFaults,
): Float64Array[] {
  for (const column of cells) {
    if (!ArrayBuffer.isView(column))
      for (let row = 0; row < column.length && !style.decimal; row++) style.observe(column[row], () => place(row));
  }
  return cells.map((column, i) => {
    const values = column instanceof Float64Array ? column : new Float64Array(column.length);
    for (let row = 0; row < column.length; row++) {
      const cell = column[row];
      const value = typeof cell === "number" && Math.abs(cell) <= LIMITS.amount ? cell : style.read(cell, chosen[i]);
      if (value instanceof BrokenRule) faults.add(place(row), `${columnName(columns, chosen[i])} ${value.rule}`);
      else if (values !== column) values[row] = value;
    }
    return values;
  });
}

/** A value from a library that reads a binary format, as a cell. */
export function cellOf(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? "invalid date" : value.toISOString().replace("T00:00:00.000Z", "");
  if (typeof value === "object")
    return JSON.stringify(value, (_, inner) => (typeof inner === "bigint" ? String(inner) : inner));
  return value as Cell;
}

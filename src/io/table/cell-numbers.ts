import { BrokenRule } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";
import type { BadCell, Batch } from "./table.js";
import { type Cell, type CellFaults, columnName, type Selection, type Table } from "./table.js";

/**
 * A batch from the cells of the selected columns, `numbers` first. Those may also be numbers stored as text. Bad ones
 * go to `faults`, unless the selection keeps them.
 */
export function batchOfCells(
  { style, columns }: Pick<Table, "style" | "columns">,
  selection: Selection,
  cells: readonly ArrayLike<Cell>[],
  { length, place }: Pick<Batch, "length" | "place">,
  faults: CellFaults,
): Batch {
  const numeric = cells.slice(0, selection.numbers.length);
  for (const column of numeric) {
    if (!ArrayBuffer.isView(column))
      for (let row = 0; row < column.length && !style.decimal; row++) style.observe(column[row], () => place(row));
  }
  const bad = new Map<number, BadCell[]>();
  const numbers = numeric.map((column, i) => {
    const position = selection.numbers[i];
    const values = column instanceof Float64Array ? column : new Float64Array(column.length);
    for (let row = 0; row < column.length; row++) {
      const cell = column[row];
      const value = typeof cell === "number" && Math.abs(cell) <= LIMITS.amount ? cell : style.read(cell, position);
      if (value instanceof BrokenRule) {
        const message = `${columnName(columns, position)} ${value.rule}`;
        if (selection.keepsBadRows) bad.set(row, [...(bad.get(row) ?? []), { column: position, cell, message }]);
        else faults.add(place(row), message);
      }
      if (values !== column) values[row] = value instanceof BrokenRule ? Number.NaN : value;
    }
    return values;
  });
  return { length, place, bad, numbers, cells: cells.slice(numeric.length).map((column) => Array.from(column)) };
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

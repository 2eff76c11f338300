import type { Table as ArrowTable, Vector } from "apache-arrow";
import { counted, refuse } from "../../model/faults.js";
import type { Extent } from "../column-store.js";
import type { InputFiles } from "../input-files.js";
import { arrowCells } from "./arrow-cells.js";
import { cellOf } from "./cell-numbers.js";
import { columnarTable } from "./columnar.js";
import { type Cell, type Table, textOf } from "./table.js";

/** As much of an Arrow `Table` as tells it apart. Users of the library need not install apache-arrow for its types. */
interface AnyArrowTable {
  readonly numRows: number;
  getChildAt(index: number): unknown;
}

/** A table in memory: an Arrow `Table`, or columns by name. */
export type TableData = AnyArrowTable | Readonly<Record<string, Float64Array | readonly number[] | readonly string[]>>;

// Not instanceof: the caller's apache-arrow may be another copy than ours.
function isArrow(data: TableData): data is ArrowTable {
  return typeof data.getChildAt === "function";
}

function plainArrays(column: Vector | ArrayLike<unknown>): Float64Array[] | undefined {
  if (column instanceof Float64Array) return [column];
  if (!("nullCount" in column) || column.nullCount !== 0 || String(column.type) !== "Float64") return undefined;
  return column.data.map(({ values, length }) => values.subarray(0, length));
}

/** Float64 columns are used where they lie, without a copy. */
export function memoryTable(data: TableData, label: string, inputFiles: InputFiles): Table {
  const entries: [string, Vector | ArrayLike<unknown>][] = isArrow(data)
    ? data.schema.fields.map(({ name }, i) => [name, data.getChildAt(i) as Vector])
    : Object.entries(data);
  const length = entries[0]?.[1]?.length ?? 0;
  for (const [name, column] of entries) {
    if (typeof column !== "object" || typeof column?.length !== "number")
      refuse(label, `${name} is not a column. Give a Float64Array or an array for each name.`);
    if (column.length !== length)
      refuse(
        label,
        `${name} has ${counted(column.length, "value")}, but ${entries[0][0]} has ${length}. Give every column one value for each row.`,
      );
  }
  const slice = (column: Vector | ArrayLike<unknown>, start: number, end: number): ArrayLike<Cell> =>
    "nullCount" in column
      ? arrowCells(column.slice(start, end))
      : Array.from({ length: end - start }, (_, i) => cellOf(column[start + i]));
  const group = {
    length,
    open: async (columns: readonly number[]) =>
      columns.map((column) => (start: number, end: number) => slice(entries[column][1], start, end)),
  };
  const extents = (column: number): Extent[] | undefined =>
    plainArrays(entries[column][1])?.map((values) => ({ length: values.length, values }));
  return Object.assign(
    columnarTable(
      label,
      "table",
      entries.map(([name]) => textOf(name)),
      [group],
      inputFiles,
    ),
    { extents },
  );
}

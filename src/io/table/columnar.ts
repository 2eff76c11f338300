import { counted, refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { readerOf } from "../column-store.js";
import type { InputFiles } from "../input-files.js";
import type { PackedExtent } from "../packed/chunk.js";
import { refuseDamaged } from "../packed/chunk-reader.js";
import { rowsAhead } from "../packed/read-ahead.js";
import { batchOfCells } from "./cell-numbers.js";
import { SAMPLE_ROWS } from "./header.js";
import { type Decimal, NumberStyle } from "./number-style.js";
import { batchRows, type Cell, CellFaults, type Table } from "./table.js";

/** Rows that a format stores together. A column is opened once, and then read in slices. */
export interface RowGroup {
  length: number;
  /** `rows` is given if only so many of the first are wanted. */
  open(columns: readonly number[], rows?: number): Promise<Slicer[]>;
}

export type Slicer = (start: number, end: number) => ArrayLike<Cell>;

/** Decodes just the slices of a chunk, which is one of so many that are open. Each slice overwrites the last. */
export function packedSlicer(extent: PackedExtent, among: number): Slicer {
  const read = readerOf({ label: extent.chunk.label, extents: [extent], ahead: rowsAhead(among) });
  let values = new Float64Array(0);
  return (start, end) => {
    if (values.length < end - start) values = new Float64Array(end - start);
    const slice = values.subarray(0, end - start);
    read(start, slice);
    return slice;
  };
}

/** A sample of a few rows still decodes whole columns, so it takes few at a time. */
const SAMPLED_AT_ONCE = 16;

/** Refuses more rows than the limit of scenarios. */
export function checkRowCount(count: number, label: string): void {
  if (count > LIMITS.scenarios)
    refuse(label, `the table has more than the limit of ${counted(LIMITS.scenarios, "row")}. Use fewer scenarios.`);
}

/** Whatever a library throws on a damaged file becomes a fault of that file. */
export async function unlessDamaged<T>(label: string, format: string, read: () => Promise<T> | T): Promise<T> {
  try {
    return await read();
  } catch (error) {
    return refuseDamaged(label, format, error);
  }
}

/** A table over a format that stores columns apart, so that only the selected ones are read. */
export function columnarTable(
  label: string,
  format: string,
  columns: string[],
  groups: readonly RowGroup[],
  inputFiles: InputFiles,
  decimal?: Decimal,
): Table {
  const count = groups.reduce((rows, { length }) => rows + length, 0);
  checkRowCount(count, label);
  const table: Table = {
    label,
    columns,
    count,
    style: new NumberStyle(decimal),
    sample: (needed = [...columns.keys()]) =>
      unlessDamaged(label, format, async () => {
        const group = groups.find(({ length }) => length > 0);
        const rows = Array.from({ length: Math.min(group?.length ?? 0, SAMPLE_ROWS) }, (): Cell[] => []);
        for (let from = 0; group && from < needed.length; from += SAMPLED_AT_ONCE) {
          const some = needed.slice(from, from + SAMPLED_AT_ONCE);
          for (const [k, slice] of (await group.open(some, rows.length)).entries()) {
            const cells = slice(0, rows.length);
            for (const [i, row] of rows.entries()) row[some[k]] = cells[i];
          }
        }
        return rows;
      }),
    async *batches(selection) {
      const { numbers, cells } = selection;
      const faults = new CellFaults(label);
      const size = batchRows(numbers.length + 8 * cells.length);
      let done = 0;
      for (const group of groups) {
        const slicers = await unlessDamaged(label, format, () => group.open([...numbers, ...cells]));
        for (let start = 0; start < group.length; start += size) {
          const length = Math.min(size, group.length - start);
          const first = done + 1;
          const place = (row: number): string => `${label}, row ${first + row}`;
          const slices = await unlessDamaged(label, format, () => slicers.map((slice) => slice(start, start + length)));
          if (slices.some((slice) => slice.length !== length))
            refuse(label, `the ${format} is damaged: its columns differ in length. Export it again.`);
          yield batchOfCells(table, selection, slices, { length, place }, faults);
          done += length;
          inputFiles.progress?.(`Reading ${label}`, done / count);
        }
      }
      faults.stopIfAny();
    },
  };
  return table;
}

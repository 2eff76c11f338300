import { InputError } from "../../model/faults.js";
import { badNumber } from "../../scenarios/input-reader.js";
import { type Extent, type Guard, isPacked, readerOf, type StoredColumn } from "../column-store.js";
import type { PackedExtent } from "../packed/chunk.js";
import { reachIn, readPacked } from "../packed/chunk-reader.js";
import { rowsAhead } from "../packed/read-ahead.js";
import { CellFaults, columnName, type Table } from "../table/table.js";
import type { FileRequest } from "./file-columns.js";
import { PartSizes, SIZED_ROWS } from "./part-sizes.js";

/** Beyond so many unpackings of each page by each thread in a pass, it is better to decode a table once and keep it. */
const MOST_UNPACKINGS = 4;
/** Decoded at a time, where a whole table is gone through. */
const STEP_ROWS = 2 ** 18;
/** As many bad cells as a fault lists, and one to show that there are more. */
const MOST_BAD = 21;

/** Whether a column lies in its file as plain float64 values. */
export function liesPlain(table: Table, column: number): boolean {
  return table.extents?.(column)?.some(isPacked) === false;
}

function arePacked(extents: Extent[] = []): extents is PackedExtent[] {
  return extents.length > 0 && extents.every(isPacked);
}

function packedExtents(table: Table, column: number): PackedExtent[] | undefined {
  const extents = table.extents?.(column);
  return arePacked(extents) ? extents : undefined;
}

/** The values of some extents, a step at a time. `row` counts within the step's extent. */
function* stepsOf(
  extents: readonly PackedExtent[],
  room: Float64Array,
): Generator<[PackedExtent, number, Float64Array]> {
  for (const extent of extents)
    for (let row = 0; row < extent.length; row += room.length) {
      const values = room.subarray(0, Math.min(room.length, extent.length - row));
      readPacked(extent, row, values);
      yield [extent, row, values];
    }
}

/** The faults that reading the columns row by row would give. */
function faultsOf(table: Table, columns: readonly number[]): InputError | undefined {
  const room = new Float64Array(STEP_ROWS);
  const faults = new CellFaults(table.label);
  try {
    for (const part of table.parts ?? [table]) {
      const bad: { row: number; message: string }[] = [];
      for (const column of columns) {
        const most = bad.length + MOST_BAD;
        for (const [{ chunk }, row, values] of stepsOf(packedExtents(part, column) ?? [], room))
          for (let i = 0; i < values.length && bad.length < most; i++) {
            const rule = badNumber(values[i]);
            if (rule)
              bad.push({ row: chunk.firstRow + row + i, message: `${columnName(table.columns, column)} ${rule}` });
          }
      }
      for (const { row, message } of bad.sort((a, b) => a.row - b.row))
        faults.add(`${part.label}, row ${row + 1}`, message);
    }
    faults.stopIfAny();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

class TableGuard implements Guard {
  // This is not posted to a thread.
  readonly #faults: () => InputError | undefined;

  constructor(
    readonly heading: string,
    faults: () => InputError | undefined,
  ) {
    this.#faults = faults;
  }

  refuseBadCells(): void {
    const faults = this.#faults();
    if (faults) throw faults;
  }
}

/** Those of the columns that can stay where they lie in their file. Packed ones are checked as they are read. */
export function columnsInPlace(
  { table, wanted, store }: FileRequest,
  columns: readonly number[],
): Map<number, StoredColumn> {
  const { label } = table;
  const { threads, host } = store.inputFiles;
  const ahead = rowsAhead(wanted.length, threads ?? host.threads?.usualCount);
  const found = new Map(columns.map((column) => [column, table.extents?.(column)]));
  const packed = new Set(columns.filter((column) => arePacked(found.get(column))));
  // The sizes of a stack's files are compared over all their columns together.
  if (table.parts && packed.size < columns.length) packed.clear();
  let faults: InputError | undefined;
  const allFaults = (): InputError | undefined => {
    faults ??= faultsOf(table, [...packed]);
    return faults;
  };
  const left = new Map<number, StoredColumn>();
  for (const [column, extents] of found)
    if (extents && packed.has(column)) {
      const guard = new TableGuard(columnName(table.columns, column), allFaults);
      left.set(column, { label, extents, checked: true, guard, ahead });
    } else if (extents && !extents.some(isPacked)) left.set(column, { label, extents, checked: false });
  return left;
}

/**
 * Reads a table with its columns in place. If it has faults, it is read again with every value at hand: the fault of a
 * row may depend on its values, and the bad ones of packed columns belong in the same list.
 */
export async function withAllFaults<T>(
  table: Table,
  columns: readonly number[],
  read: (inPlace: boolean) => Promise<T>,
): Promise<T> {
  try {
    return await read(true);
  } catch (error) {
    if (!(error instanceof InputError) || !columns.some((column) => packedExtents(table, column))) throw error;
    return read(false);
  }
}

function warnOfPartSizes({ table, diagnostics }: FileRequest, columns: readonly number[]): void {
  const sizes = new PartSizes();
  const room = columns.map(() => new Float64Array(SIZED_ROWS));
  for (const part of table.parts ?? []) {
    const length = Math.min(part.count ?? 0, SIZED_ROWS);
    const numbers = room.map((values) => values.subarray(0, length));
    for (const [i, column] of columns.entries())
      readerOf({ label: part.label, extents: packedExtents(part, column) ?? [] })(0, numbers[i]);
    sizes.add(part.label, { length, numbers });
  }
  sizes.warnIfApart(diagnostics);
}

/** Whether a column's pages are so much longer than what it may keep at hand that they would be unpacked too often. */
function wouldThrash({ extents }: StoredColumn, columns: number): boolean {
  const longest = (extents as PackedExtent[]).reduce((most, one) => (one.length > most.length ? one : most));
  const reach = reachIn(longest, 0);
  return typeof reach === "object" && reach.to - reach.from > MOST_UNPACKINGS * rowsAhead(columns);
}

/** Once every row is known to be a scenario, does for the packed columns what reading their rows would have done. */
export function settleInPlace(request: FileRequest, left: ReadonlyMap<number, StoredColumn>): void {
  const { table, store } = request;
  const packed = [...left].filter(([, { guard }]) => guard);
  if (packed.length === 0) return;
  if (table.parts) warnOfPartSizes(request, [...left.keys()]);
  const { host, progress } = store.inputFiles;
  if (!host.spill || !wouldThrash(packed[0][1], packed.length)) return;
  const room = new Float64Array(STEP_ROWS);
  for (const [done, [, column]] of packed.entries()) {
    const kept: Extent[] = [];
    for (const [, , values] of stepsOf(column.extents as PackedExtent[], room)) kept.push(store.add(values));
    Object.assign(column, { extents: kept, ahead: undefined });
    progress?.(`Reading ${table.label}`, (done + 1) / packed.length);
  }
}

import { refuse } from "../model/faults.js";
import { LIMITS } from "../model/limits.js";
import { firstWhere } from "../numerics/roots.js";
import { isInScratch, kernels } from "../numerics/scratch.js";
import { isInSharedMemory, sharedArray } from "../numerics/shared-memory.js";
import { badNumber } from "../scenarios/input-reader.js";
import type { Column } from "../scenarios/scenarios.js";
import { bytesOf } from "./bytes.js";
import type { ByteSource, SpillFile } from "./host.js";
import type { InputFiles } from "./input-files.js";
import { type PackedExtent, unpacksWhole } from "./packed/chunk.js";
import { type Reach, reachIn, readPacked } from "./packed/chunk-reader.js";
import { type ReadRows, readingAhead } from "./packed/read-ahead.js";

/** Consecutive float64 values, laid out as Arrow lays them: in memory, or at an offset in a file. Or else packed ones. */
export type Extent =
  { length: number; values: Float64Array } | { length: number; source: ByteSource; offset: number } | PackedExtent;

/** Refuses the bad values of a column that were not looked for when its table was read. */
export interface Guard {
  heading: string;
  /** Throws the faults of the whole table. It is lost on the way to another thread, which names one value. */
  refuseBadCells?(): void;
}

/** A column as plain data, which another thread can read too. */
export interface StoredColumn {
  label: string;
  extents: Extent[];
  /** Whether every value that a read gives is finite. */
  checked: boolean;
  /** Set where that is only because each read is checked. */
  guard?: Guard;
  /** The decoded rows that a thread may keep at hand. */
  ahead?: number;
  /** The row of the file that is left out. */
  gap?: number;
  /** What each value is multiplied by as it is read. */
  scale?: number;
}

/** 0.001 has no exact float64, so 1500000 times it is not 1500. Dividing by 1000 gives just that. */
function rescale(values: Float64Array, length: number, scale: number): void {
  const divisor = Math.round(1 / scale);
  if (1 / divisor === scale) for (let i = 0; i < length; i++) values[i] /= divisor;
  else for (let i = 0; i < length; i++) values[i] *= scale;
}

/** Whether an extent is decoded as it is read. */
export function isPacked(extent: Extent): extent is PackedExtent {
  return "chunk" in extent;
}

function readExtent(extent: Extent, skip: number, into: Float64Array, label: string): void {
  if ("values" in extent) into.set(extent.values.subarray(skip, skip + into.length));
  else if (isPacked(extent)) readPacked(extent, skip, into);
  else if (extent.source.readAt(bytesOf(into), extent.offset + 8 * skip) < into.byteLength)
    refuse(label, "the file became shorter while it was read. Wait until it is written, and try again.");
}

/** Reads the values as they are stored: neither scaled nor checked. */
export function readerOf({ label, extents, ahead }: Pick<StoredColumn, "label" | "extents" | "ahead">): ReadRows {
  let count = 0;
  const starts = extents.map(({ length }) => {
    count += length;
    return count - length;
  });
  const extentAt = (row: number): number => firstWhere(0, extents.length, (i) => starts[i] + extents[i].length > row);
  const read: ReadRows = (start, into) => {
    for (let done = 0, i = extentAt(start); done < into.length; i++) {
      const skip = start + done - starts[i];
      const size = Math.min(extents[i].length - skip, into.length - done);
      readExtent(extents[i], skip, into.subarray(done, done + size), label);
      done += size;
    }
  };
  const reachOf = (row: number): Reach => {
    const i = extentAt(row);
    const extent = extents[i];
    const reach = isPacked(extent) ? reachIn(extent, row - starts[i]) : undefined;
    return typeof reach === "object" ? { from: starts[i] + reach.from, to: starts[i] + reach.to } : reach;
  };
  return ahead ? readingAhead(read, reachOf, count, ahead) : read;
}

/** The float64 that follows the limit. */
const BEYOND_LIMIT = LIMITS.amount * (1 + Number.EPSILON);

/** Whether every value is finite, and within the limit of an amount. */
export function areSound(values: Float64Array): boolean {
  const { byteOffset, length } = values;
  if (isInScratch(values)) return kernels.countBetween(byteOffset, length, -BEYOND_LIMIT, BEYOND_LIMIT) === length;
  for (let i = 0; i < length; i++) if (!(Math.abs(values[i]) <= LIMITS.amount)) return false;
  return true;
}

/** A stored column as the engine reads it. */
export function columnOf(stored: StoredColumn): Column {
  const { label, extents, checked, guard, gap = Infinity, scale = 1 } = stored;
  const read = readerOf(stored);
  const place = (row: number): string => `${label}, row ${row + (row >= gap ? 2 : 1)}`;
  return {
    checked,
    isReadInRuns: extents.some((extent) => isPacked(extent) && unpacksWhole(extent.chunk.codec)),
    place,
    read(start, length, into) {
      const values = into.subarray(0, length);
      read(start, values);
      if (guard && !areSound(values)) {
        guard.refuseBadCells?.();
        const row = values.findIndex((value) => badNumber(value) !== undefined);
        refuse(place(start + row), `${guard.heading} ${badNumber(values[row])}`);
      }
      if (scale !== 1) rescale(into, length, scale);
    },
  };
}

function part(extent: Extent, from: number, to: number): Extent {
  const length = to - from;
  if ("values" in extent) return { length, values: extent.values.subarray(from, to) };
  return isPacked(extent)
    ? { ...extent, length, skip: extent.skip + from }
    : { ...extent, length, offset: extent.offset + 8 * from };
}

/** The column without one row, and without a copy. */
export function withoutRow(column: StoredColumn, row: number): StoredColumn {
  let start = 0;
  const extents = column.extents.flatMap((extent) => {
    const at = row - start;
    start += extent.length;
    return at >= 0 && at < extent.length ? [part(extent, 0, at), part(extent, at + 1, extent.length)] : [extent];
  });
  return { ...column, extents, gap: row };
}

/** Whether other threads can read the column without a copy. */
export function isShared({ extents }: StoredColumn): boolean {
  return extents.every((extent) =>
    "values" in extent ? isInSharedMemory(extent.values) : extent.source.crossesThreads,
  );
}

/** What a store keeps in memory. */
export const MEMORY_BYTES = 128 * 2 ** 20;

/** Keeps decoded columns: in memory up to a budget, and beyond it in a temporary file if the host has one. */
export class ColumnStore {
  private spill: SpillFile | undefined;
  private budget: { room: number };

  constructor(
    readonly inputFiles: InputFiles,
    room: number = MEMORY_BYTES,
  ) {
    this.budget = { room };
  }

  /** A store on the same budget, whose temporary file belongs to `inputFiles`. */
  over(inputFiles: InputFiles): ColumnStore {
    if (inputFiles === this.inputFiles) return this;
    const store = new ColumnStore(inputFiles);
    store.budget = this.budget;
    return store;
  }

  /** Copies the values. */
  add(values: Float64Array): Extent {
    const { length, byteLength } = values;
    this.budget.room -= byteLength;
    if (this.budget.room < 0) this.spill ??= this.inputFiles.spill();
    if (this.spill) {
      const offset = this.spill.size;
      this.spill.append(bytesOf(values));
      return { length, source: this.spill, offset };
    }
    const copy = sharedArray(length);
    copy.set(values);
    return { length, values: copy };
  }
}

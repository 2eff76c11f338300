import { refuse } from "../model/faults.js";
import { firstWhere } from "../numerics/roots.js";
import { isInSharedMemory, sharedArray } from "../numerics/shared-memory.js";
import type { Column } from "../scenarios/scenarios.js";
import { bytesOf } from "./bytes.js";
import type { ByteSource, SpillFile } from "./host.js";
import type { InputFiles } from "./input-files.js";

/** Consecutive float64 values, laid out as Arrow lays them: in memory, or at an offset in a file. */
export type Extent = { length: number; values: Float64Array } | { length: number; source: ByteSource; offset: number };

/** A column as plain data, which another thread can read too. */
export interface StoredColumn {
  label: string;
  extents: Extent[];
  /** Whether every value is known to be finite. */
  checked: boolean;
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

/** A stored column as the engine reads it. */
export function columnOf({ label, extents, checked, gap = Infinity, scale = 1 }: StoredColumn): Column {
  let count = 0;
  const ends = extents.map(({ length }) => {
    count += length;
    return count;
  });
  return {
    checked,
    place: (row) => `${label}, row ${row + (row >= gap ? 2 : 1)}`,
    read(start, length, into) {
      for (let done = 0, i = firstWhere(0, ends.length, (k) => ends[k] > start); done < length; i++) {
        const extent = extents[i];
        const skip = start + done - (ends[i] - extent.length);
        const size = Math.min(extent.length - skip, length - done);
        if ("values" in extent) into.set(extent.values.subarray(skip, skip + size), done);
        else if (
          extent.source.readAt(
            new Uint8Array(into.buffer, into.byteOffset + 8 * done, 8 * size),
            extent.offset + 8 * skip,
          ) <
          8 * size
        )
          refuse(label, "the file became shorter while it was read. Wait until it is written, and try again.");
        done += size;
      }
      if (scale !== 1) rescale(into, length, scale);
    },
  };
}

function part(extent: Extent, from: number, to: number): Extent {
  return "values" in extent
    ? { length: to - from, values: extent.values.subarray(from, to) }
    : { ...extent, length: to - from, offset: extent.offset + 8 * from };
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

  constructor(
    private readonly inputFiles: InputFiles,
    private room: number = MEMORY_BYTES,
  ) {}

  /** Copies the values. */
  add(values: Float64Array): Extent {
    const { length, byteLength } = values;
    this.room -= byteLength;
    if (this.room < 0) this.spill ??= this.inputFiles.spill();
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

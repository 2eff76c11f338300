import { openSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { refuse } from "../model/faults.js";
import { firstWhere } from "../numerics/roots.js";
import { isInSharedMemory, sharedArray } from "../numerics/shared-memory.js";
import type { Column } from "../scenarios/scenarios.js";
import { type InputFiles, readAt } from "./input-files.js";

/** Consecutive float64 values, laid out as Arrow lays them: in memory, or at an offset in an open file. */
export type Extent = { length: number; values: Float64Array } | { length: number; fd: number; offset: number };

/** A column as plain data, which another thread can read too. */
export interface StoredColumn {
  label: string;
  extents: Extent[];
  checked: boolean /** The row of the file that is left out. */;
  gap?: number;
}

export function columnOf({ label, extents, checked, gap = Infinity }: StoredColumn): Column {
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
        else if (readAt(extent.fd, into, extent.offset + 8 * skip, 8 * size, 8 * done) < 8 * size)
          refuse(label, "the file became shorter while it was read. Wait until it is written, and try again.");
        done += size;
      }
    },
  };
}

function part(extent: Extent, from: number, to: number): Extent {
  return "values" in extent
    ? { length: to - from, values: extent.values.subarray(from, to) }
    : { ...extent, length: to - from, offset: extent.offset + 8 * from };
}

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
  return extents.every((extent) => !("values" in extent) || isInSharedMemory(extent.values));
}

const MEMORY_BYTES = 128 * 2 ** 20;

/** Keeps decoded columns: in memory up to a budget, and beyond it in a temporary file that has no name. */
export class ColumnStore {
  private fd: number | undefined;
  private written = 0;

  constructor(
    private readonly inputFiles: InputFiles,
    private room: number = MEMORY_BYTES,
  ) {}

  add(values: Float64Array): Extent {
    const { length, byteLength } = values;
    this.room -= byteLength;
    if (this.room >= 0) {
      const copy = sharedArray(length);
      copy.set(values);
      return { length, values: copy };
    }
    const offset = this.written;
    try {
      this.fd ??= this.openTemporary();
      while (this.written < offset + byteLength)
        this.written += writeSync(
          this.fd,
          values,
          this.written - offset,
          offset + byteLength - this.written,
          this.written,
        );
    } catch (error) {
      throw new Error(
        `A large table needs 8 bytes a value in ${tmpdir()}, which cannot be written (${(error as NodeJS.ErrnoException).code}). Free some space, or set TMPDIR to another folder.`,
      );
    }
    return { length, fd: this.fd, offset };
  }

  private openTemporary(): number {
    const path = join(tmpdir(), `groupcap-${crypto.randomUUID()}`);
    const fd = this.inputFiles.own(openSync(path, "wx+", 0o600));
    unlinkSync(path);
    return fd;
  }
}

import type { Reach } from "./chunk-reader.js";

/** Fills `into` with the values from a row on. */
export type ReadRows = (start: number, into: Float64Array) => void;

/** For the rows that all columns keep at hand, on all threads together. */
const AHEAD_BYTES = 208 * 2 ** 20;
/** A read of so few rows is a look at a column, and no step through it. */
const GLANCE = 128;
const NEAR_ROWS = 16_384;

/** The rows that each of so many columns may keep at hand on each of so many threads. */
export function rowsAhead(columns: number, threads = 1): number {
  return Math.floor(AHEAD_BYTES / 8 / Math.max(columns, 1) / threads);
}

/**
 * Reads a column of `count` rows through a window of at most `room` decoded ones. The window takes in what is unpacked
 * anyway, on the side to which the reads are moving, so that a walk up or down the column unpacks each page about once.
 */
export function readingAhead(read: ReadRows, reachOf: (row: number) => Reach, count: number, room: number): ReadRows {
  let values: Float64Array | undefined;
  let [from, to] = [0, 0];

  /** Where the window should lie for the rows [start, end), if anywhere. */
  function placeFor(start: number, end: number): [number, number] | undefined {
    // A first read is taken to go from the middle outward, or from the start.
    const isDownward = to > from ? start < from : start > 0 && end < count / 2;
    const reach = reachOf(isDownward ? start : end - 1);
    if (!reach) return undefined;
    if (isDownward)
      return [Math.max(reach === "near" ? Math.min(end - NEAR_ROWS, start) : reach.from, end - room, 0), end];
    return [start, Math.min(reach === "near" ? Math.max(start + NEAR_ROWS, end) : reach.to, start + room, count)];
  }

  function move(window: Float64Array, [first, end]: [number, number]): void {
    const overlaps = first < to && end > from;
    const [keptFrom, keptTo] = overlaps ? [Math.max(first, from), Math.min(end, to)] : [end, end];
    if (overlaps) window.copyWithin(keptFrom - first, keptFrom - from, keptTo - from);
    // It holds nothing if a read fails.
    to = from;
    if (first < keptFrom) read(first, window.subarray(0, keptFrom - first));
    if (keptTo < end) read(keptTo, window.subarray(keptTo - first, end - first));
    [from, to] = [first, end];
  }

  return (start, into) => {
    const end = start + into.length;
    if (!values || start < from || end > to) {
      const place = into.length > GLANCE && into.length <= room && into.length < count && placeFor(start, end);
      if (!place) return read(start, into);
      // Memory that is never written costs nothing.
      values ??= new Float64Array(Math.min(room, count));
      move(values, place);
    }
    into.set(values.subarray(start - from, end - from));
  };
}

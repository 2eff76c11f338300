import type { SharedBlocks } from "../../engine/pass.js";
import type { ByteSource } from "../host.js";
import { findPlainRows, type PlainRows, ROOM_FOR_ROWS, type RowForm } from "./plain-rows.js";

/** Consecutive byte ranges of a text table, one to a block, for whichever threads take them. */
export interface RangeOrder extends SharedBlocks {
  source: ByteSource;
  /** Where the first range starts. */
  position: number;
  rangeBytes: number;
  form: RowForm;
  /** `roomForRange` bytes for each range. */
  room: Uint8Array;
}

/** Some bytes of a file, which start and end anywhere, and their plain rows if those have been sought. */
export interface TextRange {
  bytes: Uint8Array;
  plain?: PlainRows;
}

/** For its text and its plain rows. */
export function roomForRange(rangeBytes: number): number {
  return (ROOM_FOR_ROWS + 1) * 8 * Math.ceil(rangeBytes / 8);
}

/** Reads one range of an order into its room, and finds its plain rows. */
export function readRange({ source, position, rangeBytes, form, room }: RangeOrder, block: number): TextRange {
  const size = roomForRange(rangeBytes);
  const own = room.subarray(block * size, (block + 1) * size);
  const start = position + block * rangeBytes;
  const bytes = own.subarray(0, source.readAt(own.subarray(0, Math.min(rangeBytes, source.size - start)), start));
  return { bytes, plain: findPlainRows(bytes, form, own.subarray(size / (ROOM_FOR_ROWS + 1))) };
}

/** One thread's share of an order, by block. */
export function readRanges(order: RangeOrder): Map<number, TextRange> {
  const ranges = new Map<number, TextRange>();
  for (let block = Atomics.add(order.turn, 0, 1); block < order.blocks; block = Atomics.add(order.turn, 0, 1))
    ranges.set(block, readRange(order, block));
  return ranges;
}

import { kernels, newVector, withScratch } from "../../numerics/scratch.js";
import { bytesOf, gapToAlign } from "../bytes.js";

/** What a plain row of one table looks like. It is plain data, for other threads too. */
export interface RowForm {
  delimiter: number;
  /** The byte of the decimal mark. While that is open, no byte: only whole numbers are plain. */
  mark: number;
  /** For each column, its position among the selected ones, or −1. */
  numberSlots: Int32Array;
  cellSlots: Int32Array;
  /** How many columns are selected as numbers, and as cells. */
  numbers: number;
  cells: number;
}

/**
 * The lines of some text that are plain rows: each has all its cells, a number such as -12.5 or 1.25e-3 wherever one
 * belongs, and no line end in quotes. Such a line may still lie inside a quoted cell, so it counts only for a reader
 * who arrives at its start between two records.
 */
export interface PlainRows {
  /** The mark under which they were read. */
  mark: number;
  count: number;
  /** The text has been searched up to here. */
  until: number;
  /** Column by column, each `stride` after the last. */
  values: Float64Array;
  stride: number;
  /** For each row, where it starts and where the next line does, and then the start and end of each selected cell. */
  bounds: Int32Array;
}

/** The room that the rows of any text are given, as a multiple of its bytes. Only rows of single digits need more. */
export const ROOM_FOR_ROWS = 4;

const LINE_FEED = 10;
/** As in plain-rows.as.ts. */
const MOST_POWER = 80;
let powers: Uint8Array | undefined;

/** The leading 128 bits of each power of ten, rounded down, the upper half first. */
function leadingBitsOfPowers(): Uint8Array {
  const halves = new BigUint64Array(2 * (2 * MOST_POWER + 1));
  // Far more binary places than the least power needs.
  let scaled = BigInt(`1${"0".repeat(MOST_POWER)}`) << 512n;
  for (let entry = halves.length - 2; entry >= 0; entry -= 2, scaled /= 10n) {
    const leading = scaled >> BigInt(scaled.toString(2).length - 128);
    halves.set([leading >> 64n, leading], entry);
  }
  return bytesOf(halves);
}

/** Bytes in the kernels' memory. */
function scratchBytes(length: number): Uint8Array {
  return bytesOf(newVector(Math.ceil(length / 8))).subarray(0, length);
}

function addressOfCopy(values: ArrayBufferView): number {
  const gap = gapToAlign(values);
  const copy = scratchBytes(gap + values.byteLength).subarray(gap);
  copy.set(bytesOf(values));
  return copy.byteOffset;
}

/** The entries of `PlainRows.bounds` for each row. */
export function boundsInRow({ cells }: Pick<RowForm, "cells">): number {
  return 2 + 2 * cells;
}

/** Finds the plain rows among the whole lines of a text, as far as `room` holds them. They lie in that room. */
export function findPlainRows(text: Uint8Array, form: RowForm, room: Uint8Array): PlainRows {
  const { delimiter, mark, numberSlots, cellSlots, numbers } = form;
  const lines = text.subarray(0, text.lastIndexOf(LINE_FEED) + 1);
  const perRow = boundsInRow(form);
  powers ??= leadingBitsOfPowers();
  const table = powers;
  return withScratch(() => {
    const address = addressOfCopy(lines);
    const lineCount = kernels.countLines(address, lines.length);
    // An odd stride keeps the columns off the same cache sets.
    const stride = Math.min(lineCount | 1, Math.floor(room.length / (8 * numbers + 4 * perRow)));
    const targets = numberSlots.map((slot, column) =>
      slot >= 0 ? slot * stride : cellSlots[column] >= 0 ? -2 - 2 * cellSlots[column] : -1,
    );
    const valueBytes = 8 * numbers * stride;
    const found = scratchBytes(valueBytes + 4 * perRow * stride);
    const count = kernels.plainRows(
      address,
      lines.length,
      delimiter,
      mark,
      addressOfCopy(targets),
      targets.length,
      addressOfCopy(table),
      found.byteOffset,
      found.byteOffset + valueBytes,
      perRow,
      stride,
    );
    if (count > 0) room.set(found);
    const values = new Float64Array(room.buffer, room.byteOffset, numbers * stride);
    const bounds = new Int32Array(room.buffer, room.byteOffset + valueBytes, perRow * count);
    const isCutShort = count > 0 && count === stride;
    return { mark, count, until: isCutShort ? bounds[perRow * (count - 1) + 1] : text.length, values, stride, bounds };
  });
}

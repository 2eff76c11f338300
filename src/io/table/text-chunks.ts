import { counted, refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { bytesAt, gapToAlign, hexOf, joinedBytes, joinedIn, utf8Bytes } from "../bytes.js";
import { encodingOf, iconv } from "../encoding.js";
import type { Host, OpenFile } from "../host.js";
import { DamagedStream } from "../host.js";
import { CR, LF } from "./csv-cells.js";
import type { PlainRows } from "./plain-rows.js";
import type { TextRange } from "./range-order.js";

const CHUNK = 2 ** 20;

/** How a file is read. By default, each chunk is new memory. */
export interface Reading {
  onRead?: (share: number) => void;
  /** The file's bytes, if it is not gzipped. They may be overwritten once the next are asked for. */
  ranges?: AsyncIterable<TextRange>;
  /** Where to put a chunk, which must be given with `ranges`. */
  roomFor?: (length: number) => Uint8Array;
}

async function* rawBytes(file: OpenFile, onRead: Reading["onRead"]): AsyncGenerator<Uint8Array> {
  for (let position = 0; position < file.size; ) {
    const bytes = bytesAt(file, position, CHUNK);
    if (bytes.length === 0) return;
    position += bytes.length;
    onRead?.(position / file.size);
    yield bytes;
  }
}

async function* unzipped(file: OpenFile, host: Host, raw: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* host.gunzip(raw);
  } catch (error) {
    if (!(error instanceof DamagedStream)) throw error;
    refuse(file.path, `the gzip file is truncated or damaged (${error.message}). Copy or export it again.`);
  }
}

function isGzip(file: OpenFile): boolean {
  return hexOf(bytesAt(file, 0, 2)) === "1f8b";
}

/** Whether a file needs neither unzipping nor converting from UTF-16 or UTF-32. */
export function isNarrowText(file: OpenFile): boolean {
  return !isGzip(file) && !encodingOf(bytesAt(file, 0, 4096)).wide;
}

/** Where a file's lines are counted for an estimate, and in how many bytes at each place. */
const SAMPLE = { places: 32, bytes: 2 ** 16 };

/** About how many lines a file of narrow text has. */
export function sampledLines(file: OpenFile): number {
  let [lines, seen] = [0, 0];
  for (let place = 0; place < SAMPLE.places; place++) {
    const bytes = bytesAt(file, Math.floor(((place + 0.5) / SAMPLE.places) * file.size), SAMPLE.bytes);
    for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) lines++;
    seen += bytes.length;
  }
  return (lines / seen) * file.size;
}

async function* unpackedRanges(file: OpenFile, host: Host, { onRead, ranges }: Reading): AsyncGenerator<TextRange> {
  const isZipped = isGzip(file);
  if (isZipped || !ranges) {
    const raw = rawBytes(file, onRead);
    for await (const bytes of isZipped ? unzipped(file, host, raw) : raw) yield { bytes };
    return;
  }
  let position = 0;
  for await (const range of ranges) {
    position += range.bytes.length;
    onRead?.(position / file.size);
    yield range;
  }
}

/** A file's text as UTF-8 or in its own code page, unzipped and without a byte-order mark. */
async function* narrowRanges(file: OpenFile, host: Host, reading: Reading): AsyncGenerator<TextRange> {
  let decoder: { write(bytes: Uint8Array): string } | undefined;
  let first = true;
  for await (let range of unpackedRanges(file, host, reading)) {
    if (first) {
      const { wide, skip } = encodingOf(range.bytes);
      decoder = wide ? (await iconv()).getDecoder(wide) : undefined;
      range = { bytes: range.bytes.subarray(skip) };
      first = false;
    }
    // The decoder may hold on to the end of what it is given.
    yield decoder ? { bytes: utf8Bytes(decoder.write(range.bytes.slice())) } : range;
  }
}

/** `unfinished` marks the file's last line if a line end had to be added to it. */
export interface Chunk {
  bytes: Uint8Array;
  unfinished: boolean;
  /** The plain rows from `origin` on, if they were found beforehand. */
  plain?: PlainRows;
  origin?: number;
}

/** Stops a file that is no table from filling the memory. */
export function refuseLongLine(place: string): never {
  refuse(
    place,
    `a line is longer than the limit of ${counted(LIMITS.lineBytes / 2 ** 20, "MiB", "MiB")}, or a quote is never closed. Check that this is a table of text.`,
  );
}

function afterHeld(held: Uint8Array[], heldBytes: number, lines: Uint8Array, { roomFor }: Reading): Uint8Array {
  if (!roomFor) return heldBytes > 0 ? joinedBytes([...held, lines]) : lines;
  const gap = gapToAlign(lines, heldBytes);
  return joinedIn([...held, lines], (length) => roomFor(gap + length).subarray(gap));
}

/** The file in chunks that each end with a line end. */
export async function* textChunks(file: OpenFile, host: Host, reading: Reading = {}): AsyncGenerator<Chunk> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const { bytes, plain } of narrowRanges(file, host, reading)) {
    // A final CR waits for the LF that may follow it.
    const cut = bytes.lastIndexOf(LF) + 1 || bytes.subarray(0, -2).lastIndexOf(CR) + 1;
    if (cut > 0) {
      yield {
        bytes: afterHeld(held, heldBytes, bytes.subarray(0, cut), reading),
        unfinished: false,
        plain,
        origin: heldBytes,
      };
      held = [];
      heldBytes = 0;
    }
    held.push(bytes.slice(cut));
    heldBytes += bytes.length - cut;
    if (heldBytes > LIMITS.lineBytes) refuseLongLine(file.path);
  }
  const all = joinedBytes(held);
  // DOS programs end a file with Ctrl-Z.
  const last = all.at(-1) === 26 ? all.subarray(0, -1) : all;
  if (last.length > 0)
    yield last.at(-1) === CR
      ? { bytes: last, unfinished: false }
      : { bytes: joinedBytes([last, Uint8Array.of(LF)]), unfinished: true };
}

import { counted, refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { bytesAt, hexOf, joinedBytes, utf8Bytes } from "../bytes.js";
import { encodingOf, iconv } from "../encoding.js";
import type { Host, OpenFile } from "../host.js";
import { DamagedStream } from "../host.js";
import { CR, LF } from "./csv-cells.js";

const CHUNK = 2 ** 20;

async function* rawBytes(file: OpenFile, onRead?: (share: number) => void): AsyncGenerator<Uint8Array> {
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

/** A file's text as UTF-8 or in its own code page, unzipped and without a byte-order mark. */
async function* narrowBytes(file: OpenFile, host: Host, onRead?: (share: number) => void): AsyncGenerator<Uint8Array> {
  const raw = rawBytes(file, onRead);
  let decoder: { write(bytes: Uint8Array): string } | undefined;
  let first = true;
  for await (let bytes of hexOf(bytesAt(file, 0, 2)) === "1f8b" ? unzipped(file, host, raw) : raw) {
    if (first) {
      const { wide, skip } = encodingOf(bytes);
      decoder = wide ? (await iconv()).getDecoder(wide) : undefined;
      bytes = bytes.subarray(skip);
      first = false;
    }
    yield decoder ? utf8Bytes(decoder.write(bytes)) : bytes;
  }
}

/** `unfinished` marks the file's last line if a line end had to be added to it. */
export interface Chunk {
  bytes: Uint8Array;
  unfinished: boolean;
}

/** Stops a file that is no table from filling the memory. */
export function refuseLongLine(place: string): never {
  refuse(
    place,
    `a line is longer than the limit of ${counted(LIMITS.lineBytes / 2 ** 20, "MiB", "MiB")}, or a quote is never closed. Check that this is a table of text.`,
  );
}

/** The file in chunks that each end with a line end. */
export async function* textChunks(file: OpenFile, host: Host, onRead?: (share: number) => void): AsyncGenerator<Chunk> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const bytes of narrowBytes(file, host, onRead)) {
    // A final CR waits for the LF that may follow it.
    const cut = bytes.lastIndexOf(LF) + 1 || bytes.subarray(0, -2).lastIndexOf(CR) + 1;
    if (cut > 0) {
      yield {
        bytes: heldBytes > 0 ? joinedBytes([...held, bytes.subarray(0, cut)]) : bytes.subarray(0, cut),
        unfinished: false,
      };
      held = [];
      heldBytes = 0;
    }
    held.push(bytes.subarray(cut));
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

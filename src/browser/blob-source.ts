import { crcOf } from "../io/crc.js";
import type { OpenFile } from "../io/host.js";
import { isOutOfMemory, OUT_OF_MEMORY, refuse } from "../model/faults.js";
import { streamed } from "./blob-stream.js";
import type { Checksums } from "./messages.js";

/** Only a worker has it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** A call of the reader takes milliseconds however little it reads, so a file is read in runs of whole blocks. */
const BLOCK = 2 ** 17;
/** While reads go on where the last run ended, each run is twice as long, up to so many blocks. */
const LONGEST_RUN = 128;
/** Reads still go on if they skip so many blocks. */
const SMALL_GAP = 4;
/** The blocks of all files that are kept: one for each of a thousand columns that are read in turn. */
const MOST_KEPT = 1024;

/** Blocks by file and number, the one that was last used at the end. */
const kept = new Map<string, Uint8Array>();
let filesOpened = 0;

function unreadable(path: string, error?: unknown): never {
  refuse(
    path,
    isOutOfMemory(error) ? OUT_OF_MEMORY : "the file has changed or moved since it was opened here. Open it again.",
  );
}

function bytesOfBlob(path: string, blob: Blob): Uint8Array {
  let bytes: Uint8Array;
  try {
    bytes = new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  } catch (error) {
    unreadable(path, error);
  }
  return bytes.length === blob.size ? bytes : unreadable(path);
}

/** A file that was given to the page, for a worker to read. */
export function blobFile(path: string, blob: Blob, checksums?: Checksums): OpenFile {
  const own = filesOpened++;
  let last = { end: 0, blocks: 0 };

  /** `bytes` are whole blocks, or end the file. */
  function verify(bytes: Uint8Array, position: number): void {
    for (let at = 0; checksums && at < bytes.length; at += BLOCK) {
      const [key, crc] = [`${path} ${(position + at) / BLOCK}`, crcOf(bytes.subarray(at, at + BLOCK))];
      if ((checksums.get(key) ?? crc) !== crc) unreadable(path);
      checksums.set(key, crc);
    }
  }

  async function* inOrder(size: number): AsyncGenerator<Uint8Array> {
    const length = BLOCK * Math.ceil(size / BLOCK);
    let position = 0;
    for await (const bytes of streamed(blob, length)) {
      verify(bytes, position);
      position += bytes.length;
      yield bytes;
    }
    for (const rest = new Uint8Array(length); position < blob.size; position += length)
      yield rest.subarray(0, readAt(rest, position));
  }

  function readRun(first: number, needed: number): void {
    const goesOn = first >= last.end && first <= last.end + SMALL_GAP;
    const blocks = Math.min(Math.max(needed, goesOn ? 2 * last.blocks : 0), LONGEST_RUN);
    const bytes = bytesOfBlob(path, blob.slice(first * BLOCK, (first + blocks) * BLOCK));
    verify(bytes, first * BLOCK);
    for (let at = 0; at < bytes.length; at += BLOCK)
      kept.set(`${own} ${first + at / BLOCK}`, bytes.subarray(at, at + BLOCK));
    last = { end: first + blocks, blocks };
  }

  function blockAt(number: number, needed: number): Uint8Array {
    const key = `${own} ${number}`;
    if (!kept.has(key)) readRun(number, needed);
    const block = kept.get(key) as Uint8Array;
    kept.delete(key);
    kept.set(key, block);
    while (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value as string);
    return block;
  }

  function readAt(into: Uint8Array, position: number): number {
    const end = Math.min(position + into.length, blob.size);
    if (position < 0) return 0;
    for (let at = position; at < end; ) {
      const number = Math.floor(at / BLOCK);
      const start = number * BLOCK;
      const piece = blockAt(number, Math.ceil(end / BLOCK) - number).subarray(at - start, end - start);
      into.set(piece, at - position);
      at += piece.length;
    }
    return Math.max(end - position, 0);
  }

  const release = (): void => kept.clear();
  // A page is given each file once, and one that has changed since is refused when it is read.
  return {
    path,
    size: blob.size,
    stamp: "as given",
    readAt,
    inOrder: blob.size > LONGEST_RUN * BLOCK ? inOrder : undefined,
    hasChanged: () => false,
    release,
    close: release,
  };
}

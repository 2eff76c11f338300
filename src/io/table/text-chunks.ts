import { read } from "node:fs";
import { Readable } from "node:stream";
import { promisify } from "node:util";
import { counted, refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { encodingOf, iconv } from "../encoding.js";
import { bytesAt, type OpenFile } from "../input-files.js";
import { CR, LF } from "./csv-cells.js";

const CHUNK = 2 ** 20;

async function* rawBytes({ fd, size }: OpenFile, onRead?: (share: number) => void): AsyncGenerator<Buffer> {
  for (let position = 0; position < size; ) {
    const { buffer, bytesRead } = await promisify(read)(
      fd,
      Buffer.allocUnsafeSlow(Math.min(CHUNK, size - position)),
      0,
      Math.min(CHUNK, size - position),
      position,
    );
    if (bytesRead === 0) return;
    position += bytesRead;
    onRead?.(position / size);
    yield buffer.subarray(0, bytesRead);
  }
}

async function* unzipped(file: OpenFile, raw: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const gunzip = (await import("node:zlib")).createGunzip({ chunkSize: CHUNK });
  const source = Readable.from(raw, { objectMode: false }).on("error", (error) => gunzip.destroy(error));
  try {
    yield* source.pipe(gunzip);
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).startsWith("Z_")) throw error;
    refuse(file.path, `the gzip file is truncated or damaged (${(error as Error).message}). Copy or export it again.`);
  } finally {
    source.destroy();
  }
}

/** A file's text as UTF-8 or in its own code page, unzipped and without a byte-order mark. */
async function* narrowBytes(file: OpenFile, onRead?: (share: number) => void): AsyncGenerator<Buffer> {
  const raw = rawBytes(file, onRead);
  let decoder: { write(bytes: Buffer): string } | undefined;
  let first = true;
  for await (let bytes of bytesAt(file, 0, 2).toString("hex") === "1f8b" ? unzipped(file, raw) : raw) {
    if (first) {
      const { wide, skip } = encodingOf(bytes);
      decoder = wide ? (await iconv()).getDecoder(wide) : undefined;
      bytes = bytes.subarray(skip);
      first = false;
    }
    yield decoder ? Buffer.from(decoder.write(bytes)) : bytes;
  }
}

/** `unfinished` marks the file's last line if a line end had to be added to it. */
export interface Chunk {
  bytes: Buffer;
  unfinished: boolean;
}

export function refuseLongLine(place: string): never {
  refuse(
    place,
    `a line is longer than the limit of ${counted(LIMITS.lineBytes / 2 ** 20, "MiB", "MiB")}, or a quote is never closed. Check that this is a table of text.`,
  );
}

/** The file in chunks that each end with a line end. */
export async function* textChunks(file: OpenFile, onRead?: (share: number) => void): AsyncGenerator<Chunk> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  for await (const bytes of narrowBytes(file, onRead)) {
    // A final CR waits for the LF that may follow it.
    const cut = bytes.lastIndexOf(LF) + 1 || bytes.subarray(0, -2).lastIndexOf(CR) + 1;
    if (cut > 0) {
      yield {
        bytes: heldBytes > 0 ? Buffer.concat([...held, bytes.subarray(0, cut)]) : bytes.subarray(0, cut),
        unfinished: false,
      };
      held = [];
      heldBytes = 0;
    }
    held.push(bytes.subarray(cut));
    heldBytes += bytes.length - cut;
    if (heldBytes > LIMITS.lineBytes) refuseLongLine(file.path);
  }
  const all = Buffer.concat(held);
  // DOS programs end a file with Ctrl-Z.
  const last = all.at(-1) === 26 ? all.subarray(0, -1) : all;
  if (last.length > 0)
    yield last.at(-1) === CR
      ? { bytes: last, unfinished: false }
      : { bytes: Buffer.concat([last, Buffer.of(LF)]), unfinished: true };
}

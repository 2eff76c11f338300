import { Unzip, UnzipInflate } from "fflate";
import { refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { bytesAt, joinedBytes, latin1Text } from "../bytes.js";
import type { OpenFile } from "../host.js";

export type Parts = Record<string, Uint8Array>;

const CHUNK = 16_384;
/** A zip file ends with a record of 22 bytes, and a comment of up to 65,535. */
const END_RECORD = 22;
const LONGEST_END = END_RECORD + 65_535;

/** Throws if the file was cut short, even where the parts that we need are whole. */
export function checkZipIsWhole(file: OpenFile): void {
  const end = latin1Text(bytesAt(file, Math.max(file.size - LONGEST_END, 0), LONGEST_END));
  if (!end.slice(0, 4 - END_RECORD).includes("PK\x05\x06")) throw new Error("its directory is missing");
}

/**
 * Unpacks the wanted parts, each until it has `enough` bytes. Bytes are counted as they come, since the sizes that a
 * zip file states may be false.
 */
export function unpack(file: OpenFile, wanted: (name: string) => boolean, enough = Infinity): Parts {
  const parts: Parts = Object.create(null);
  let total = 0;
  let unfinished = 0;
  const unzip = new Unzip((entry) => {
    const name = entry.name.replaceAll("\\", "/");
    if (!wanted(name)) return;
    const pieces: Uint8Array[] = [];
    let size = 0;
    unfinished++;
    entry.ondata = (error, piece, last) => {
      if (error) throw error;
      if (size >= enough) return;
      size += piece.length;
      total += piece.length;
      if (total > LIMITS.workbookBytes)
        refuse(
          file.path,
          `the workbook unpacks to more than the limit of ${LIMITS.workbookBytes / 2 ** 20} MiB. Save the table as CSV, which may have any size.`,
        );
      pieces.push(piece);
      if (!last && size < enough) return;
      parts[name] = joinedBytes(pieces.splice(0));
      unfinished--;
    };
    entry.start();
  });
  unzip.register(
    class extends UnzipInflate {
      constructor(private readonly name: string) {
        super();
      }

      override push(chunk: Uint8Array, last: boolean): void {
        if (!parts[this.name]) super.push(chunk, last);
      }
    },
  );
  for (let at = 0; at < file.size; at += CHUNK) unzip.push(bytesAt(file, at, CHUNK), at + CHUNK >= file.size);
  if (unfinished > 0) throw new Error("a part of it is cut short");
  return parts;
}

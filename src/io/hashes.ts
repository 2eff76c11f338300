import { createHash } from "node:crypto";
import type { Column } from "../scenarios/scenarios.js";
import { type InputFiles, type OpenFile, readAt } from "./input-files.js";

export interface Fingerprint {
  path: string;
  bytes: number;
  sha256: string;
}

const PIECE = 2 ** 22;

function ofFile({ path, fd, size }: OpenFile, { progress }: InputFiles): Fingerprint {
  const hash = createHash("sha256");
  const piece = Buffer.allocUnsafe(Math.min(size, PIECE));
  for (let done = 0; done < size; done += piece.length) {
    hash.update(piece.subarray(0, readAt(fd, piece, done)));
    progress?.(`Hashing ${path}`, done / size);
  }
  return { path, bytes: size, sha256: hash.digest("hex") };
}

/** Of every file that was opened, through the same descriptors that were read. */
export function fileFingerprints(inputFiles: InputFiles): Fingerprint[] {
  const fingerprints = inputFiles.files.map((file) => ofFile(file, inputFiles));
  inputFiles.checkUnchanged();
  return fingerprints;
}

export function textFingerprint(path: string, text: string): Fingerprint {
  return { path, bytes: Buffer.byteLength(text), sha256: createHash("sha256").update(text).digest("hex") };
}

/** Of the float64 values of columns, one column after another. */
export function columnFingerprint(path: string, columns: readonly Column[], count: number): Fingerprint {
  const hash = createHash("sha256");
  const piece = new Float64Array(PIECE / 8);
  for (const column of columns) {
    for (let start = 0; start < count; start += piece.length) {
      const length = Math.min(piece.length, count - start);
      column.read(start, length, piece);
      hash.update(piece.subarray(0, length));
    }
  }
  return { path, bytes: 8 * count * columns.length, sha256: hash.digest("hex") };
}

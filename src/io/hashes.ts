import type { Column } from "../scenarios/scenarios.js";
import { bytesOf, utf8Bytes } from "./bytes.js";
import type { Fingerprint, Host, OpenFile, Progress } from "./host.js";
import type { InputFiles } from "./input-files.js";

const PIECE = 2 ** 22;

/** Of one open file. */
export function fileFingerprint(host: Host, file: OpenFile, progress?: Progress): Fingerprint {
  const { path, size } = file;
  const hash = host.sha256();
  const piece = new Uint8Array(Math.min(size, PIECE));
  for (let done = 0; done < size; done += piece.length) {
    hash.update(piece.subarray(0, file.readAt(piece, done)));
    progress?.(`Hashing ${path}`, done / size);
  }
  return { path, bytes: size, sha256: hash.hex() };
}

/** Of every file that was opened, through the same sources that were read. */
export function fileFingerprints(inputFiles: InputFiles): Fingerprint[] {
  const fingerprints = inputFiles.files.map((file) => fileFingerprint(inputFiles.host, file, inputFiles.progress));
  inputFiles.checkUnchanged();
  return fingerprints;
}

/** Of a text as UTF-8. */
export function textFingerprint(host: Host, path: string, text: string): Fingerprint {
  const hash = host.sha256();
  const bytes = utf8Bytes(text);
  hash.update(bytes);
  return { path, bytes: bytes.length, sha256: hash.hex() };
}

/** Of the float64 values of columns, one column after another. */
export function columnFingerprint(host: Host, path: string, columns: readonly Column[], count: number): Fingerprint {
  const hash = host.sha256();
  const piece = new Float64Array(PIECE / 8);
  for (const column of columns) {
    for (let start = 0; start < count; start += piece.length) {
      const length = Math.min(piece.length, count - start);
      column.read(start, length, piece);
      hash.update(bytesOf(piece.subarray(0, length)));
    }
  }
  return { path, bytes: 8 * count * columns.length, sha256: hash.hex() };
}

import { totalOf } from "../numerics/statistics.js";
import type { Column } from "../scenarios/scenarios.js";
import { bytesOf, utf8Bytes } from "./bytes.js";
import { digestOf } from "./digest.js";
import type { Fingerprint, Host, OpenFile, Progress } from "./host.js";
import type { InputFiles } from "./input-files.js";

const PIECE = 2 ** 22;

/** Files of fewer bytes in all are hashed sooner than a thread starts. */
const WORTH_A_THREAD = 2 ** 26;

/** An open file that changes is refused, so its hash is found once. */
const digests = new WeakMap<OpenFile, string>();

/** What a result calls a draft, so that nobody looks for its figures in the file. */
export function draftLabel(path: string): string {
  return `unsaved draft of ${path}`;
}

/** Of one open file. */
export function fileFingerprint(host: Host, file: OpenFile, progress?: Progress): Fingerprint {
  const { path, size } = file;
  const sha256 = digests.get(file) ?? digestOf(host.sha256(), file, (share) => progress?.(`Hashing ${path}`, share));
  digests.set(file, sha256);
  return { path: file.isDraft ? draftLabel(path) : path, bytes: size, sha256 };
}

/** Of every file that was opened, through the same sources that were read. */
export function fileFingerprints(inputFiles: InputFiles): Fingerprint[] {
  const fingerprints = inputFiles.files.map((file) => fileFingerprint(inputFiles.host, file, inputFiles.progress));
  inputFiles.checkUnchanged();
  return fingerprints;
}

/** Work on another thread. Once it is `done`, `fileFingerprints` has nothing left to read; if it failed, it reads all. */
export interface Hashing {
  done: Promise<void>;
  stop(): Promise<void>;
}

/** Starts to hash the open files beside other work, if they are large and the host has a core to spare. */
export function hashAhead({ host: { threads }, files }: InputFiles, asked?: number): Hashing | undefined {
  const shared = files.filter((file) => file.crossesThreads && !digests.has(file));
  if (!threads || (asked ?? threads.usualCount) < 2 || totalOf(shared, ({ size }) => size) < WORTH_A_THREAD)
    return undefined;
  const thread = threads.start("hash");
  const done = thread.ask<string[]>(shared).then(
    (found) => {
      for (const [i, file] of shared.entries()) digests.set(file, found[i]);
    },
    () => {},
  );
  return { done, stop: () => thread.stop() };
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

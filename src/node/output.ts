import { closeSync, existsSync, fsync, mkdirSync, openSync, realpathSync, rmSync, statSync, writeFile } from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import type { Contents } from "../io/host.js";
import { refuse } from "../model/faults.js";
import { nameBeside, type Replacement, reasonOf, replaceAll, succeeds, UNTOUCHED } from "./replace.js";

/** Files that are half written. A program that is told to stop removes them. */
export const unfinished = {
  paths: new Set<string>(),
  /** Called as writing starts and ends. */
  onChange: undefined as ((writing: boolean) => void) | undefined,
  discard(): void {
    for (const path of this.paths) succeeds(() => rmSync(path, { force: true }));
  },
};

/** The same for every name of one file. Some network drives give their files no numbers. */
function identityOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && (stats.ino === 0n ? realpathSync.native(path) : `${stats.dev} ${stats.ino}`);
}

/** Which of `others` is the file at `path`, under whatever name. */
export function twinOf(path: string, others: Iterable<string>): string | undefined {
  const identity = identityOf(path);
  return identity && [...others].find((other) => identityOf(other) === identity);
}

/** Refuses an output that is an input under any name, or that cannot be a file. */
export function checkOutput(path: string, inputs: Iterable<string>): void {
  let target: ReturnType<typeof statSync>;
  try {
    target = statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    refuse(
      path,
      `this path cannot be written (${(error as NodeJS.ErrnoException).code}): part of it is a file or is closed to you. Choose another.`,
    );
  }
  if (!target) return;
  if (!target.isFile())
    refuse(path, `this is ${target.isDirectory() ? "a folder" : "a device or a pipe"}. Name a file to write.`);
  const input = twinOf(path, inputs);
  if (input) refuse(path, `this is the input ${input}, which is never overwritten. Choose another output.`);
}

async function writeBeside({ path, target, temporary }: Required<Replacement>, contents: Contents): Promise<void> {
  try {
    mkdirSync(dirname(target), { recursive: true });
    // Opened on another thread, the file could appear just after a signal's handler had looked for it.
    const file = openSync(temporary, "wx", statSync(target, { throwIfNoEntry: false })?.mode);
    try {
      for await (const piece of typeof contents === "string" || contents instanceof Uint8Array ? [contents] : contents)
        await promisify(writeFile)(file, piece);
      await promisify(fsync)(file);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new Error(`${path} cannot be written: ${reasonOf(error)}. ${UNTOUCHED}`);
  }
}

/** Writes files and removes `stale` ones, all or none: nothing is renamed until every new file is on disk. */
export async function writeWhole(
  files: Readonly<Record<string, Contents>>,
  inputs: Iterable<string>,
  stale: readonly string[] = [],
): Promise<void> {
  const paths = Object.keys(files);
  for (const path of [...paths, ...stale]) checkOutput(path, inputs);
  const written = paths.map((path) => {
    const target = existsSync(path) ? realpathSync(path) : path;
    return { path, target, temporary: nameBeside(target, "tmp") };
  });
  unfinished.onChange?.(true);
  try {
    for (const file of written) {
      unfinished.paths.add(file.temporary);
      await writeBeside(file, files[file.path]);
    }
    replaceAll([...written, ...stale.map((path) => ({ path, target: path }))]);
  } finally {
    for (const { temporary } of written) {
      succeeds(() => rmSync(temporary, { force: true }));
      unfinished.paths.delete(temporary);
    }
    unfinished.onChange?.(false);
  }
}

import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Contents } from "../io/host.js";
import { refuse } from "../model/faults.js";

/** Files that are half written. A program that is told to stop removes them. */
export const unfinished = {
  paths: new Set<string>(),
  /** Called as writing starts and ends. */
  onChange: undefined as ((writing: boolean) => void) | undefined,
  discard(): void {
    for (const path of this.paths) rmSync(path, { force: true });
  },
};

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
  for (const input of inputs) {
    const source = statSync(input, { throwIfNoEntry: false });
    if (source?.dev === target.dev && source.ino === target.ino)
      refuse(path, `this is the input ${input}, which is never overwritten. Choose another output.`);
  }
}

async function writeBeside(target: string, contents: Contents, written: string[]): Promise<void> {
  mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${crypto.randomUUID()}.tmp`);
  written.push(temporary);
  unfinished.paths.add(temporary);
  const file = await open(temporary, "wx", statSync(target, { throwIfNoEntry: false })?.mode);
  try {
    for await (const piece of typeof contents === "string" || contents instanceof Uint8Array ? [contents] : contents)
      await file.writeFile(piece);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Writes files whole or not at all: each goes to a temporary name, and none is renamed until all are on disk. */
export async function writeWhole(files: Readonly<Record<string, Contents>>, inputs: Iterable<string>): Promise<void> {
  const paths = Object.keys(files);
  for (const path of paths) checkOutput(path, inputs);
  const targets = paths.map((path) => (existsSync(path) ? realpathSync(path) : path));
  const written: string[] = [];
  unfinished.onChange?.(true);
  try {
    for (const [i, target] of targets.entries()) await writeBeside(target, files[paths[i]], written);
    for (const [i, target] of targets.entries()) renameSync(written[i], target);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new Error(
      `${paths[Math.max(written.length - 1, 0)]} cannot be written: ${code === "ENOSPC" ? "the disk is full" : code === "EFBIG" ? "the file is too large for this disk" : `the system says ${code}`}. Earlier output is untouched.`,
    );
  } finally {
    for (const path of written) {
      rmSync(path, { force: true });
      unfinished.paths.delete(path);
    }
    unfinished.onChange?.(false);
  }
}

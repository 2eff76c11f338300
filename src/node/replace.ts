import { existsSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** One file of an output. */
export interface Replacement {
  /** As the user knows it. */
  path: string;
  /** The same, at the end of any link. */
  target: string;
  /** Where its new contents wait. Without them, the file is removed. */
  temporary?: string;
}

/** What Windows answers for a file that another program has open. */
const LOCKED = new Set(["EBUSY", "EPERM", "EACCES"]);
/** A virus scanner holds a new file for a moment, so a locked one is tried again after each of these pauses. */
const PAUSES_MS = process.platform === "win32" ? [20, 80, 200, 500] : [];
const REASONS: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "your quota on the disk is used up",
  EFBIG: "the file is too large for this disk",
  EROFS: "the disk is read-only",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
};

export const UNTOUCHED = "Earlier output is untouched.";

/** Why the system did not write, in words. */
export function reasonOf(error: unknown): string {
  const { code = "" } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? `the system says ${code}`;
}

/** A new hidden name in a file's folder. */
export function nameBeside(target: string, ending: "tmp" | "old"): string {
  return join(dirname(target), `.${basename(target).slice(0, 50)}.${crypto.randomUUID()}.${ending}`);
}

function isLocked(error: unknown): boolean {
  return LOCKED.has((error as NodeJS.ErrnoException).code ?? "");
}

function patiently(step: () => void): void {
  for (const pause of PAUSES_MS) {
    try {
      step();
      return;
    } catch (error) {
      if (!isLocked(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  step();
}

/** Whether a step, which may fail, was done. */
export function succeeds(step: () => void): boolean {
  try {
    patiently(step);
    return true;
  } catch {
    return false;
  }
}

function failure({ path, temporary }: Replacement, error: unknown): string {
  const what = `${path} cannot be ${temporary ? "written" : "removed"}`;
  return isLocked(error)
    ? `${what}: another program has it open, or it is protected. Close it, and run the command again.`
    : `${what}: ${reasonOf(error)}.`;
}

/** Puts the earlier files back, and says how things then stand. */
function rollBack(placed: readonly Replacement[], setAside: ReadonlyMap<Replacement, string>): string {
  const left: string[] = [];
  for (const file of placed)
    if (!setAside.has(file) && !succeeds(() => rmSync(file.target))) left.push(`delete ${file.path}`);
  for (const [{ path, target }, aside] of setAside)
    if (!succeeds(() => renameSync(aside, target))) left.push(`rename ${aside} to ${path}`);
  return left.length === 0 ? UNTOUCHED : `Earlier output could not all be put back. To restore it, ${left.join("; ")}.`;
}

/**
 * Replaces and removes files, all or none. Every earlier file is set aside before any new one takes its name, so a
 * locked one shows early, and old and new never stand together. Nothing here yields, so no signal handler runs between.
 */
export function replaceAll(files: readonly Replacement[]): void {
  const setAside = new Map<Replacement, string>();
  const placed: Replacement[] = [];
  const move = (file: Replacement, from: string, to: string): void => {
    try {
      patiently(() => renameSync(from, to));
    } catch (error) {
      throw new Error(`${failure(file, error)} ${rollBack(placed, setAside)}`);
    }
  };
  // One file alone is replaced in a single step.
  for (const file of files.length === 1 && files[0].temporary ? [] : files) {
    if (!existsSync(file.target)) continue;
    const aside = nameBeside(file.target, "old");
    move(file, file.target, aside);
    setAside.set(file, aside);
  }
  for (const file of files) {
    if (!file.temporary) continue;
    move(file, file.temporary, file.target);
    placed.push(file);
  }
  const left = [...setAside.values()].filter((aside) => !succeeds(() => rmSync(aside)));
  if (left.length > 0)
    throw new Error(`The new output is complete, but some of the old cannot be removed. Delete ${left.join(" and ")}.`);
}

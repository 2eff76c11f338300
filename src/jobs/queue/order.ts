import { realpathSync, statSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { refuse } from "../../model/faults.js";
import type { JobKind } from "../kinds.js";

/** The kinds of job that need nothing but the model's files. */
export const QUEUED_KINDS: readonly JobKind[] = ["allocation", "attribution", "case", "figures"];

/** All that a worker needs to load the same study. Paths are relative to the shared folder. */
export interface Order {
  version: string;
  model: string;
  options: Record<string, unknown>;
  /** SHA-256 by path. */
  inputs: [path: string, sha256: string][];
}

export interface QueuedJob {
  order: Order;
  kind: JobKind;
  input: unknown;
}

/** Starts the message of a job that a worker will not do, as against one that failed. */
export const REFUSED = "refused: ";

export function sharedFolder(path = "."): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    refuse("--shared", `${path} is not a folder. Name the one that holds the model and its files.`);
  return realpathSync(path);
}

/** A file's name in an order, the same on every machine. */
export function nameIn(folder: string, path: string): string {
  return relative(folder, realpathSync(resolve(path))).replaceAll(sep, "/");
}

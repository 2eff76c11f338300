import { existsSync, realpathSync, statSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import type { QueueRequest } from "../../io/host.js";
import type { JobKind } from "../../jobs/kinds.js";
import { refuse } from "../../model/faults.js";
import { VERSION } from "../../version.js";
import { isInside } from "../files.js";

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
  kind: string;
  input: unknown;
}

/** Starts the message of a job that a worker will not do, as against one that failed. */
export const REFUSED = "refused: ";

/** The real path of the folder that --shared names. */
export function sharedFolder(path = "."): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    refuse("--shared", `${path} is not a folder. Name the one that holds the model and its files.`);
  return realpathSync(path);
}

/** A file's name in an order, the same on every machine. */
export function nameIn(folder: string, path: string): string {
  return relative(folder, existsSync(path) ? realpathSync(path) : resolve(path)).replaceAll(sep, "/");
}

/** A request's files by their names in the shared folder, in which they must all lie. */
export function orderOf({ model, scenarios, shared, options, inputs }: QueueRequest): Order {
  const folder = sharedFolder(shared);
  const named = (path: string): string => {
    const name = nameIn(folder, path);
    return isInside(folder, resolve(folder, name))
      ? name
      : refuse(
          "--shared",
          `${path} lies outside the shared folder ${folder}. Name a folder that holds the model and all its files.`,
        );
  };
  return {
    version: VERSION,
    model: named(model),
    options: { ...options, scenarios: scenarios?.map(named) },
    inputs: inputs().map(({ path, sha256 }) => [nameIn(folder, path), sha256]),
  };
}

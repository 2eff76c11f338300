import { resolve } from "node:path";
import { fileFingerprints } from "../io/hashes.js";
import { isInside } from "../io/input-files.js";
import type { JobKind } from "../jobs/kinds.js";
import { addressOf } from "../jobs/queue/connection.js";
import { nameIn, type Order, sharedFolder } from "../jobs/queue/order.js";
import { doQueued } from "../jobs/queue/submit.js";
import { refuse } from "../model/faults.js";
import { VERSION } from "../version.js";
import type { LoadedModel } from "./load.js";
import { TAIL_OPTIONS } from "./options.js";
import { optionsOf } from "./provenance.js";

function orderOf(loaded: LoadedModel): Order {
  const {
    source,
    inputFiles,
    options: { scenarios, shared, columns },
  } = loaded;
  if (typeof source !== "string" || typeof scenarios === "object")
    refuse("--queue", "workers read files, so the model and its scenarios must be given by their paths.");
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
  const options = Object.entries(optionsOf(loaded)).filter(([key]) => Object.hasOwn(TAIL_OPTIONS, key));
  return {
    version: VERSION,
    model: named(source),
    options: { ...Object.fromEntries(options), scenarios: scenarios && named(scenarios), columns },
    inputs: fileFingerprints(inputFiles).map(({ path, sha256 }) => [nameIn(folder, path), sha256]),
  };
}

export function runQueued(
  loaded: LoadedModel,
  url: string,
  kind: JobKind,
  inputs: readonly unknown[],
): Promise<unknown[]> {
  const address = addressOf(url);
  const order = orderOf(loaded);
  return doQueued(
    address,
    inputs.map((input) => ({ order, kind, input })),
    loaded.options.onProgress,
  );
}

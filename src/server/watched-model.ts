import { resolve } from "node:path";
import type { OpenOptions } from "../api/options.js";
import { NODE_HOST } from "../node/host.js";
import { type ModelPlace, OpenModel } from "../workbench/open-model.js";
import { WatchedFiles } from "./watched-files.js";

/** A model on disk, which is read again when its files change. */
export function watchedModel(
  path: string,
  options: OpenOptions,
  role: ModelPlace["role"] = "light",
  borrow?: ModelPlace["borrow"],
): OpenModel {
  const watch: ModelPlace["watch"] = () => {
    const watched = new WatchedFiles();
    return { host: { ...NODE_HOST, files: watched.files }, hasChanged: () => watched.hasChanged() };
  };
  return new OpenModel({ path, key: resolve(path), options, role, watch, borrow });
}

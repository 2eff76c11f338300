// A browser gives loose files without their folders, so a model's ../scenarios/q4.csv has to be found by its name.
import type { GivenFiles } from "./messages.js";
import { nameOf, tidy } from "./paths.js";

/** For each path that a model names and that is not among the files, the path of the one that is read in its place. */
export type StandIns = ReadonlyMap<string, string>;

/** Windows does not tell capitals apart. */
export const nameKeyOf = (path: string): string => nameOf(path).toLowerCase();

/**
 * The stand-ins for the paths that a model has asked for, and the paths that are still missing. A file stands in only
 * where nothing is in doubt: it alone has that name, and so has only one of the model's paths.
 */
export function standInsFor(files: GivenFiles, asked: readonly string[]): { standIns: StandIns; missing: string[] } {
  const wanted = [...new Set(asked.map(tidy))];
  const named = (paths: Iterable<string>, path: string): string[] =>
    [...paths].filter((other) => nameKeyOf(other) === nameKeyOf(path));
  const standIns = new Map<string, string>();
  const missing: string[] = [];
  for (const path of wanted.filter((one) => !files.has(one))) {
    const alike = named(files.keys(), path);
    // A file in another folder may be another quarter's, so it must have come loose, or differ only in its capitals.
    const fits = alike.length === 1 && (!alike[0].includes("/") || alike[0].toLowerCase() === path.toLowerCase());
    if (fits && named(wanted, path).length === 1) standIns.set(path, alike[0]);
    else missing.push(path);
  }
  return { standIns, missing };
}

/** The files, with each stand-in under the model's path too. */
export function withStandIns(files: GivenFiles, standIns: StandIns): GivenFiles {
  return new Map([...files, ...[...standIns].map(([path, given]): [string, Blob] => [path, files.get(given) as Blob])]);
}

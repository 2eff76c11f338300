import { listed } from "../model/faults.js";
import type { GivenFiles } from "./messages.js";
import { nameKeyOf } from "./stand-ins.js";

/**
 * Where files belong that are added to those at hand, with a sentence on what became of each. A browser gives a loose
 * file without its folder, so it takes the place of the one of its name. If several have that name, it is not added.
 */
export function placed(atHand: GivenFiles, added: GivenFiles): { files: GivenFiles; notes: string[] } {
  const files = new Map<string, Blob>();
  const [notes, fresh]: string[][] = [[], []];
  for (const [path, file] of added) {
    const alike = path.includes("/")
      ? [path].filter((one) => atHand.has(one))
      : [...atHand.keys()].filter((other) => nameKeyOf(other) === nameKeyOf(path));
    if (alike.length > 1) {
      notes.push(`${path} was not added, since it could be any of ${listed(alike)}. Close, and open the folder again.`);
      continue;
    }
    files.set(alike[0] ?? path, file);
    if (alike.length === 1) notes.push(`The new ${path} has taken the place of ${alike[0]}.`);
    else fresh.push(path);
  }
  if (fresh.length > 0) notes.push(`Added: ${listed(fresh)}. A model reads only the files that it names.`);
  return { files, notes };
}

import { createRequire } from "node:module";

/** The path of a file that the build writes, from the sources and from any bundle alike. */
export function distPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}

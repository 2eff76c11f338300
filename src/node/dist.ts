import { createRequire } from "node:module";

const PACKED = "program.js";

/** The path of a file that the build writes, from the sources and from any bundle alike. */
export function distPath(name: string): string {
  // The packed program lies there itself, and resolving takes it several milliseconds.
  if (import.meta.url.endsWith(PACKED)) return import.meta.url.slice(0, -PACKED.length) + name;
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}

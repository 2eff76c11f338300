import type { Result } from "../engine/results.js";
import { inert } from "../model/inert.js";

/** A result as `--format json` prints it. */
export function jsonText(result: Result): string {
  // JSON escapes the C0 controls itself, but not the others that a terminal obeys. An escape reads back as its character.
  return `${JSON.stringify(result, null, 2).replace(/[^\n -~]+/g, inert)}\n`;
}

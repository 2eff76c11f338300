import { isOutOfMemory, OUT_OF_MEMORY } from "../model/faults.js";

/** What to tell the user of anything that was thrown and is no fault of the input. */
export function reasonOf(error: unknown): string {
  if (isOutOfMemory(error)) return `There is no result: ${OUT_OF_MEMORY}`;
  return error instanceof Error ? error.message : String(error);
}

// Where the prudent figures differ from the others. The workbench's page asks too, so this imports nothing of the engine.

import type { Shortfalls } from "./results.js";

/** Amounts that differ by less than this share are the same. */
const ROUNDING = 1e-9;

/** Whether some of the holding's cash, beyond rounding, cannot reach the root. */
export function hasTrappedCash({ cash, prudent }: Shortfalls): boolean {
  return cash - prudent.cash > ROUNDING * cash;
}

/** The entities whose MCR lets them spare less than their SCR does. */
export function heldByMcr({ entities }: Shortfalls): Shortfalls["entities"] {
  return entities.filter(({ spare, prudentSpare }) => (prudentSpare ?? 0) < (spare ?? 0));
}

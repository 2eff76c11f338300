// The workbench's page asks this too, so it imports nothing of the engine.

import type { PlannedEntity, PlanResult } from "./results.js";

/** A ratio that misses 100% by less is on it, but for the rounding of a plan. */
const ROUNDING = 1e-6;

/** The entities that no target guards under a stress, and whose NAV is below their SCR there after the plan. */
export function exposedIn(stresses: PlanResult["stresses"]): (PlannedEntity & { stress: string })[] {
  return stresses.flatMap(({ id: stress, others }) =>
    others
      .filter(({ after }) => after.ratio !== null && after.ratio < 1 - ROUNDING)
      .map((entity) => ({ ...entity, stress })),
  );
}

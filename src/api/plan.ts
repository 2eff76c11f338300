import { planFor } from "../planning/plan.js";
import type { PlanResult } from "../planning/results.js";
import { LiveGroup } from "../whatif/live.js";
import { type Loaded, withStudy } from "./load.js";
import { checkOptions, type ModelSource, TAIL_OPTIONS, type TailOptions } from "./options.js";

export async function planOf({ study }: Pick<Loaded, "study">): Promise<PlanResult> {
  const { default: loadHighs } = await import("highs");
  return planFor(await loadHighs(), new LiveGroup(study));
}

/** Brings each entity to its target ratio with the least outside capital, or finds the largest dividend that keeps the targets. */
export async function plan(model: ModelSource, options: TailOptions = {}): Promise<PlanResult> {
  return withStudy(model, checkOptions(options, TAIL_OPTIONS), planOf);
}

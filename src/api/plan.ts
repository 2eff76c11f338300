import { planFor } from "../planning/plan.js";
import type { PlanResult } from "../planning/results.js";
import { LiveGroup } from "../whatif/live.js";
import { answer } from "./answer.js";
import type { LoadedModel } from "./load.js";
import { checkOptions, filePath, type ModelSource, type OutOption, TAIL_OPTIONS, type TailOptions } from "./options.js";

export async function planOf({ study }: Pick<LoadedModel, "study">): Promise<PlanResult> {
  const { default: loadHighs } = await import("highs");
  return planFor(await loadHighs(), new LiveGroup(study));
}

/** Brings each entity to its target ratio with the least outside capital, or finds the largest dividend that keeps the targets. */
export async function plan(model: ModelSource, options: TailOptions & OutOption = {}): Promise<PlanResult> {
  return answer("plan", model, checkOptions(options, { ...TAIL_OPTIONS, out: filePath }), planOf);
}

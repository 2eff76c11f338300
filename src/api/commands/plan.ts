import type { PlanResult } from "../../planning/results.js";
import { answer } from "../answer.js";
import type { Command } from "../command.js";
import type { LoadedModel } from "../load.js";
import { filePath, textOption } from "../option-table.js";
import type { ModelSource, OutOption, TailOptions } from "../options.js";
import { OUT_HELP, TAIL_OPTIONS } from "../options.js";

export type PlanOptions = TailOptions & OutOption;

async function planOf({ study, inputFiles, scanThreads }: LoadedModel): Promise<PlanResult> {
  const [{ planFor }, highs] = await Promise.all([import("../../planning/plan.js"), inputFiles.host.solver()]);
  return planFor(highs, study, scanThreads);
}

export const PLAN: Command<[model: ModelSource], PlanOptions, PlanResult> = {
  name: "plan",
  arguments: ["<model>"],
  summary: "move capital so that each entity meets its target ratio",
  examples: ["plan model.yaml", "plan model.yaml --out plan && groupcap run plan/planned-model.yaml"],
  options: { ...TAIL_OPTIONS, out: textOption(filePath, "<dir>", `${OUT_HELP}, and planned-model.yaml`) },
  compute: (context, options, model) => answer(context, model, options, planOf),
  async presenter() {
    const { planView, planRecords } = await import("../../report/views/plan.js");
    return { view: planView, records: planRecords };
  },
  isUnmet: ({ feasible }) => !feasible,
  sections: { plan: { isIn: ({ plan }) => plan !== undefined, compute: planOf } },
  out: {
    furtherFiles: {
      "planned-model.yaml": async (loaded, result, folder) =>
        (await import("../planned-model.js")).plannedModel(loaded, result, folder),
    },
  },
};

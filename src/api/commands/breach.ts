import type { BreachResult } from "../../breach/results.js";
import { legalEntitiesOf } from "../../entities/perimeter.js";
import { answer } from "../answer.js";
import type { Command } from "../command.js";
import type { LoadedModel } from "../load.js";
import type { ModelSource, OutOption, TailOptions } from "../options.js";
import { OUT_OPTION, TAIL_OPTIONS } from "../options.js";

export type BreachOptions = TailOptions & OutOption;

async function breachOf({ study, scanThreads }: LoadedModel): Promise<BreachResult> {
  return (await import("../../breach/breach.js")).breachesOf(study, scanThreads);
}

export const BREACH: Command<[model: ModelSource], BreachOptions, BreachResult> = {
  name: "breach",
  arguments: ["<model>"],
  summary: "who falls short, how likely, and under what stress",
  examples: ["breach model.yaml", "breach model.yaml --set Life.maxTransfer=50 --out breaches"],
  options: { ...TAIL_OPTIONS, ...OUT_OPTION },
  compute: (context, options, model) => answer(context, model, options, breachOf),
  async presenter() {
    const { breachView, breachRecords } = await import("../../report/views/breach.js");
    return { view: breachView, records: breachRecords };
  },
  sections: { breach: { isIn: (model) => legalEntitiesOf(model).some(({ holding }) => !holding), compute: breachOf } },
};

import type { SolvencyResult } from "../../solvency/results.js";
import { answer } from "../answer.js";
import type { Command } from "../command.js";
import type { LoadedModel } from "../load.js";
import type { ModelSource, OutOption, TailOptions } from "../options.js";
import { OUT_OPTION, TAIL_OPTIONS } from "../options.js";

export type SolvencyOptions = TailOptions & OutOption;

async function statementOf({ study }: LoadedModel): Promise<SolvencyResult> {
  return (await import("../../solvency/statement.js")).solvencyStatement(study);
}

export const SOLVENCY: Command<[model: ModelSource], SolvencyOptions, SolvencyResult> = {
  name: "solvency",
  arguments: ["<model>"],
  summary: "the group solvency statement under Solvency II, by methods 1 and 2",
  examples: ["solvency model.yaml", "solvency model.yaml --method quantile --format json"],
  options: { ...TAIL_OPTIONS, ...OUT_OPTION },
  compute: (context, options, model) => answer(context, model, options, statementOf),
  async presenter() {
    const { solvencyView, solvencyRecords } = await import("../../report/views/solvency.js");
    return { view: solvencyView, records: solvencyRecords };
  },
  sections: { solvency: { isIn: ({ solvency }) => solvency !== undefined, compute: statementOf } },
};

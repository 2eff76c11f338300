import { type RuleYear, ruleYear } from "../../model/solvency-schema.js";
import type { SolvencyResult } from "../../solvency/results.js";
import { answer } from "../answer.js";
import type { Command } from "../command.js";
import type { LoadedModel } from "../load.js";
import { filePath, numberOption, type Option, textOption } from "../option-table.js";
import type { ModelSource, OutOption, TailOptions } from "../options.js";
import { OUT_HELP, TAIL_OPTIONS } from "../options.js";

export interface SolvencyOptions extends TailOptions, OutOption {
  /** The rules of 2016, or those that apply from 30 January 2027. By default the model's, or those of its `date`. */
  rules?: RuleYear;
}

async function statementOf({ study, scanThreads }: LoadedModel, rules?: RuleYear): Promise<SolvencyResult> {
  return (await import("../../solvency/statement.js")).solvencyStatement(study, scanThreads, rules);
}

export const SOLVENCY: Command<[model: ModelSource], SolvencyOptions, SolvencyResult> = {
  name: "solvency",
  arguments: ["<model>"],
  summary: "the group solvency statement under Solvency II, with its templates",
  examples: [
    "solvency model.yaml",
    "solvency model.yaml --rules 2027 --out statement",
    "solvency model.yaml --method quantile --format json",
  ],
  options: {
    ...TAIL_OPTIONS,
    rules: numberOption(ruleYear, "<year>", "2016 or 2027 (default: those of the model's date)") as Option<RuleYear>,
    out: textOption(filePath, "<dir>", `${OUT_HELP}, and templates.csv`),
  },
  compute: (context, options, model) => answer(context, model, options, (loaded) => statementOf(loaded, options.rules)),
  async presenter() {
    const { solvencyView, solvencyRecords } = await import("../../report/views/solvency.js");
    return { view: solvencyView, records: solvencyRecords };
  },
  sections: { solvency: { isIn: ({ solvency }) => solvency !== undefined, compute: (loaded) => statementOf(loaded) } },
  out: {
    furtherFiles: {
      "templates.csv": async (_loaded, result, _folder, provenance) =>
        (await import("../../report/views/templates.js")).templatesCsv(result, provenance),
    },
  },
};

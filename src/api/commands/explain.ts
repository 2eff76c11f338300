import type { ExplainResult } from "../../engine/explain.js";
import { text } from "../../model/fields.js";
import { answer } from "../answer.js";
import type { Command } from "../command.js";
import { textOption } from "../option-table.js";
import type { ModelOptions, ModelSource, OutOption } from "../options.js";
import { MODEL_OPTIONS, OUT_OPTION } from "../options.js";

export interface ExplainOptions extends ModelOptions, OutOption {
  /** Its id or, without an id column, its position from 1. The default is the scenario at the group's quantile. */
  scenario?: string | number;
}

export const EXPLAIN: Command<[model: ModelSource], ExplainOptions, ExplainResult> = {
  name: "explain",
  arguments: ["<model>"],
  summary: "follow one scenario up the hierarchy, rule by rule",
  examples: ["explain model.yaml", "explain model.yaml --scenario 4711"],
  options: {
    scenario: textOption(text, "<id>", "its id, or its position from 1 (default: the quantile scenario)"),
    ...MODEL_OPTIONS,
    ...OUT_OPTION,
  },
  compute: (context, options, model) =>
    answer(context, model, options, async ({ study }) =>
      (await import("../../engine/explain.js")).explainScenario(study, options.scenario?.toString()),
    ),
  async presenter() {
    const { explainView, explainRecords } = await import("../../report/views/explain.js");
    return { view: explainView, records: explainRecords };
  },
};

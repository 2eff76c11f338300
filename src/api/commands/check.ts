import type { Result } from "../../engine/results.js";
import { counted } from "../../model/faults.js";
import { inOneSentence } from "../../report/view.js";
import type { Command } from "../command.js";
import type { ModelOptions, ModelSource } from "../options.js";
import { MODEL_OPTIONS } from "../options.js";

export interface CheckResult extends Result {
  /** The number of nodes. */
  nodes: number;
  /** The number of scenarios. */
  scenarios: number;
  /** Every file that was read, the model first. */
  files: string[];
}

export const CHECK: Command<[model: ModelSource], ModelOptions, CheckResult> = {
  name: "check",
  arguments: ["<model>"],
  summary: "list every fault of a model and its data, without a run",
  examples: ["check model.yaml", "check model.yaml --scenarios q4.xlsx"],
  options: MODEL_OPTIONS,
  compute: async (...given) => (await import("../check.js")).computeCheck(...given),
  presenter: async () =>
    inOneSentence(
      ({ files, nodes, scenarios, warnings }) =>
        `${files[0]} has no faults: ${counted(nodes, "node")}, ${counted(scenarios, "scenario")}, ${counted(warnings.length, "warning")}.`,
      ({ nodes, scenarios, warnings }) => ({ nodes, scenarios, warnings: warnings.length }),
    ),
};

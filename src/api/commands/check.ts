import type { Result } from "../../engine/results.js";
import type { FileDependence } from "../../scenarios/dependence.js";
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
  /** Where the scenarios come from several files: how their losses move together. */
  dependence?: FileDependence;
}

export const CHECK: Command<[model: ModelSource], ModelOptions, CheckResult> = {
  name: "check",
  arguments: ["<model>"],
  summary: "list every fault of a model and its data, without a run",
  examples: ["check model.yaml", "check model.yaml --scenarios q4.xlsx"],
  options: MODEL_OPTIONS,
  compute: async (...given) => (await import("../check.js")).computeCheck(...given),
  async presenter() {
    const { checkView, checkRecords } = await import("../../report/views/check.js");
    return { view: checkView, records: checkRecords };
  },
};

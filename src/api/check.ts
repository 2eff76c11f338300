import { compile } from "../engine/compile.js";
import type { Result } from "../engine/results.js";
import { eachBlock } from "../engine/stream.js";
import { checkInputs } from "../scenarios/input-reader.js";
import { stressed } from "../scenarios/stress.js";
import { VERSION } from "../version.js";
import { withStudy } from "./load.js";
import { checkOptions, MODEL_OPTIONS, type ModelOptions, type ModelSource } from "./options.js";

export interface CheckResult extends Result {
  nodes: number;
  scenarios: number;
  /** Every file that was read. */
  files: string[];
}

/** Checks a model and every value of its data. Like every function here, it rejects with an `InputError` that lists the faults. */
export async function check(model: ModelSource, options: ModelOptions = {}): Promise<CheckResult> {
  return withStudy(
    model,
    checkOptions(options, MODEL_OPTIONS),
    ({ study: { group, scenarios, warnings }, inputFiles }) => {
      checkInputs(group.model, scenarios);
      for (const model of [group.model, ...group.model.stresses.map((stress) => stressed(group.model, stress))]) {
        if (model.factors.length > 0) eachBlock(compile(model), scenarios, ({ pass, block }) => pass.run(block));
      }
      return {
        version: VERSION,
        nodes: group.nodes.length,
        scenarios: scenarios.count,
        files: [...inputFiles.paths],
        warnings: [...warnings],
      };
    },
  );
}

import { compile } from "../engine/compile.js";
import { sheetsRead } from "../engine/results.js";
import { eachBlock } from "../engine/stream.js";
import type { Study } from "../engine/study.js";
import { InputFiles } from "../io/input-files.js";
import { checkInputs } from "../scenarios/input-reader.js";
import { stressed } from "../scenarios/stress.js";
import { VERSION } from "../version.js";
import type { CommandContext } from "./command.js";
import type { CheckResult } from "./commands/check.js";
import { withStudy } from "./load.js";
import type { ModelOptions, ModelSource } from "./options.js";

/** Refuses a bad value among the scenarios or their valuations, which loading alone may not have read. */
export function checkValues({ group, scenarios }: Study): void {
  checkInputs(group.model, scenarios);
  for (const model of [group.model, ...group.model.stresses.map((stress) => stressed(group.model, stress))]) {
    if (model.factors.length > 0) eachBlock(compile(model), scenarios, ({ pass, block }) => pass.run(block));
  }
}

/** Loads a model, and reads every value of its data. */
export function computeCheck(
  { host }: CommandContext<CheckResult>,
  options: ModelOptions,
  model: ModelSource,
): Promise<CheckResult> {
  return withStudy(model, options, new InputFiles(host, options.onProgress), ({ study, inputFiles }) => {
    checkValues(study);
    const { group, scenarios, warnings, dependence } = study;
    return {
      version: VERSION,
      nodes: group.nodes.length,
      scenarios: scenarios.count,
      files: [...inputFiles.paths],
      ...(dependence && { dependence }),
      ...sheetsRead(inputFiles.tables),
      warnings: [...warnings],
    };
  });
}

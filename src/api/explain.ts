import { type ExplainResult, explainScenario } from "../engine/explain.js";
import { answer } from "./answer.js";
import {
  checkOptions,
  filePath,
  MODEL_OPTIONS,
  type ModelOptions,
  type ModelSource,
  name,
  type OutOption,
} from "./options.js";

export interface ExplainOptions extends ModelOptions, OutOption {
  /** Its id or, without an id column, its position from 1. The default is the scenario at the group's quantile. */
  scenario?: string | number;
}

/** Follows one scenario up the hierarchy, node by node and rule by rule. */
export async function explain(model: ModelSource, options: ExplainOptions = {}): Promise<ExplainResult> {
  const checked = checkOptions(options, { ...MODEL_OPTIONS, scenario: name, out: filePath });
  return answer("explain", model, checked, ({ study }) =>
    explainScenario(study, checked.scenario as string | undefined),
  );
}

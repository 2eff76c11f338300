import { type ExplainResult, explainScenario } from "../engine/explain.js";
import { withStudy } from "./load.js";
import { checkOptions, MODEL_OPTIONS, type ModelOptions, type ModelSource, name } from "./options.js";

export interface ExplainOptions extends ModelOptions {
  /** Its id or, without an id column, its position from 1. The default is the scenario at the group's quantile. */
  scenario?: string | number;
}

/** Follows one scenario up the hierarchy, node by node and rule by rule. */
export async function explain(model: ModelSource, options: ExplainOptions = {}): Promise<ExplainResult> {
  const checked = checkOptions(options, { ...MODEL_OPTIONS, scenario: name });
  return withStudy(model, checked, ({ study }) => explainScenario(study, checked.scenario as string | undefined));
}

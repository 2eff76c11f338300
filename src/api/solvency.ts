import type { SolvencyResult } from "../solvency/results.js";
import { solvencyStatement } from "../solvency/statement.js";
import { answer } from "./answer.js";
import { checkOptions, filePath, type ModelSource, type OutOption, TAIL_OPTIONS, type TailOptions } from "./options.js";

/** The group solvency statement under Solvency II, by method 1 and method 2. */
export async function solvency(model: ModelSource, options: TailOptions & OutOption = {}): Promise<SolvencyResult> {
  return answer("solvency", model, checkOptions(options, { ...TAIL_OPTIONS, out: filePath }), ({ study }) =>
    solvencyStatement(study),
  );
}

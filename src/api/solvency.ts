import type { SolvencyResult } from "../solvency/results.js";
import { solvencyStatement } from "../solvency/statement.js";
import { withStudy } from "./load.js";
import { checkOptions, type ModelSource, TAIL_OPTIONS, type TailOptions } from "./options.js";

/** The group solvency statement under Solvency II, by method 1 and method 2. */
export async function solvency(model: ModelSource, options: TailOptions = {}): Promise<SolvencyResult> {
  return withStudy(model, checkOptions(options, TAIL_OPTIONS), ({ study }) => solvencyStatement(study));
}

export { check } from "./api/check.js";
export { convert } from "./api/convert.js";
export { explain } from "./api/explain.js";
export { init } from "./api/init.js";
export { type RunOptions, run } from "./api/run.js";
export { solvency } from "./api/solvency.js";
export type { RunResult } from "./engine/results.js";
export { InputError } from "./model/faults.js";
export type { ModelInput } from "./model/schema.js";

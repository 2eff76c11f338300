// The library: each function is a command on the machine that Node runs on. Whatever is exported here stays.
// Bad input rejects with an `InputError`, which lists every fault.

import type { AllocationResult } from "./allocation/results.js";
import type { AllocateOptions } from "./api/commands/allocate.js";
import { ALLOCATE } from "./api/commands/allocate.js";
import type { BreachOptions } from "./api/commands/breach.js";
import { BREACH } from "./api/commands/breach.js";
import type { CheckResult } from "./api/commands/check.js";
import { CHECK } from "./api/commands/check.js";
import { COMPARE, type CompareOptions } from "./api/commands/compare.js";
import { CONVERT } from "./api/commands/convert.js";
import type { ExplainOptions } from "./api/commands/explain.js";
import { EXPLAIN } from "./api/commands/explain.js";
import type { FactorsOptions } from "./api/commands/factors.js";
import { FACTORS } from "./api/commands/factors.js";
import type { FitOptions, FitResult } from "./api/commands/fit.js";
import { FIT } from "./api/commands/fit.js";
import type { InitOptions, InitResult } from "./api/commands/init.js";
import { INIT } from "./api/commands/init.js";
import { PAGE, type PageOptions, type PageResult } from "./api/commands/page.js";
import type { PlanOptions } from "./api/commands/plan.js";
import { PLAN } from "./api/commands/plan.js";
import type { ProjectOptions } from "./api/commands/project.js";
import { PROJECT } from "./api/commands/project.js";
import type { RunOptions } from "./api/commands/run.js";
import { RUN } from "./api/commands/run.js";
import type { SimulateOptions } from "./api/commands/simulate.js";
import { SIMULATE } from "./api/commands/simulate.js";
import type { SolvencyOptions } from "./api/commands/solvency.js";
import { SOLVENCY } from "./api/commands/solvency.js";
import type { Questions, WhatifOptions } from "./api/commands/whatif.js";
import { WHATIF } from "./api/commands/whatif.js";
import { execute } from "./api/execute.js";
import type { OpenGroup } from "./api/open.js";
import { openGroup } from "./api/open.js";
import type {
  ModelOptions,
  ModelSource,
  OpenOptions,
  OutOption,
  QueueOptions,
  TableOptions,
  TailOptions,
} from "./api/options.js";
import type { WrittenTable } from "./api/write-table.js";
import type { BreachResult } from "./breach/results.js";
import type { ExplainResult } from "./engine/explain.js";
import type { TableData } from "./io/table/memory.js";
import type { Changes } from "./model/changes.js";
import type { MovementResult, RunAndMovement } from "./movement/results.js";
import { NODE_HOST } from "./node/host.js";
import type { PlanResult } from "./planning/results.js";
import type { ProjectionResult } from "./projection/results.js";
import type { SolvencyResult } from "./solvency/results.js";
import type {
  CasesResult,
  ComparisonResult,
  LimitsResult,
  SolveResult,
  SweepResult,
  WhatifResult,
} from "./whatif/results.js";

export type { AllocationResult } from "./allocation/results.js";
export type { CheckResult } from "./api/commands/check.js";
export type { FitResult } from "./api/commands/fit.js";
export type { InitResult } from "./api/commands/init.js";
export type { PageResult } from "./api/commands/page.js";
export type { RunOptions } from "./api/commands/run.js";
export type { OpenGroup } from "./api/open.js";
export type { WrittenTable } from "./api/write-table.js";
export type { BreachResult } from "./breach/results.js";
export type { ExplainResult } from "./engine/explain.js";
export type { RunResult } from "./engine/results.js";
export { InputError } from "./model/faults.js";
export type { ModelInput } from "./model/schema.js";
export type { MovementResult, RunAndMovement } from "./movement/results.js";
export type { PlanResult } from "./planning/results.js";
export type { ProjectionResult } from "./projection/results.js";
export type { SolvencyResult } from "./solvency/results.js";
export type {
  CasesResult,
  ComparisonResult,
  LimitsResult,
  SolveResult,
  SweepResult,
  WhatifResult,
} from "./whatif/results.js";

/**
 * Aggregates a group's capital and attributes its SCR.
 * @example const { group } = await run("model.yaml", { set: { "Life.maxTransfer": 50 } });
 */
export function run(model: ModelSource, options: RunOptions = {}): Promise<RunAndMovement> {
  return execute(NODE_HOST, RUN, [model], options);
}

/**
 * Follows one scenario up the hierarchy, node by node and rule by rule.
 * @example await explain("model.yaml", { scenario: 4711 });
 */
export function explain(model: ModelSource, options: ExplainOptions = {}): Promise<ExplainResult> {
  return execute(NODE_HOST, EXPLAIN, [model], options);
}

/**
 * Checks a model and every value of its data, without a run.
 * @example const { warnings } = await check("model.yaml");
 */
export function check(model: ModelSource, options: ModelOptions = {}): Promise<CheckResult> {
  return execute(NODE_HOST, CHECK, [model], options);
}

/**
 * Why the figures moved from one model to another, step by step and entity by entity, in both views.
 * @example const { steps } = await compare("q3.yaml", "q4.yaml", { rename: { Leben: "Life" } });
 */
export function compare(old: ModelSource, next: ModelSource, options: CompareOptions = {}): Promise<MovementResult> {
  return execute(NODE_HOST, COMPARE, [old, next], options);
}

type Asking<Question> = TailOptions & OutOption & Question;

/**
 * What a change would do: before and after, named cases, a sweep, the value that meets a target, or the price of every limit.
 * @example await whatif("model.yaml", { solve: "Life.retain", target: { ratio: "200%" } });
 */
export function whatif(
  model: ModelSource,
  options: Asking<QueueOptions & Pick<Questions, "cases">>,
): Promise<CasesResult>;
export function whatif(
  model: ModelSource,
  options: Asking<QueueOptions & Pick<Questions, "sweep">>,
): Promise<SweepResult>;
export function whatif(
  model: ModelSource,
  options: Asking<Pick<Questions, "solve" | "target"> & Partial<Pick<Questions, "range">>>,
): Promise<SolveResult>;
export function whatif(model: ModelSource, options: Asking<{ limits: true }>): Promise<LimitsResult>;
export function whatif(model: ModelSource, options: Asking<{ set: Changes }>): Promise<ComparisonResult>;
export function whatif(model: ModelSource, options: WhatifOptions = {}): Promise<WhatifResult> {
  return execute(NODE_HOST, WHATIF, [model], options);
}

/**
 * Brings each entity to its target ratio with the least outside capital, or finds the largest dividend that keeps the targets.
 * @example const { feasible, moves } = await plan("model.yaml");
 */
export function plan(model: ModelSource, options: PlanOptions = {}): Promise<PlanResult> {
  return execute(NODE_HOST, PLAN, [model], options);
}

/**
 * Follows each entity and the holding's cash year by year, as planned and on each path of stresses.
 * @example const { firstFailure, levelDividend } = await project("model.yaml");
 */
export function project(model: ModelSource, options: ProjectOptions = {}): Promise<ProjectionResult> {
  return execute(NODE_HOST, PROJECT, [model], options);
}

/**
 * Shares a node's capital among its children or its leaves, by several principles side by side.
 * @example await allocate("model.yaml", { over: "leaves", by: ["euler", "shapley"] });
 */
export function allocate(model: ModelSource, options: AllocateOptions = {}): Promise<AllocationResult> {
  return execute(NODE_HOST, ALLOCATE, [model], options);
}

/**
 * Attributes a node's capital to the risk factors. The marginal value of a factor is what hedging it would save.
 * @example await factors("model.yaml", { order: 2 });
 */
export function factors(model: ModelSource, options: FactorsOptions = {}): Promise<AllocationResult> {
  return execute(NODE_HOST, FACTORS, [model], options);
}

/**
 * The group solvency statement under Solvency II, by method 1, method 2 and their combination, with its templates.
 * @example const { method1 } = await solvency("model.yaml");
 */
export function solvency(model: ModelSource, options: SolvencyOptions = {}): Promise<SolvencyResult> {
  return execute(NODE_HOST, SOLVENCY, [model], options);
}

/**
 * Each legal entity's chance of a breach, the call on the holding, and the multiple of each stress that breaks a ratio.
 * @example const { beyondCash, stresses } = await breach("model.yaml");
 */
export function breach(model: ModelSource, options: BreachOptions = {}): Promise<BreachResult> {
  return execute(NODE_HOST, BREACH, [model], options);
}

/**
 * Writes the workbench as one file for a browser. With `model`, it holds that model and every file that it reads.
 * @example await page("board.html", { model: "model.yaml" });
 */
export function page(out: string, options: PageOptions = {}): Promise<PageResult> {
  return execute(NODE_HOST, PAGE, [out], options);
}

/**
 * Rewrites any table as Arrow, Parquet or CSV, as the ending of `out` says.
 * @example await convert("q4.xlsx", "q4.arrow", { sheet: "NAV" });
 */
export function convert(table: string, out: string, options: TableOptions = {}): Promise<WrittenTable> {
  return execute(NODE_HOST, CONVERT, [table, out], options);
}

/**
 * Writes every scenario's id, factors and values, as `scenarios.values` reads them.
 * @example await simulate("model.yaml", { out: "scenarios.arrow" });
 */
export function simulate(model: ModelSource, options: SimulateOptions): Promise<WrittenTable> {
  return execute(NODE_HOST, SIMULATE, [model], options);
}

/**
 * Fits least-squares polynomial proxies to calibration points, choosing the terms by an information criterion.
 * @example await fit("points.csv", { nodes: ["Life"], out: "proxies.csv" });
 */
export function fit(table: string | TableData, options: FitOptions = {}): Promise<FitResult> {
  return execute(NODE_HOST, FIT, [table], options);
}

/**
 * Writes a commented starter model into a folder. It never replaces a model or its data.
 * @example await init("my-group", { from: "q4.csv" });
 */
export function init(folder: string, options: InitOptions = {}): Promise<InitResult> {
  return execute(NODE_HOST, INIT, [folder], options);
}

/**
 * Loads a group to answer many changes. Close it when done.
 * @example const group = await open("model.yaml"); group.figures({ "Life.maxTransfer": 50 }); await group.close();
 */
export function open(model: ModelSource, options: OpenOptions = {}): Promise<OpenGroup> {
  return openGroup(NODE_HOST, model, options);
}

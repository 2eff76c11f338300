import { type AllocationRequest, allocateOnce } from "../allocation/allocate.js";
import type { Allocated } from "../allocation/results.js";
import type { GroupFigures, RunResult } from "../engine/results.js";
import { runStudy } from "../engine/run.js";
import { allStresses } from "../engine/stresses.js";
import { type Study, withModel, withScenarioSet } from "../engine/study.js";
import type { Changes } from "../model/changes.js";
import { applyChanges } from "../scenarios/apply-changes.js";
import { exportedRows } from "../scenarios/export.js";
import { type NamedCase, underCase } from "../whatif/cases.js";
import { LiveGroup } from "../whatif/live.js";

/** What one thread or worker keeps from job to job. */
export class JobContext {
  private changing: LiveGroup | undefined;

  constructor(readonly study: Study) {}

  get live(): LiveGroup {
    this.changing ??= new LiveGroup(this.study);
    return this.changing;
  }
}

/** The kinds of independent job. The inputs and outputs of those that a queue takes survive JSON. */
export const JOBS = {
  allocation: ({ study }: JobContext, { request, set }: { request: AllocationRequest; set: number }): Allocated =>
    allocateOnce(withScenarioSet(study, set), request),
  attribution: ({ study }: JobContext, set: number): number[] =>
    runStudy(withScenarioSet(study, set)).result.nodes.map((node) => node[study.settings.method].attributed),
  figures: ({ study, live }: JobContext, set: Changes): GroupFigures =>
    live.figures(applyChanges(study.group.model, set, "--sweep")),
  case: ({ study }: JobContext, named: NamedCase): RunResult => {
    const after = withModel(study, underCase(study.group.model, named));
    return { ...runStudy(after).result, stresses: allStresses(after) };
  },
  rows: ({ study }: JobContext, [start, length]: number[]): Float64Array[] =>
    exportedRows(study.group.model, study.scenarios, start, length),
};

export type JobKind = keyof typeof JOBS;
export type JobInput<K extends JobKind> = Parameters<(typeof JOBS)[K]>[1];
export type JobOutput<K extends JobKind> = ReturnType<(typeof JOBS)[K]>;

/** Does one job on this thread. */
export function doJob<K extends JobKind>(jobContext: JobContext, kind: K, input: JobInput<K>): JobOutput<K> {
  return JOBS[kind](jobContext, input as never) as JobOutput<K>;
}

import { doJobs } from "../jobs/job-list.js";
import { Bench, type JobInput, type JobKind, type JobOutput } from "../jobs/kinds.js";
import { refuse } from "../model/faults.js";
import type { Loaded } from "./load.js";

/** Does a list of independent jobs for a loaded model. */
export function runJobs<K extends JobKind>(
  { study, team }: Loaded,
  kind: K,
  inputs: JobInput<K>[],
  bench: Bench = new Bench(study),
): Promise<JobOutput<K>[]> {
  return doJobs(bench, kind, inputs, team);
}

/** The numbers of independent sets of scenarios. The first is the model's own. */
export function setsFor({ study }: Loaded, repeat: number): number[] {
  if (!study.scenarios.simulator)
    refuse(
      "--repeat",
      "further sets of scenarios can only be simulated, and this model's come from a file. Use the standard errors of run.",
    );
  return Array.from({ length: repeat }, (_, set) => set);
}

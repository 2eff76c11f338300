import { doJobs } from "../jobs/job-list.js";
import { JobContext, type JobInput, type JobKind, type JobOutput } from "../jobs/kinds.js";
import { refuse } from "../model/faults.js";
import type { LoadedModel } from "./load.js";

/** Does a list of independent jobs for a loaded model: on a queue if one is named, and otherwise on threads. */
export async function runJobs<K extends JobKind>(
  loaded: LoadedModel,
  kind: K,
  inputs: JobInput<K>[],
): Promise<JobOutput<K>[]> {
  const { queue } = loaded.options;
  if (queue === undefined) return doJobs(new JobContext(loaded.study), kind, inputs, loaded.scanThreads);
  return (await (await import("./queued.js")).runQueued(loaded, queue, kind, inputs)) as JobOutput<K>[];
}

/** The numbers of independent sets of scenarios. The first is the model's own. */
export function setsFor({ study }: LoadedModel, repeat: number): number[] {
  if (!study.scenarios.simulator)
    refuse(
      "--repeat",
      "further sets of scenarios can only be simulated, and this model's come from a file. Use the standard errors of run.",
    );
  return Array.from({ length: repeat }, (_, set) => set);
}

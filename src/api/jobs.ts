import { fileFingerprints } from "../io/hashes.js";
import type { QueueRequest } from "../io/host.js";
import { doJobs } from "../jobs/job-list.js";
import { JobContext, type JobInput, type JobKind, type JobOutput } from "../jobs/kinds.js";
import { refuse } from "../model/faults.js";
import type { LoadedModel } from "./load.js";
import { TAIL_OPTIONS } from "./options.js";
import { optionsOf } from "./provenance.js";
import { isInMemory } from "./scenario-source.js";

function onQueue(loaded: LoadedModel, url: string, jobs: QueueRequest["jobs"]): Promise<unknown[]> {
  const { source, inputFiles } = loaded;
  const { scenarios, shared, columns, onProgress } = loaded.options;
  const { queue } = inputFiles.host;
  if (!queue) refuse("--queue", "no queue can be reached from here. Use the command line.");
  if (typeof source !== "string" || isInMemory(scenarios))
    refuse("--queue", "workers read files, so the model and its scenarios must be given by their paths.");
  const options = Object.entries(optionsOf(loaded)).filter(([key]) => Object.hasOwn(TAIL_OPTIONS, key));
  return queue({
    url,
    shared,
    model: source,
    scenarios: scenarios === undefined ? undefined : [scenarios].flat(),
    options: { ...Object.fromEntries(options), columns },
    inputs: () => fileFingerprints(inputFiles),
    jobs,
    progress: onProgress,
  });
}

/** Does a list of independent jobs for a loaded model: on a queue if one is named, and otherwise on threads. */
export async function runJobs<K extends JobKind>(
  loaded: LoadedModel,
  kind: K,
  inputs: JobInput<K>[],
): Promise<JobOutput<K>[]> {
  const { queue } = loaded.options;
  if (queue === undefined) return doJobs(new JobContext(loaded.study), kind, inputs, loaded.scanThreads);
  return (await onQueue(
    loaded,
    queue,
    inputs.map((input) => ({ kind, input })),
  )) as JobOutput<K>[];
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

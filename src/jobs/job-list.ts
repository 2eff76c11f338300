import type { Worker } from "node:worker_threads";
import type { Progress } from "../io/input-files.js";
import { sharedCounter } from "../numerics/shared-memory.js";
import { doJob, type JobContext, type JobInput, type JobKind, type JobOutput, type Shared } from "./kinds.js";
import { type PortableStudy, portable, type StoredColumns } from "./portable.js";
import { workOf } from "./scan-threads.js";
import { nextMessage, startThread, threadCount } from "./threads.js";

export interface JobOrder {
  study: PortableStudy;
  shared: Shared;
  kind: JobKind;
  inputs: unknown[];
  turn: Int32Array;
}

export interface JobThreads {
  columns: StoredColumns;
  threads?: number;
  progress?: Progress;
}

/** The work that must be left, in milliseconds, for threads to be worth starting unasked. */
const WORTH_THREADS = 400;

/** The same in node values, to judge by before any job is done. */
const HEAVY_WORK = 300e6;

/** Does independent jobs on this thread and, once they prove long enough, on the other cores too. Outputs keep their order. */
export async function doJobs<K extends JobKind>(
  jobContext: JobContext,
  kind: K,
  inputs: JobInput<K>[],
  { columns, threads, progress }: JobThreads,
): Promise<JobOutput<K>[]> {
  const study = portable(jobContext.study, columns);
  const turn = sharedCounter();
  const outputs = new Map<number, JobOutput<K>>();
  const helpers: { thread: Worker; done: Promise<Map<number, JobOutput<K>>> }[] = [];
  const isHeavy = workOf(jobContext.study) * inputs.length > HEAVY_WORK;
  const start = performance.now();
  try {
    for (let i = Atomics.add(turn, 0, 1); i < inputs.length; i = Atomics.add(turn, 0, 1)) {
      const isLong =
        threads !== undefined ||
        isHeavy ||
        (i > 0 && ((performance.now() - start) / i) * (inputs.length - i - 1) > WORTH_THREADS);
      while (study && isLong && helpers.length < Math.min(threadCount(threads), inputs.length - i) - 1) {
        const thread = startThread("job-thread.js");
        thread.postMessage({ study, shared: jobContext.shared, kind, inputs, turn } satisfies JobOrder);
        helpers.push({
          thread: thread.on("error", () => {}),
          done: nextMessage<typeof outputs>(thread).catch(() => new Map()),
        });
      }
      progress?.("Working through the jobs", i / inputs.length);
      outputs.set(i, doJob(jobContext, kind, inputs[i]));
    }
    for (const { done } of helpers) for (const [i, output] of await done) outputs.set(i, output);
    return inputs.map((input, i) => outputs.get(i) ?? doJob(jobContext, kind, input));
  } finally {
    await Promise.all(helpers.map(({ thread }) => thread.terminate()));
  }
}

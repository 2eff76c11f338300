import type { Progress, Thread, Threads } from "../io/host.js";
import { sharedCounter } from "../numerics/shared-memory.js";
import type { JobOrder } from "./job-order.js";
import { doJob, type JobContext, type JobInput, type JobKind, type JobOutput } from "./kinds.js";
import { portable, type StoredColumns } from "./portable.js";
import { workOf } from "./scan-threads.js";

/** The threads that may help, and the model's columns as they can read them. */
export interface JobThreads {
  columns: StoredColumns;
  threads?: Threads;
  /** The number of threads that the user asked for. */
  asked?: number;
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
  { columns, threads, asked, progress }: JobThreads,
): Promise<JobOutput<K>[]> {
  const study = portable(jobContext.study, columns);
  const turn = sharedCounter();
  const outputs = new Map<number, JobOutput<K>>();
  const helpers: { thread: Thread; done: Promise<Map<number, JobOutput<K>>> }[] = [];
  const isHeavy = workOf(jobContext.study) * inputs.length > HEAVY_WORK;
  const start = performance.now();
  try {
    for (let i = Atomics.add(turn, 0, 1); i < inputs.length; i = Atomics.add(turn, 0, 1)) {
      const isLong =
        asked !== undefined ||
        isHeavy ||
        (i > 0 && ((performance.now() - start) / i) * (inputs.length - i - 1) > WORTH_THREADS);
      while (
        threads &&
        study &&
        isLong &&
        helpers.length < Math.min(asked ?? threads.usualCount, inputs.length - i) - 1
      ) {
        const thread = threads.start("job");
        const order: JobOrder = { study, kind, inputs, turn };
        helpers.push({ thread, done: thread.ask<typeof outputs>(order).catch(() => new Map()) });
      }
      progress?.("Working through the jobs", i / inputs.length);
      outputs.set(i, doJob(jobContext, kind, inputs[i]));
    }
    for (const { done } of helpers) for (const [i, output] of await done) outputs.set(i, output);
    return inputs.map((input, i) => outputs.get(i) ?? doJob(jobContext, kind, input));
  } finally {
    await Promise.all(helpers.map(({ thread }) => thread.stop()));
  }
}

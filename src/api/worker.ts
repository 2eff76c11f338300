import { addressOf } from "../jobs/queue/connection.js";
import { sharedFolder } from "../jobs/queue/order.js";
import { takeJobs } from "../jobs/queue/worker.js";
import { refuse } from "../model/faults.js";
import { checkOptions, MODEL_OPTIONS, type ModelOptions, QUEUE_OPTIONS, type QueueOptions } from "./options.js";

/** Resolves once the worker is taking jobs, which it does until the process ends. */
export function startWorker(
  options: QueueOptions & Pick<ModelOptions, "threads">,
  log: (line: string) => void,
): Promise<void> {
  const { queue, shared, threads } = checkOptions(options, {
    ...QUEUE_OPTIONS,
    threads: MODEL_OPTIONS.threads,
    onProgress: MODEL_OPTIONS.onProgress,
  });
  if (!queue) refuse("--queue", "a worker needs a queue, as in --queue redis://localhost:6379.");
  return takeJobs(addressOf(queue), sharedFolder(shared), threads, log);
}

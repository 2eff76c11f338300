import { SHARE_ENV, Worker } from "node:worker_threads";
import type { OpenOptions } from "../api/options.js";
import type { KeptTable } from "../io/scenarios/kept-tables.js";
import type { StartThread } from "../workbench/heavy-threads.js";

/** What a thread is started with: the model that it reads for itself. */
export interface HeavyStart {
  path: string;
  options: OpenOptions;
  /** Those that are decoded already. Their values lie in shared memory, and are not copied. */
  tables: Map<string, KeptTable>;
  /** The earlier model of a comparison. */
  previous?: string;
}

/** Node's threads on an entry, for `HeavyThreads`. */
export function heavyWorker(entry: string, start: () => HeavyStart): StartThread {
  return ({ onReply, onEnd }) => {
    const worker = new Worker(entry, { workerData: start(), execArgv: [], env: SHARE_ENV });
    worker
      .on("message", onReply)
      .on("error", (error) => onEnd(error.message))
      .on("exit", () => onEnd("its thread ended."))
      .unref();
    return { post: (order) => worker.postMessage(order), stop: () => void worker.terminate() };
  };
}

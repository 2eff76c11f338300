import { availableParallelism } from "node:os";
import { type ResourceLimits, SHARE_ENV, Worker } from "node:worker_threads";
import type { Thread, Threads } from "../io/host.js";
import { distPath } from "./dist.js";

/** Beyond this, a pass is bound by memory and each thread only adds its buffers. */
const MOST_BY_DEFAULT = 8;
const ENTRIES = { scan: "./scan-thread.js", job: "./job-thread.js", hash: "./hash-thread.js" };

/** A pass makes few objects, and a growing space for them is fresh memory, which is slow to touch. */
const SMALL_NURSERY: ResourceLimits = { maxYoungGenerationSizeMb: 3 };

class WorkerThread implements Thread {
  hasFailed = false;
  private readonly worker: Worker;

  constructor(entry: string, resourceLimits?: ResourceLimits) {
    // The parent's own flags, such as --eval or --input-type, do not apply to a file.
    this.worker = new Worker(distPath("thread.cjs"), {
      workerData: entry,
      execArgv: [],
      stdout: true,
      stderr: true,
      env: SHARE_ENV,
      resourceLimits,
    });
    this.worker.on("error", () => {
      this.hasFailed = true;
    });
  }

  ask<Reply>(order: unknown): Promise<Reply> {
    const { worker } = this;
    worker.postMessage(order);
    return new Promise((resolve, reject) => {
      const ended = (): void => reject(new Error("A thread ended before its work was done. Try --threads 1."));
      worker
        .once("error", reject)
        .once("exit", ended)
        .once("message", (reply: Reply) => {
          worker.off("error", reject).off("exit", ended);
          resolve(reply);
        });
    });
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}

/** Node's worker threads, each on a module of the packed program. */
export const WORKER_THREADS: Threads = {
  usualCount: Math.min(availableParallelism(), MOST_BY_DEFAULT),
  start: (role) => new WorkerThread(ENTRIES[role], role === "job" ? undefined : SMALL_NURSERY),
};

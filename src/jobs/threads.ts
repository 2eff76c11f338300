import { availableParallelism } from "node:os";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { distPath } from "../io/dist.js";

/** Beyond this, a pass is bound by memory and each thread only adds its buffers. */
const MOST_BY_DEFAULT = 8;

export function threadCount(asked: number | undefined): number {
  return asked ?? Math.min(availableParallelism(), MOST_BY_DEFAULT);
}

/** Starts one of the thread entries in dist/. */
export function startThread(entry: string): Worker {
  // The parent's own flags, such as --eval or --input-type, do not apply to a file.
  return new Worker(distPath(entry), {
    execArgv: [],
    stdout: true,
    stderr: true,
    env: SHARE_ENV,
  });
}

/** The next message of a thread. Rejects if the thread fails or ends first. */
export function nextMessage<T>(thread: Worker): Promise<T> {
  return new Promise((resolve, reject) => {
    const ended = (): void => reject(new Error("A thread ended before its work was done. Try --threads 1."));
    thread
      .once("error", reject)
      .once("exit", ended)
      .once("message", (message: T) => {
        thread.off("error", reject).off("exit", ended);
        resolve(message);
      });
  });
}

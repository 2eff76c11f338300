import { Worker } from "bullmq";
import { distPath } from "../dist.js";
import { WORKER_THREADS } from "../threads.js";
import { addressOf, connect, QUEUE, unreachable } from "./connection.js";
import { sharedFolder } from "./order.js";

/** A job whose worker has been silent for this long goes to another. */
const LOCK_MS = 6000;

/** Takes jobs until the process ends. Each runs on a thread of its own, which leaves this one free to renew its lock. */
export async function takeJobs(
  url: string,
  shared: string | undefined,
  threads: number | undefined,
  log: (line: string) => void,
): Promise<void> {
  const address = addressOf(url);
  const folder = sharedFolder(shared);
  (await connect(address)).disconnect();
  const concurrency = threads ?? WORKER_THREADS.usualCount;
  const worker = new Worker(QUEUE, distPath("queue-thread.js"), {
    connection: { ...address.options, maxRetriesPerRequest: null },
    concurrency,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 3,
    maxStalledCount: 5,
    useWorkerThreads: true,
    workerThreadsOptions: { workerData: folder, execArgv: [] },
  });
  let lastError = "";
  worker.on("error", (error) => {
    const { message } = unreachable(address, error);
    if (message !== lastError) log(`${message} This worker keeps trying.`);
    lastError = message;
  });
  worker.on("completed", ({ id }) => log(`Done: job ${id?.slice(0, 12)}`));
  worker.on("failed", (job, { message }) => log(`Not done: job ${job?.id?.slice(0, 12)}: ${message}`));
  await worker.waitUntilReady();
  log(`Taking jobs from ${address.shown}, ${concurrency} at a time, with inputs from ${folder}. Ctrl-C stops.`);
}

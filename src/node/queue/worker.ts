import { setTimeout as pause } from "node:timers/promises";
import { Worker } from "bullmq";
import { Redis } from "ioredis";
import { distPath } from "../dist.js";
import { WORKER_THREADS } from "../threads.js";
import { addressOf, connect, QUEUE, redisFailure } from "./connection.js";
import { expireJob } from "./expiry.js";
import { sharedFolder } from "./order.js";

/** A job whose worker has been silent for this long goes to another. */
const LOCK_MS = 6000;
/** A worker that has lost Redis tries this often, and for this long each time: it is back before a sender gives up. */
const RETRY_MS = 500;
const CONNECT_MS = 4000;

/** BullMQ asks again at once when Redis refuses to hand out a job, which would keep a core and Redis busy. */
class PatientWorker extends Worker {
  protected override moveToActive(token: string, name?: string): ReturnType<Worker["moveToActive"]> {
    return super.moveToActive(token, name).catch(async (error) => {
      await pause(RETRY_MS);
      throw error;
    });
  }
}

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
  const connection = {
    ...address.options,
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_MS,
    retryStrategy: () => RETRY_MS,
  };
  const worker = new PatientWorker(QUEUE, distPath("queue-thread.js"), {
    connection,
    runRetryDelay: RETRY_MS,
    concurrency,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 3,
    maxStalledCount: 5,
    useWorkerThreads: true,
    workerThreadsOptions: { workerData: folder, execArgv: [] },
  });
  const reported = new Set<string>();
  const report = (error: unknown): void => {
    const { message } = redisFailure(address, error);
    if (!reported.has(message)) log(`${message} This worker keeps trying.`);
    reported.add(message);
  };
  const redis = new Redis(connection).on("error", report);
  const expire = async (id?: string): Promise<void> => {
    if (id) await expireJob(redis, worker, id).catch(report);
  };
  worker.on("error", report);
  // The day is set at the start too, in case this process is killed just as the job ends.
  worker.on("active", ({ id }) => expire(id));
  worker.on("completed", async ({ id }) => {
    reported.clear();
    await expire(id);
    log(`Done: job ${id?.slice(0, 12)}`);
  });
  worker.on("failed", async (job, { message }) => {
    await expire(job?.id);
    log(`Not done: job ${job?.id?.slice(0, 12)}: ${message}`);
  });
  await worker.waitUntilReady();
  log(`Taking jobs from ${address.shown}, ${concurrency} at a time, with inputs from ${folder}. Ctrl-C stops.`);
}

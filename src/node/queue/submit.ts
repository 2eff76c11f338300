import { createHash } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Progress, QueueRequest } from "../../io/host.js";
import { plainJsonText } from "../../io/model/plain.js";
import { InputError, refuse } from "../../model/faults.js";
import { type Address, addressOf, checkWritable, connect, QUEUE, redisFailure } from "./connection.js";
import { KEPT_SECONDS } from "./expiry.js";
import { orderOf, type QueuedJob, REFUSED } from "./order.js";

const POLL_MS = 100;
const NO_WORKER_MS = 8000;
const WITHDRAWAL_MS = 3000;
/** The jobs that are added, or asked after, at a time. */
const BATCH = 200;
const KEPT = { age: KEPT_SECONDS };

class Stopped extends Error {}

async function inBatches<T>(items: readonly T[], work: (some: T[]) => Promise<unknown>): Promise<void> {
  for (let done = 0; done < items.length; done += BATCH) await work(items.slice(done, done + BATCH));
}

/** The database of each worker. Redis lists the clients of all its databases together, or on some hosts not at all. */
async function workersDatabases(queue: Queue, own: number): Promise<number[]> {
  return [...new Set((await queue.getWorkers()).map(({ db }) => Number(db ?? own)))];
}

/** An earlier failure must not stand for this try, and nor must the entry of a job that has expired. */
async function clearEarlier(queue: Queue, redis: Redis, id: string): Promise<void> {
  const state = await queue.getJobState(id);
  if (state === "failed" || (state !== "unknown" && !(await redis.hexists(queue.toKey(id), "data"))))
    await queue.remove(id);
}

/** Takes jobs off the queue. One that a worker holds gets a moment to end, or its failure would stand for the next try. */
async function withdraw(queue: Queue, ids: readonly string[]): Promise<void> {
  const deadline = performance.now() + WITHDRAWAL_MS;
  for (let left = ids; left.length > 0 && performance.now() < deadline; await pause(POLL_MS)) {
    const held: string[] = [];
    await inBatches(left, (some) =>
      Promise.all(some.map(async (id) => (await queue.remove(id)) === 0 && held.push(id))),
    );
    left = held;
  }
}

async function collect(
  queue: Queue,
  redis: Redis,
  ids: readonly string[],
  { shown, options: { db = 0 } }: Address,
  progress?: Progress,
): Promise<Map<string, unknown>> {
  const outputs = new Map<string, unknown>();
  let lastSeen = performance.now();
  for (let left = ids; left.length > 0; left = left.filter((id) => !outputs.has(id))) {
    const before = outputs.size;
    const asked = left.slice(0, BATCH);
    for (const [i, job] of (await Promise.all(asked.map((id) => queue.getJob(id)))).entries()) {
      if (!job)
        throw new Stopped(
          `A job has gone from the queue at ${shown}: it has expired, or Redis was emptied or is short of memory. Run the command again to resume.`,
        );
      if (!job.finishedOn) continue;
      if (job.returnvalue !== null && job.returnvalue !== undefined) outputs.set(asked[i], job.returnvalue);
      else {
        await withdraw(queue, left);
        if (job.failedReason.startsWith(REFUSED))
          refuse("--queue", `a worker refuses the job: ${job.failedReason.slice(REFUSED.length)}`);
        throw new Stopped(`A job failed on a worker: ${job.failedReason}`);
      }
    }
    progress?.("Waiting for the workers", outputs.size / ids.length);
    if (outputs.size > before) {
      lastSeen = performance.now();
      continue;
    }
    // Workers that cannot store their results are still connected, so the wait would have no end.
    await checkWritable(redis);
    const databases = await workersDatabases(queue, db);
    if (databases.includes(db)) lastSeen = performance.now();
    if (performance.now() - lastSeen > NO_WORKER_MS) {
      const remedy =
        databases.length > 0
          ? `That is database ${db}, and the workers are on database ${databases.join(" and ")}. End --queue with the same number on both sides`
          : "Start groupcap worker with the same --queue";
      throw new Stopped(
        `No worker is taking jobs at ${shown}. ${remedy}, then run this command again: it resumes after the ${outputs.size} of ${ids.length} jobs that are done.`,
      );
    }
    await pause(POLL_MS);
  }
  return outputs;
}

/** Has workers do the jobs. A job's id is the hash of all that decides its output, so none is done or counted twice. */
export async function runOnQueue(request: QueueRequest): Promise<unknown[]> {
  const address = addressOf(request.url);
  const order = orderOf(request);
  const texts = request.jobs.map((job) => plainJsonText({ order, ...job } satisfies QueuedJob));
  const ids = texts.map((text) => createHash("sha256").update(text).digest("hex"));
  const distinct = new Map(ids.map((id, i) => [id, texts[i]]));
  const connection = await connect(address);
  const queue = new Queue(QUEUE, { connection }).on("error", () => {});
  try {
    await inBatches([...distinct], async (some) => {
      await Promise.all(some.map(([id]) => clearEarlier(queue, connection, id)));
      await queue.addBulk(
        some.map(([jobId, text]) => ({
          name: "job",
          data: JSON.parse(text),
          opts: { jobId, removeOnComplete: KEPT, removeOnFail: KEPT },
        })),
      );
    });
    const outputs = await collect(queue, connection, [...distinct.keys()], address, request.progress);
    return ids.map((id) => structuredClone(outputs.get(id)));
  } catch (error) {
    throw error instanceof InputError || error instanceof Stopped ? error : redisFailure(address, error);
  } finally {
    connection.disconnect();
  }
}

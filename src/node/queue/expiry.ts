import type { QueueBase } from "bullmq";
import type { Redis } from "ioredis";

/** How long a finished job is kept, so that a study that was interrupted need not do it again. */
export const KEPT_SECONDS = 24 * 3600;

/**
 * Has Redis itself drop a job a day from now: BullMQ drops old jobs only when a later one ends. The log of events
 * repeats every result and nothing reads it, so it is emptied.
 */
export async function expireJob(redis: Redis, queue: Pick<QueueBase, "toKey">, id: string): Promise<void> {
  await Promise.all([
    ...[id, "completed", "failed", "events"].map((name) => redis.expire(queue.toKey(name), KEPT_SECONDS)),
    redis.xtrim(queue.toKey("events"), "MAXLEN", 0),
  ]);
}

// The entry of a thread that helps with passes over the scenarios.

import { parentPort } from "node:worker_threads";
import { scanBlocks } from "../engine/scan.js";
import { withScratch } from "../numerics/scratch.js";
import { arrived } from "./portable.js";
import type { ScanOrder, ScanReply } from "./scan-threads.js";

parentPort?.on("message", async ({ study, task }: ScanOrder) => {
  let reply: ScanReply;
  try {
    const { group, scenarios } = await arrived(study);
    // The candidates stay in this thread's shared memory, which nothing touches until the next order.
    reply = { part: withScratch(() => scanBlocks(group, scenarios, task)) };
  } catch (error) {
    Atomics.store(task.turn, 0, task.blocks);
    reply = { failure: String(error) };
  }
  const arrays = "part" in reply ? [...reply.part.saved.values()] : [];
  parentPort?.postMessage(
    reply,
    arrays.map(({ values }) => values.buffer as ArrayBuffer),
  );
});

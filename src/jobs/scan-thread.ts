// The entry of a thread that helps with passes over the scenarios.
import { parentPort } from "node:worker_threads";
import { scanBlocks } from "../engine/scan.js";
import { columnOf } from "../io/column-store.js";
import type { ScanOrder, ScanReply } from "./scan-team.js";

parentPort?.on("message", async ({ group, count, columns, plan, task }: ScanOrder) => {
  let reply: ScanReply;
  try {
    const simulator = plan && new (await import("../scenarios/simulation/generator.js")).Generator(group.model, plan);
    reply = {
      part: scanBlocks(group, { count, simulator, columns: columns.map((column) => column && columnOf(column)) }, task),
    };
  } catch (error) {
    Atomics.store(task.turn, 0, task.blocks);
    reply = { failure: String(error) };
  }
  const arrays = "part" in reply ? [...reply.part.candidates.slice(0, 1), ...reply.part.saved.values()] : [];
  parentPort?.postMessage(
    reply,
    arrays.map(({ values }) => values.buffer as ArrayBuffer),
  );
});

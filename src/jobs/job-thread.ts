// The entry of a thread that takes jobs from a list until none is left.
import { parentPort } from "node:worker_threads";
import type { JobOrder } from "./job-list.js";
import { doJob, JobContext } from "./kinds.js";
import { arrived } from "./portable.js";

parentPort?.once("message", async ({ study, shared, kind, inputs, turn }: JobOrder) => {
  const outputs = new Map<number, unknown>();
  try {
    const jobContext = new JobContext(await arrived(study), shared);
    for (let i = Atomics.add(turn, 0, 1); i < inputs.length; i = Atomics.add(turn, 0, 1))
      outputs.set(i, doJob(jobContext, kind, inputs[i] as never));
  } finally {
    // The calling thread does again whatever is missing, and so meets any fault itself.
    const columns = [...outputs.values()].flat().filter((value) => value instanceof Float64Array);
    parentPort?.postMessage(
      outputs,
      columns.map(({ buffer }) => buffer as ArrayBuffer),
    );
  }
});

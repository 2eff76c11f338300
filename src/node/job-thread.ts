// The entry of a thread that takes jobs from a list until none is left.
import { parentPort } from "node:worker_threads";
import { jobsOnThread } from "../jobs/job-order.js";
import { DescriptorSource } from "./disk-file.js";

parentPort?.on("message", async (order) => {
  const { reply, transfer } = await jobsOnThread(order, DescriptorSource.arrived);
  parentPort?.postMessage(reply, transfer);
});

// The entry of a thread that helps with passes over the scenarios.
import { parentPort } from "node:worker_threads";
import { scanOnThread } from "../jobs/scan-order.js";
import { DescriptorSource } from "./disk-file.js";

parentPort?.on("message", async (order) => {
  const { reply, transfer } = await scanOnThread(order, DescriptorSource.arrived);
  parentPort?.postMessage(reply, transfer);
});

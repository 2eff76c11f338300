// The entry of a thread that answers the workbench's slow questions, on a copy of the model that it reads itself.
import { parentPort, workerData } from "node:worker_threads";
import { NODE_HOST } from "../node/host.js";
import { answerOrder, asReply } from "../workbench/orders.js";
import type { Order } from "../workbench/protocol.js";
import type { HeavyStart } from "./heavy-worker.js";
import { watchedModel } from "./watched-model.js";

const { path, options, tables, previous } = workerData as HeavyStart;
const model = watchedModel(path, options, "heavy", (key) => tables.get(key));
const earlier = previous === undefined ? undefined : { path: previous, host: NODE_HOST };

parentPort?.on("message", async (order: Order) =>
  parentPort?.postMessage(await asReply(answerOrder(model, order, earlier))),
);

// The entry of a thread that answers the workbench's slow questions, on a copy of the model that it reads itself.
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../model/faults.js";
import { LiveGroup } from "../whatif/live.js";
import { answerQuestion } from "./answers.js";
import type { HeavyOrder, HeavyReply, HeavyStart } from "./heavy-threads.js";
import { WatchedModel } from "./watched-model.js";

const { path, options } = workerData as HeavyStart;
// The passes that make a slider quick would be paid again after every cancellation, so they are left out.
const model = new WatchedModel(path, options, ({ study }, memory) => new LiveGroup(study, memory));

parentPort?.on("message", async ({ route, asked }: HeavyOrder) => {
  const reply = await model
    .use((ready) => answerQuestion(ready, route, asked))
    .then(
      (answer): HeavyReply => ({ answer }),
      (error: Error): HeavyReply =>
        error instanceof InputError ? { faults: error.faults } : { failure: error.message },
    );
  parentPort?.postMessage(reply);
});

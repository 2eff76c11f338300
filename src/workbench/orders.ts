import { type Fault, InputError } from "../model/faults.js";
import { answerQuestion } from "./answers.js";
import type { OpenModel, Previous } from "./open-model.js";
import type { Order, Reply, Routes } from "./protocol.js";
import { reasonOf } from "./reason.js";

/** An outcome as plain data for another thread. */
export function asReply(outcome: Promise<unknown>): Promise<Reply> {
  return outcome.then(
    (answer): Reply => ({ answer }),
    (error: Error): Reply =>
      error instanceof InputError ? { faults: error.faults as Fault[] } : { failure: reasonOf(error) },
  );
}

/** What a thread does with a question, on its own copy of the model. */
export function answerOrder(model: OpenModel, { route, asked, draft }: Order, previous?: Previous): Promise<unknown> {
  model.setDraft(draft);
  if (route === "text") return model.text(asked as Routes["text"]["ask"]);
  return model.use((ready) => answerQuestion({ ...ready, previous }, route, asked));
}

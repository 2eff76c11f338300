// The entry of the page's workers: the engine, behind the protocol of groupcap serve.
import { checkQuestion } from "../workbench/answers.js";
import { OpenModel } from "../workbench/open-model.js";
import { answerOrder, asReply } from "../workbench/orders.js";
import { Readings } from "./guide/reading/readings.js";
import { setUp } from "./guide/reading/set-up.js";
import { browserHost } from "./host.js";
import type { FromWorker, Opening, ToWorker } from "./messages.js";

const send = (message: FromWorker): void => postMessage(message);

/** What the guided set-up has read, until a model is. */
let readings: Readings;

function modelOf({ files, ...place }: Opening): OpenModel {
  const host = browserHost(files);
  const onProgress = (task: string, share: number): void => send({ task, share });
  readings = new Readings(host, onProgress);
  return new OpenModel({ ...place, options: { onProgress }, watch: () => ({ host, hasChanged: () => false }) });
}

async function answerTo(model: OpenModel, message: Exclude<ToWorker, { open: Opening }>): Promise<unknown> {
  if ("survey" in message) return setUp(message.survey, readings);
  readings.forget();
  if ("state" in message) {
    model.setDraft(message.state.draft);
    return JSON.stringify(await model.state());
  }
  const { route, asked, previous } = message.order;
  const old = previous && { path: previous.path, host: browserHost(previous.files) };
  const answer = await answerOrder(model, { ...message.order, asked: checkQuestion(route, asked) }, old);
  return route === "download" ? answer : JSON.stringify(answer);
}

let model: OpenModel;
let replied: Promise<void> = Promise.resolve();
addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if ("open" in data) model = modelOf(data.open);
  else replied = replied.then(async () => send({ reply: await asReply(answerTo(model, data)) }));
});

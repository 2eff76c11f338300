// The entry of the page's workers: the engine, behind the protocol of groupcap serve.
import type { Host } from "../io/host.js";
import { checkQuestion } from "../workbench/answers.js";
import { OpenModel } from "../workbench/open-model.js";
import { answerOrder, asReply } from "../workbench/orders.js";
import type { Reply } from "../workbench/protocol.js";
import { reasonOf } from "../workbench/reason.js";
import { Readings } from "./guide/reading/readings.js";
import { browserHost } from "./host.js";
import { borrowThrough, lendThrough } from "./lending.js";
import type { Asking, Checksums, FromWorker, Opening, ToWorker } from "./messages.js";
import { throttled } from "./progress.js";
import { keepSolver } from "./solver.js";

const send = (message: FromWorker): void => postMessage(message);
const progress = throttled((task, share) => send({ task, share }));
const checksums: Checksums = new Map();
/** How many of them the page knows. */
let told = 0;
const IS_CHROMIUM = navigator.userAgent.includes("Chrome/");

function sendReply(reply: Reply): void {
  if (checksums.size > told) send({ checksums });
  told = checksums.size;
  send({ reply });
}

let host: Host;
/** What the guided set-up has read, until a model is. */
let readings: Readings | undefined;

function modelOf({ files, ...place }: Opening, lender?: MessagePort): OpenModel {
  checksums.clear();
  host = browserHost(files, IS_CHROMIUM ? undefined : checksums);
  return new OpenModel({
    ...place,
    options: {},
    progress,
    borrow: lender && ((key) => borrowThrough(lender, key, (share) => progress("Copying the scenarios", share))),
    watch: () => ({ host, hasChanged: () => false }),
  });
}

async function answerTo(model: OpenModel, message: Asking): Promise<unknown> {
  if ("survey" in message) {
    readings ??= new Readings(host, progress);
    return (await import("./guide/reading/set-up.js")).setUp(message.survey, readings);
  }
  readings?.forget();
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
  if ("open" in data) model = modelOf(data.open, data.lender);
  else if ("solver" in data) keepSolver(data.solver);
  else if ("checksums" in data) for (const [block, crc] of data.checksums) checksums.set(block, crc);
  else if ("borrower" in data) lendThrough(data.borrower, () => replied.then(() => model.tablesInMemory));
  else
    replied = replied
      .then(async () => sendReply(await asReply(answerTo(model, data))))
      .catch((error) => send({ reply: { failure: reasonOf(error) } }));
});
send({ hasStarted: true });

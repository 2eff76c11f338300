// The engine inside the single file, asked as the page asks it, but without a screen in between.
import { choose, headline, openPage } from "./page.js";

/** In the page: notes the worker that the page opens its model on. */
function watchWorkers() {
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message.open?.role === "light") globalThis.engine = this;
    postMessage.call(this, message, ...rest);
  };
}

/** In the page: gives that worker other files, if any, and then a message to reply to. Bytes go as base64. */
function tell([opening, message]) {
  const { engine } = globalThis;
  if (opening) {
    const files = Object.entries(opening.files).map(([path, text]) => [path, new Blob([Uint8Array.fromBase64(text)])]);
    engine.postMessage({ open: { ...opening, files: new Map(files), key: "test", role: "light" } });
  }
  return new Promise((settle) => {
    engine.onmessage = ({ data: { reply } }) =>
      reply && settle(JSON.stringify(reply.answer instanceof Uint8Array ? { answer: reply.answer.toBase64() } : reply));
    engine.postMessage(message);
  });
}

/** The page's own worker, under the page's policy. `paths` are those of a small model that starts it. */
export async function engineIn(browser, paths) {
  const { page, complaints } = await openPage(browser);
  await page.evaluate(watchWorkers);
  await choose(page, paths);
  await headline(page);
  await page.waitForFunction(() => !document.querySelector(".activity, .stale"));
  const answerTo = async (opening, message) => {
    const { answer, faults, failure } = JSON.parse(await page.evaluate(tell, [opening, message]));
    if (answer === undefined) throw new Error(failure ?? JSON.stringify(faults));
    return answer;
  };
  return {
    complaints,
    /** Gives the state of the model at a path among some files. */
    async open(files, path) {
      const texts = Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]);
      return JSON.parse(await answerTo({ files: Object.fromEntries(texts), path }, { state: {} }));
    },
    /** Gives the text of an answer. */
    ask: (route, more) => answerTo(undefined, { order: { route, asked: { set: {}, method: "smoothed", ...more } } }),
  };
}

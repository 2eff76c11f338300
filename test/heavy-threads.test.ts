import { afterAll, expect, it } from "vitest";
import { appFor } from "../src/server/app.js";
import { heavyWorker } from "../src/server/heavy-worker.js";
import { watchedModel } from "../src/server/watched-model.js";
import { HeavyThreads } from "../src/workbench/heavy-threads.js";
import { folderWith } from "./support/harness.js";

// In place of the real thread stands one that never finishes "endless", so that no test depends on a speed.
const at = folderWith({
  "thread.mjs": `
    import { parentPort, threadId } from "node:worker_threads";
    parentPort.on("message", ({ asked: { name } }) => {
      while (name === "endless");
      if (name === "crash") throw new Error("no memory");
      parentPort.postMessage({ answer: { name, threadId } });
    });`,
});
const model = watchedModel("examples/four-lines.yaml", {});
afterAll(() => model.close());

function site() {
  const heavy = new HeavyThreads(heavyWorker(at("thread.mjs"), () => ({})));
  const app = appFor({ model, heavy, token: "t", script: "", port: () => 1 });
  return (route, more, signal) => {
    const body = JSON.stringify({ set: {}, method: "smoothed", ...more });
    const headers = { host: "localhost:1", "content-length": String(body.length) };
    return app.request(`/api/${route}?token=t`, { method: "POST", headers, body, signal });
  };
}

it("the headline is answered beside a view that never ends, and a newer question cancels that view", async () => {
  const ask = site();
  const endless = ask("topic", { name: "endless", lane: "view" });
  expect((await ask("run")).status).toBe(200);
  const newer = await ask("topic", { name: "plan", lane: "view" });
  expect([(await endless).status, (await newer.json()).name]).toEqual([204, "plan"]);
});

it("a request that is closed frees its thread, or its place in the queue", async () => {
  const ask = site();
  const page = new AbortController();
  const endless = [1, 2, 3].map(() => ask("topic", { name: "endless" }, page.signal));
  const waiting = ask("topic", { name: "plan" });
  await ask("run");
  page.abort();
  expect((await Promise.all([...endless, waiting])).map(({ status }) => status)).toEqual([204, 204, 204, 200]);
});

it("a thread that has finished is used again, and one that has failed is replaced", async () => {
  const ask = site();
  const threadId = async () => (await (await ask("topic", { name: "plan" })).json()).threadId;
  const first = await threadId();
  expect(await threadId()).toBe(first);
  expect(await (await ask("topic", { name: "crash" })).text()).toBe("The calculation stopped: no memory");
  expect(await threadId()).toBeGreaterThan(first);
});

it("drops the waiting requests of a lane that a newer one has overtaken", async () => {
  const ask = site();
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  void model.use(() => held);
  const answers = [1, 2, 3].map(() => ask("run", { lane: "slider" }));
  await ask("topic", { name: "plan" });
  release();
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([204, 204, 200]);
});

import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { resolve } from "node:path";
import { createAdaptorServer } from "@hono/node-server";
import type { OpenOptions } from "../api/options.js";
import { refuse } from "../model/faults.js";
import { distPath } from "../node/dist.js";
import { HeavyThreads } from "../workbench/heavy-threads.js";
import { appFor, type Site } from "./app.js";
import { heavyWorker } from "./heavy-worker.js";
import { watchedModel } from "./watched-model.js";

/** Below the ports that systems hand out for themselves, and above those that browsers block. */
const USUAL_PORTS = { first: 20_000, count: 10_000 };

/** A browser keeps cases by port, so a model gets the same one each time. */
function usualPort(path: string): number {
  return USUAL_PORTS.first + (createHash("sha256").update(resolve(path)).digest().readUInt32BE() % USUAL_PORTS.count);
}

/** Refuses an earlier model that has faults. As in `compare`, `set` and `scenarios` are for the new one alone. */
async function comparedWith(old: string, next: string, options: OpenOptions): Promise<Site["compared"]> {
  const { set: _set, scenarios: _scenarios, ...forBoth } = options;
  const model = watchedModel(old, forBoth, "heavy");
  await model.use(() => {});
  return { paths: { old, next }, model };
}

/**
 * Starts the workbench on the loopback address, and returns the address to open. Without a port, it takes the model's
 * usual one, or else any that is free.
 */
export async function serve(path: string, options: OpenOptions, port?: number, previous?: string): Promise<string> {
  const model = watchedModel(path, options);
  await model.use(() => {});
  const compared = previous === undefined ? undefined : await comparedWith(previous, path, options);
  const heavy = new HeavyThreads(
    heavyWorker(distPath("heavy-thread.js"), () => ({
      path,
      previous,
      options: { ...options, onProgress: undefined },
      tables: model.tablesInMemory,
    })),
  );
  const token = randomBytes(24).toString("base64url");
  const script = readFileSync(distPath("workbench.js"), "utf8");
  const listening = (): number => (server.address() as AddressInfo).port;
  const server = createAdaptorServer({
    fetch: appFor({ model, compared, heavy, token, script, port: listening }).fetch,
  });
  const listen = (on: number): Promise<unknown> => once(server.listen(on, "127.0.0.1"), "listening");
  try {
    await (port === undefined ? listen(usualPort(path)).catch(() => listen(0)) : listen(port));
  } catch (error) {
    await model.close();
    await compared?.model.close();
    const { code } = error as NodeJS.ErrnoException;
    refuse(
      "--port",
      `port ${port ?? 0} ${code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`}. Choose another, or leave --port out.`,
    );
  }
  return `http://127.0.0.1:${listening()}/?token=${token}`;
}

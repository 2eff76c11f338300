import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import type { OpenOptions } from "../api/options.js";
import { refuse } from "../model/faults.js";
import { distPath } from "../node/dist.js";
import { appFor } from "./app.js";
import { WatchedModel } from "./watched-model.js";

/** Starts the workbench on the loopback address, and returns the address to open. Without a port, any free one is taken. */
export async function serve(path: string, options: OpenOptions, port = 0): Promise<string> {
  const model = new WatchedModel(path, options);
  await model.use(() => {});
  const token = randomBytes(24).toString("base64url");
  const script = readFileSync(distPath("workbench.js"), "utf8");
  const listening = (): number => (server.address() as AddressInfo).port;
  const server = createAdaptorServer({ fetch: appFor({ model, token, script, port: listening }).fetch });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    await model.close();
    const { code } = error as NodeJS.ErrnoException;
    refuse(
      "--port",
      `port ${port} ${code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`}. Choose another, or leave --port out.`,
    );
  }
  return `http://127.0.0.1:${listening()}/?token=${token}`;
}

// Shared by the tests and the benchmarks.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export function onPath(...names) {
  return names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
}

export const CHROMIUM = process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");

export function launch() {
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
}

/** Starts groupcap serve, and gives its address once it listens. */
export async function served(args, cli = "dist/cli.cjs") {
  const server = spawn(process.execPath, [cli, "serve", ...args], { stdio: ["ignore", "pipe", "pipe"] });
  const [first] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  if (typeof first === "number") throw new Error(`groupcap serve ended: ${server.stderr.read()}`);
  return { url: String(first).trim(), pid: server.pid, stop: () => server.kill() };
}

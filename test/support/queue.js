// Shared by the tests and the benchmarks.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { resolve } from "node:path";
import { onPath } from "./browser.js";

export const REDIS = onPath("redis-server");

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** A process, with all that it has printed so far in `text`. */
export function started(program, args, cwd) {
  const child = spawn(program, args, { cwd });
  const run = {
    child,
    text: "",
    ended: once(child, "close"),
    async until(pattern) {
      while (!pattern.test(run.text)) {
        if (child.exitCode !== null) throw new Error(`${program} ended: ${run.text}`);
        await new Promise((wake) => setTimeout(wake, 10));
      }
      return run;
    },
    kill() {
      child.kill("SIGKILL");
      return run.ended;
    },
  };
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (piece) => {
      run.text += piece;
    });
  return run;
}

export async function startRedis(password, wantedPort) {
  const port = wantedPort ?? (await freePort());
  const server = await started(REDIS, [
    "--bind",
    "127.0.0.1",
    "--port",
    port,
    "--save",
    "",
    "--requirepass",
    password,
  ]).until(/Ready to accept/);
  return { ...server, port, url: `redis://:${password}@127.0.0.1:${port}` };
}

export function startWorker(url, folder) {
  return started(process.execPath, [
    resolve("dist/cli.cjs"),
    "worker",
    "--queue",
    url,
    "--shared",
    folder,
    "--threads",
    "1",
  ]).until(/Taking jobs/);
}

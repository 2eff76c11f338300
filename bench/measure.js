import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const fixed = (value, digits = 2) => value.toFixed(digits);

export const node = (...args) => [process.execPath, "-r", resolve("bench/peak.cjs"), ...args];
export const groupcap = (...args) => node(resolve("dist/cli.cjs"), ...args);
export const python = (script, ...args) => ["python3", resolve("bench", script), ...args];

/** One whole process: its seconds, its output and, if it is Node, its peak megabytes. */
export function timed([program, ...args]) {
  const start = performance.now();
  const { status, stderr, output, error } = spawnSync(program, args, {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed: ${error ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout: output[1], megabytes: Number(output[3]) / 1024 };
}

/** Runs the commands in turn, once to warm the file cache and then `rounds` times, and gives each one's median. */
export function race(commands, rounds = 5) {
  const runs = Array.from({ length: rounds + 1 }, () => commands.map(timed)).slice(1);
  return commands.map((_, i) => ({
    seconds: median(runs.map((round) => round[i].seconds)),
    megabytes: Math.max(...runs.map((round) => round[i].megabytes)),
    stdout: runs[0][i].stdout,
  }));
}

export async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

// One study on one thread, on all threads, and on a queue with one and with two workers.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { startRedis, startWorker } from "../test/support/queue.js";
import { fixed, groupcap, timed } from "./measure.js";

export default async function bench(folder) {
  cpSync(resolve("scenarios"), join(folder, "scenarios"), { recursive: true });
  const model = join(folder, "model.yaml");
  writeFileSync(
    model,
    readFileSync("examples/factors.yaml", "utf8").replaceAll("../", "").replace("count: 20000", "count: 200000"),
  );
  const study = (...flags) => timed(groupcap("run", model, "--repeat", "48", "--format", "json", ...flags));
  const alone = study("--threads", "1");
  const report = (name, { seconds, stdout }) => {
    if (stdout !== alone.stdout) throw new Error(`The result on ${name} differs.`);
    console.log(
      `${name.padEnd(12)} ${fixed(seconds)} s, ${fixed(alone.seconds / seconds)} times as fast as one thread`,
    );
  };
  report("one thread", alone);
  report("all threads", study());
  for (const count of [1, 2]) {
    const redis = await startRedis("bench");
    const workers = await Promise.all(Array.from({ length: count }, () => startWorker(redis.url, folder)));
    try {
      report(count === 1 ? "one worker" : "two workers", study("--queue", redis.url, "--shared", folder));
    } finally {
      await Promise.all([...workers, redis].map((one) => one.kill()));
    }
  }
}

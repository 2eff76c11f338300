import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { Queue } from "bullmq";
import { afterEach, beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { allocate, run, whatif } from "../src/index.js";
import { CLI, folderWith, groupcap, isAtHand, refusal } from "./support/harness.js";
import { freePort, REDIS, started, startRedis, startWorker } from "./support/queue.js";

const PASSWORD = "s3cret-word";
const doneBy = ({ text }) => text.match(/Done: job \w+/g) ?? [];

function copyOfExamples() {
  const folder = folderWith();
  for (const name of ["examples", "hierarchies", "rules", "scenarios"]) cpSync(name, folder(name), { recursive: true });
  return folder;
}

describe("without Redis", () => {
  it("a study and a worker each say so at once, and never print the password", async () => {
    const url = `redis://user:${PASSWORD}@127.0.0.1:${await freePort()}`;
    for (const command of ["run examples/factors.yaml --repeat 2", "worker"]) {
      const { status, stderr } = groupcap(`${command} --queue ${url}`);
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/^error: Redis at redis:\/\/127.0.0.1:\d+ does not answer/),
      ]);
    }
    for (const args of [
      `worker --queu=${url}`,
      `worker --queue ${url}/x`,
      `worker --queue :${PASSWORD}@host`,
      `run ${url}`,
      `run examples/factors.yaml --queue ${url}`,
    ]) {
      const { status, stderr } = groupcap(args);
      expect([status, stderr.includes(PASSWORD)], args).toEqual([2, false]);
    }
  });
});

describe.runIf(isAtHand(REDIS, "Redis"))("on a queue", () => {
  let redis;
  beforeEach(async () => {
    redis = await startRedis(PASSWORD);
  });
  afterEach(() => redis.kill());

  async function worker(folder = ".") {
    const one = await startWorker(redis.url, folder);
    onTestFinished(() => one.kill());
    return one;
  }

  it("sweeps, cases and repeats give the local result, from a copy of the inputs", async () => {
    const one = await worker(copyOfExamples()());
    const out = folderWith();
    const studies = [
      (more) =>
        whatif("examples/composite.yaml", {
          sweep: { "LifeCo.retain": [0, 100, 100] },
          set: { "LifeCo.maxTransfer": Infinity },
          ...more,
        }),
      (more) =>
        whatif("examples/composite.yaml", {
          cases: "examples/composite-cases.yaml",
          scenarios: "scenarios/composite.csv",
          ...more,
        }),
      (more) => run("examples/factors.yaml", { repeat: 3, seed: 5, confidence: "99%", ...more }),
      (more) => allocate("examples/factors.yaml", { repeat: 2, ...more }),
    ];
    for (const study of studies)
      expect(JSON.stringify(await study({ queue: redis.url, out: out() }))).toBe(JSON.stringify(await study()));
    expect(readFileSync(out("result.json"), "utf8") + one.text).not.toContain(PASSWORD);
  });

  it("a killed worker's job is done again by the other, and counts once", async () => {
    const [first, second] = [await worker(), await worker()];
    const queued = run("examples/factors.yaml", { repeat: 60, queue: redis.url });
    await first.until(/(Done.*\n){3}/);
    await first.kill();
    expect((await queued).repeat).toEqual((await run("examples/factors.yaml", { repeat: 60 })).repeat);
    const queue = new Queue("groupcap", { connection: { host: "127.0.0.1", port: redis.port, password: PASSWORD } });
    const jobs = await queue.getCompleted();
    await queue.close();
    expect([
      jobs.length,
      jobs.filter(({ attemptsStarted }) => attemptsStarted > 1).length,
      doneBy(second).length > 0,
    ]).toEqual([60, 1, true]);
  });

  it("an interrupted study resumes, and no worker is a message rather than a hang", async () => {
    const args = [CLI, "run", "examples/factors.yaml", "--repeat", "30", "--queue", redis.url];
    const alone = started(process.execPath, args);
    expect([(await alone.ended)[0], alone.text]).toEqual([1, expect.stringContaining("No worker is taking jobs")]);
    const one = await worker();
    const interrupted = started(process.execPath, args);
    await one.until(/(Done.*\n){5}/);
    await interrupted.kill();
    expect((await started(process.execPath, args).ended)[0]).toBe(0);
    await one.until(/(Done.*\n){30}/);
    expect(doneBy(one).length).toBe(30);
  });

  it("a worker refuses other inputs, another version and any file outside its folder", async () => {
    const theirs = copyOfExamples();
    await worker(theirs());
    const sweep = { "LifeCo.retain": [0, 1] };
    const refused = (model, more) => refusal(whatif(model, { sweep, queue: redis.url, ...more }));
    writeFileSync(theirs("rules/composite.yaml"), "nodes: {LifeCo: {retain: 1}}");
    expect(await refused("examples/composite.yaml")).toMatch(/rules\/composite.yaml: the worker's copy differs/);
    cpSync("rules/composite.yaml", theirs("rules/composite.yaml"));
    expect((await whatif("examples/composite.yaml", { sweep, queue: redis.url })).points.length).toBe(2);
    expect(await refused("examples/composite.yaml", { shared: theirs() })).toContain("outside the shared folder");
    const outside = folderWith({ "s.csv": readFileSync("scenarios/composite.csv") })("s.csv");
    symlinkSync(outside, theirs("link.csv"));
    for (const path of [outside, "../link.csv"]) {
      writeFileSync(
        theirs("examples/other.yaml"),
        readFileSync("examples/composite.yaml", "utf8").replace("../scenarios/composite.csv", path),
      );
      expect(await refused(theirs("examples/other.yaml"), { shared: theirs() })).toMatch(
        /a worker refuses.*outside the shared folder/,
      );
    }
    const queue = new Queue("groupcap", { connection: { host: "127.0.0.1", port: redis.port, password: PASSWORD } });
    const { id } = await queue.add("job", { order: { version: "0.0.0" } });
    await expect
      .poll(async () => (await queue.getJob(id)).failedReason, { timeout: 10_000 })
      .toContain("Install the same version");
    await queue.close();
  });

  it("a wrong password, and Redis going away midway, each end with a message", async () => {
    expect(groupcap(`worker --queue ${redis.url.replace(PASSWORD, "wrong")}`).stderr).toContain("refuses the password");
    const one = await worker();
    const study = started(process.execPath, [
      CLI,
      "run",
      "examples/factors.yaml",
      "--repeat",
      "200",
      "--queue",
      redis.url,
    ]);
    await one.until(/Done/);
    await redis.kill();
    expect([(await study.ended)[0], study.text]).toEqual([
      1,
      expect.stringMatching(/^error: Redis at \S+ does not answer[^\n]*\n$/),
    ]);
  });
});

// What the queue says when Redis is there but all is not well, and what it leaves behind.
import { Redis } from "ioredis";
import { describe, expect, it, onTestFinished } from "vitest";
import { run } from "../src/index.js";
import { groupcap, isAtHand } from "./support/harness.js";
import { freePort, REDIS, startRedis, startWorker } from "./support/queue.js";

const DAY = 24 * 3600;
const study = (queue, repeat = 2) => run("examples/factors.yaml", { repeat, queue });

async function server(port) {
  const redis = await startRedis("word", port);
  const client = new Redis(redis.url, { retryStrategy: () => null }).on("error", () => {});
  onTestFinished(() => redis.kill());
  return { ...redis, client };
}

async function worker(url) {
  const one = await startWorker(url, ".");
  onTestFinished(() => one.kill());
  return one;
}

describe.runIf(isAtHand(REDIS, "Redis"))("the queue", () => {
  it("says when the only workers are on another database", async () => {
    const { url } = await server();
    await worker(`${url}/3`);
    await expect(study(url)).rejects.toThrow("That is database 0, and the workers are on database 3");
    await expect(study(`${url}/99`)).rejects.toThrow("has no database of that number");
  });

  it("names a full Redis, to a study and to a worker", async () => {
    const { url, client } = await server();
    await client.config("SET", "maxmemory", 1);
    await expect(study(url)).rejects.toThrow("is full");
    expect(groupcap(`worker --queue ${url}`)).toMatchObject({ status: 1, stderr: expect.stringContaining("is full") });
  });

  it("names a Redis that turns read-only midway, and its worker goes on afterwards", async () => {
    const { url, client } = await server();
    const one = await worker(url);
    const stopped = expect(study(url, 20)).rejects.toThrow("is a read-only replica");
    await one.until(/Done/);
    await client.replicaof("127.0.0.1", await freePort());
    await stopped;
    await one.until(/read-only replica/);
    await client.replicaof("NO", "ONE");
    expect((await study(url)).repeat.sets).toBe(2);
  });

  it("has its worker back when Redis returns", async () => {
    const first = await server();
    const one = await worker(first.url);
    await first.kill();
    await one.until(/keeps trying/);
    expect((await study((await server(first.port)).url)).repeat.sets).toBe(2);
  });

  it("leaves every result to expire within a day, and does an expired job again", async () => {
    const { url, client } = await server();
    const one = await worker(url);
    const { repeat } = await study(url);
    await one.until(/(Done.*\n){2}/);
    const keys = (await client.keys("*")).filter((key) => !/:(meta|id|marker|stalled-check|writable)$/.test(key));
    const jobs = keys.filter((key) => /:\w{64}$/.test(key));
    expect([jobs.length, await client.xlen("bull:groupcap:events")]).toEqual([2, 0]);
    for (const key of keys) expect(Math.ceil((await client.ttl(key)) / DAY), key).toBe(1);
    // As if the day had passed.
    await client.del(...jobs);
    for (const job of jobs) await client.zadd("bull:groupcap:completed", 1, job.split(":")[2]);
    expect((await study(url)).repeat).toEqual(repeat);
  });
});

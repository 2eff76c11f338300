import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { run, solvency } from "../src/index.js";
import { served } from "./support/browser.js";
import { folderWith, groupcap } from "./support/harness.js";

let server;
beforeAll(async () => {
  server = await served(["examples/international.yaml"]);
});
afterAll(() => server.stop());

function ask(path, { body, headers, token = true } = {}) {
  const { port, searchParams } = new URL(server.url);
  return new Promise((resolve, reject) => {
    const sent = request(
      {
        host: "127.0.0.1",
        port,
        path,
        agent: false,
        method: body ? "POST" : "GET",
        headers: { ...(token && { "x-groupcap-token": searchParams.get("token") }), ...headers },
      },
      async (response) => {
        resolve({ status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() });
      },
    );
    sent
      .on("error", reject)
      .end(typeof body === "object" ? JSON.stringify({ set: {}, method: "smoothed", ...body }) : body);
  });
}

describe("the server", () => {
  it("gives an address on 127.0.0.1, and answers there", async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
    expect((await ask("/")).status).toBe(200);
  });

  it.each([
    ["no token", "/", { token: false }, 401],
    ["a wrong token", "/api/model", { headers: { "x-groupcap-token": "x".repeat(32) } }, 401],
    ["another Host", "/", { headers: { host: "example.test" } }, 403],
    ["another Origin", "/api/run", { body: {}, headers: { origin: "http://example.test" } }, 403],
    ["a path on disk", "/../package.json", {}, 404],
    ["a file by name", "/api/download", { body: { file: "package.json" } }, 400],
    ["broken JSON", "/api/run", { body: "{" }, 400],
    ["an unknown key", "/api/run", { body: { scenarios: "x.csv" } }, 400],
    ["a share of 25", "/api/run", { body: { set: { "Life.profitShare": 25 } } }, 400],
    ["an unknown topic", "/api/topic", { body: { name: "constructor" } }, 400],
    ["a large body", "/api/run", { body: "x", headers: { "content-length": 300_000 } }, 413],
  ])("refuses %s", async (_, path, options, status) => {
    expect((await ask(path, options)).status).toBe(status);
  });

  it("gives a view from another thread as the library gives it, and a fault from there as bad input", async () => {
    const set = { "Life.maxTransfer": 700 };
    const { topic } = JSON.parse((await ask("/api/topic", { body: { name: "solvency", set } })).text);
    expect(topic.method1).toEqual((await solvency("examples/international.yaml", { set })).method1);
    expect(await ask("/api/topic", { body: { name: "solvency", set: { "Life.retain": -1 } } })).toMatchObject({
      status: 400,
      text: expect.stringContaining("Life.retain is -1"),
    });
  });

  it("hands out rules that give the page's figures when a model names them", async () => {
    const set = { "Life.maxTransfer": 700, "Life.retain": 0, "UKLife.taxRate": "10%" };
    const folder = folderWith({
      "rules.yaml": (await ask("/api/download", { body: { file: "rules.yaml", set } })).text,
    });
    writeFileSync(
      folder("model.yaml"),
      readFileSync("examples/international.yaml", "utf8")
        .replace(/^rules: .*/m, "rules: rules.yaml")
        .replaceAll("../", `${process.cwd()}/`),
    );
    expect((await run(folder("model.yaml"))).group).toEqual((await run("examples/international.yaml", { set })).group);
  });

  it("does not start on a faulty model or a port in use", () => {
    expect(groupcap("serve examples/none.yaml")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("does not exist"),
    });
    expect(groupcap(`serve examples/four-lines.yaml --port ${new URL(server.url).port}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is in use"),
    });
  });
});

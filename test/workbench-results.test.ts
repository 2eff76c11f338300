// The workbench's comparison and result files under groupcap serve, against what the commands print and write.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { served } from "./support/browser.js";
import { folderWith, groupcap } from "./support/harness.js";
import { cellsOf } from "./support/workbook.js";

const at = folderWith();
for (const name of ["q3.yaml", "q4.yaml"]) cpSync(`examples/${name}`, at(name));
const [OLD, NEW] = [at("q3.yaml"), at("q4.yaml")];
const CHANGED = { set: { "Life.maxTransfer": 300, "USD.base": 0.8 }, method: "quantile" };
const FLAGS = "--set Life.maxTransfer=300 --set USD.base=0.8 --method quantile".split(" ");

function ask({ url }, route, body) {
  const sent = body && { method: "POST", body: JSON.stringify({ set: {}, method: "smoothed", ...body }) };
  // While a command runs, this process would not notice that the server has closed an idle connection.
  return fetch(url.replace("/?", `/api/${route}?`), { ...sent, headers: { connection: "close" } });
}

describe("serve --previous", { timeout: 120_000 }, () => {
  let server;
  beforeAll(async () => {
    server = await served([NEW, "--previous", OLD, "--port", "0"]);
  });
  afterAll(() => server.stop());
  const file = async (name, question = {}) =>
    Buffer.from(await (await ask(server, "download", { ...question, file: name })).arrayBuffer());
  const fileOf = (name, ...args) => {
    groupcap([...args, "--out", at()]);
    return readFileSync(at(name));
  };

  it("answers with the comparison of the command, and gives its files", async () => {
    const { stdout } = groupcap(["compare", OLD, NEW, ...FLAGS, "--format", "json", "--out", at()]);
    expect(await (await ask(server, "compare", CHANGED)).json()).toEqual({
      movement: JSON.parse(stdout),
      faults: [],
      files: [OLD],
    });
    expect(String(await file("comparison.json", CHANGED))).toBe(stdout);
    expect(String(await file("comparison.html", CHANGED))).toBe(readFileSync(at("report.html"), "utf8"));
    writeFileSync(at("downloaded.xlsx"), await file("comparison.xlsx", CHANGED));
    expect(cellsOf(at("downloaded.xlsx"))).toEqual(cellsOf(at("report.xlsx")));
  });

  it("gives the run, the templates and the planned model as the commands do", async () => {
    expect(String(await file("run.json", CHANGED))).toBe(groupcap(["run", NEW, ...FLAGS, "--format", "json"]).stdout);
    expect(String(await file("templates.csv"))).toBe(String(fileOf("templates.csv", "solvency", NEW)));
    expect(String(await file("planned-model.yaml", CHANGED))).toBe(
      String(fileOf("planned-model.yaml", "plan", NEW, ...FLAGS)),
    );
  });

  it("refuses a path from the page, and a result that the model does not have", async () => {
    expect((await ask(server, "compare", { previous: NEW })).status).toBe(400);
    expect((await ask(server, "download", { file: "projection.json" })).status).toBe(400);
  });

  it("notices a change to the old model, and tells its faults", async () => {
    const before = await (await ask(server, "model")).json();
    expect(before.compared).toEqual({ old: OLD, next: NEW });
    writeFileSync(OLD, `${readFileSync(OLD, "utf8")}colour: red\n`);
    expect((await (await ask(server, "model")).json()).revision).toBeGreaterThan(before.revision);
    expect((await (await ask(server, "compare", {})).json()).faults[0].place).toContain("q3.yaml");
    expect(groupcap(["serve", NEW, "--previous", OLD])).toMatchObject({ status: 2, stdout: "" });
  });
});

it("without --previous, a comparison says how to get one", async () => {
  const server = await served(["examples/composite.yaml", "--port", "0"]);
  const text = await ask(server, "compare", {})
    .then((response) => response.text())
    .finally(server.stop);
  expect(text).toContain("--previous OLD");
});

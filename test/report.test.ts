import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { plan, run } from "../src/index.js";
import { byId, flat, folderWith, groupcap, HOSTILE, hostileModel, near, refusal, sum } from "./support/harness.js";
import { sheetsOf } from "./support/workbook.js";

const xmlOf = (path) =>
  Object.values(unzipSync(readFileSync(path)))
    .map((bytes) => strFromU8(bytes))
    .join("");
const sha256 = (path) => createHash("sha256").update(readFileSync(path)).digest("hex");

describe("run --out", () => {
  it("writes four files, each with the version, the seed and the SHA-256 of every input", async () => {
    const out = folderWith();
    const result = await run("examples/factors.yaml", { out: out(), seed: 4711 });
    expect(readdirSync(out()).sort()).toEqual(["nodes.csv", "report.html", "report.xlsx", "result.json"]);
    const { provenance, ...saved } = JSON.parse(readFileSync(out("result.json"), "utf8"));
    expect(saved).toEqual(JSON.parse(JSON.stringify(result)));
    const hashes = ["examples/factors.yaml", "scenarios/factors-correlation.csv", "scenarios/factors-proxies.csv"].map(
      sha256,
    );
    expect(provenance.inputs.map((input) => input.sha256)).toEqual(hashes);
    for (const text of [
      readFileSync(out("nodes.csv"), "utf8"),
      readFileSync(out("report.html"), "utf8"),
      xmlOf(out("report.xlsx")),
    ])
      for (const part of [...hashes, result.version, "4711", "harrell-davis"]) expect(text).toContain(part);
  });

  it.each([
    ["a smoothed tail", "examples/international.yaml", {}],
    [
      "a tie of thousands",
      flat({ A: 10 }, { rules: { nodes: { A: { maxSupport: 0 } } } }),
      { scenarios: { A: Array.from({ length: 9000 }, (_, i) => (i % 3) - 1) }, measure: "tvar" },
    ],
  ])("lets an auditor rebuild the SCR from the workbook, with %s", async (_, model, options) => {
    const out = folderWith();
    const { group, nodes } = await run(model, { ...options, out: out() });
    const rows = sheetsOf(out("report.xlsx")).Tail.slice(7);
    near(sum(rows.map((row) => row[4] * row[5])), group.scr);
    near(sum(rows.map((row) => row[4] * row[6])), nodes[0].quantile.scr);
    expect(xmlOf(out("report.xlsx"))).toContain(`<f>SUMPRODUCT(E8:E${7 + rows.length},F8:F${7 + rows.length})</f>`);
  });

  it("has a waterfall from the sheets' own SCRs through diversification and the rules (by hand)", async () => {
    const out = folderWith();
    const model = {
      confidence: 0.75,
      hierarchy: [{ id: "G" }, { id: "A", parent: "G", nav: 100 }, { id: "B", parent: "G", nav: 50, ownership: 0.5 }],
      rules: { nodes: { A: { maxTransfer: 70 } } },
    };
    await run(model, { scenarios: { A: [20, 100, 120, 90], B: [40, 10, 50, 60] }, method: "quantile", out: out() });
    expect(sheetsOf(out("report.xlsx")).Waterfall.slice(2)).toEqual([
      ["Standalone capital", 120],
      ["Outside owners' share", -20],
      ["Diversification", -15],
      ["SCR with no rules", 85],
      ["Transfer rules and limits", -30],
      ["Group SCR", 55],
    ]);
  });

  it("keeps ids as text in every file", async () => {
    const folder = hostileModel();
    await run(folder("model.json"), { out: folder("out") });
    expect(readFileSync(folder("out/report.html"), "utf8")).not.toMatch(/<img|<\/?script/);
    expect(
      sheetsOf(folder("out/report.xlsx"))
        .Nodes.slice(3)
        .map(([id]) => id),
    ).toEqual(HOSTILE);
    expect(xmlOf(folder("out/report.xlsx"))).not.toMatch(/<f>=?SUM\(1\)/);
    expect(Papa.parse(readFileSync(folder("out/nodes.csv"), "utf8")).data[3][0]).toBe("'=SUM(1)");
  });

  it("never writes over an input, and then writes nothing", async () => {
    const folder = folderWith({ "nodes.csv": "id,parent,nav\nG,,\nA,G,1\n" });
    const message = await refusal(
      run({ confidence: 0.5, hierarchy: folder("nodes.csv") }, { scenarios: { A: [1, 2, 3, 4] }, out: folder() }),
    );
    expect(message).toContain("never overwritten");
    expect(readdirSync(folder())).toEqual(["nodes.csv"]);
  });
});

describe("--out of the other commands", () => {
  it.each([
    "explain examples/international.yaml",
    "solvency examples/international.yaml",
    "allocate examples/composite.yaml --audit",
    "factors examples/factors.yaml",
    "whatif examples/composite.yaml --limits",
    "whatif examples/composite.yaml --set LifeCo.retain=0",
    "whatif examples/composite.yaml --sweep LifeCo.retain=0:200:5",
    "whatif examples/composite.yaml --cases examples/composite-cases.yaml",
  ])("%s", async (command) => {
    const out = folderWith();
    const { status, stdout } = groupcap([...command.split(" "), "--format", "json", "--out", out()]);
    const { provenance, ...saved } = JSON.parse(readFileSync(out("result.json"), "utf8"));
    expect([status, saved]).toEqual([0, JSON.parse(stdout)]);
    for (const file of command.split(" ").filter(existsSync))
      expect(readFileSync(out("result.csv"), "utf8")).toContain(sha256(file));
    expect(readFileSync(out("report.html"), "utf8")).toContain(provenance.inputs[0].sha256);
    expect(Object.keys(sheetsOf(out("report.xlsx")))).toEqual(expect.arrayContaining(["Summary", "Result", "Inputs"]));
  });

  it.each([
    ["composite", { LifeCo: 1.9, Captive: 1.2 }, {}],
    ["factors", { LifeCo: 2 }, { seed: 9, set: { "LifeCo.retain": 100 } }],
  ])("plan writes a model of the %s example in which run finds the targets met", async (name, targets, options) => {
    const out = folderWith();
    const model = JSON.parse(
      JSON.stringify({ ...parse(readFileSync(`examples/${name}.yaml`, "utf8")), plan: { targets } }).replaceAll(
        "../",
        "",
      ),
    );
    const { entities } = await plan(model, { ...options, out: out() });
    const nodes = byId((await run(out("planned-model.yaml"))).nodes);
    for (const { id, after } of entities) near(nodes[id].nav, after.nav);
    for (const [id, ratio] of Object.entries(targets))
      expect(nodes[id].nav / nodes[id].standalone.smoothedScr).toBeGreaterThan(ratio - 1e-8);
    near(nodes.Group.smoothed.scr, entities[0].after.scr);
  });
});

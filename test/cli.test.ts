import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { widthOf } from "../src/report/terminal-text.js";
import { CLI, flat, folderWith, groupcap } from "./support/harness.js";

const widest = (text) => Math.max(...text.split("\n").map(widthOf));

function modelOf(hierarchy) {
  const ids = hierarchy.filter(({ nav }) => nav).map(({ id }) => id);
  const rows = Array.from({ length: 40 }, (_, row) =>
    ids.map((_, i) => 2e11 * (1 + Math.sin(row * (i + 1)))).join(","),
  );
  return folderWith({
    "m.json": JSON.stringify({ hierarchy, confidence: 0.75, scenarios: "s.csv" }),
    "s.csv": `${ids.map((id) => `"${id}"`).join(",")}\n${rows.join("\n")}\n`,
  })("m.json");
}

describe("the terminal", () => {
  it("has the version of the package, and examples in its help", () => {
    expect(groupcap("--version").stdout.trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
    expect(groupcap("run --help").stdout).toMatch(/Examples:\n {2}groupcap run/);
  });

  it.each([
    "",
    "rnu x",
    "run",
    "run nowhere.yaml",
    "run examples",
    "run scenarios/composite.csv",
    "run examples/four-lines.yaml --format xml",
    "run examples/four-lines.yaml --set A",
    "run examples/four-lines.yaml --bandwidth 3",
    "explain examples/four-lines.yaml --scenario x",
  ])("exits with 2, no output and no stack trace on %j", (args) => {
    const { status, stdout, stderr } = groupcap(args.split(" ").filter(Boolean));
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/\w/);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("marks the limits that bind", () =>
    expect(groupcap("run examples/composite.yaml").stdout).toMatch(/Life insurer \(LifeCo\) +634\.00 +400\.00 +both/));

  it("fits 100 columns however wide, deep or large the group", () => {
    const wide = flat(
      Object.fromEntries(
        Array.from({ length: 300 }, (_, i) => [`生命保険 a very long name for a product line number ${i}`, 2e11]),
      ),
    ).hierarchy;
    const deep = Array.from({ length: 150 }, (_, i) => ({
      id: `Level${i}`,
      parent: i ? `Level${i - 1}` : undefined,
      nav: i % 50 === 49 ? 2e11 : undefined,
    }));
    for (const model of [modelOf(wide), modelOf(deep)]) {
      const [folded, whole] = [[], ["--depth", "all"]].map((depth) => groupcap(["run", model, ...depth]).stdout);
      expect(folded.split("\n").length).toBeLessThan(90);
      expect(whole.split("\n").length).toBeGreaterThan(150);
      expect(Math.max(widest(folded), widest(whole), widest(groupcap(["explain", model]).stdout))).toBeLessThanOrEqual(
        100,
      );
    }
  });

  it("keeps users' text inert", () => {
    const model = modelOf(flat({ "=SUM(1)": 2e11, "a\u001b[2Jb": 2e11 }).hierarchy);
    expect(groupcap(["run", model]).stdout).toContain("a\\u001b[2Jb");
    expect(groupcap(["run", model, "--format", "csv"]).stdout).toMatch(/^"'=SUM\(1\)",/m);
  });
});

describe("init", () => {
  it.each(["nav", "change", "loss"])("writes a model of %s that runs at once, and never over one", (values) => {
    const at = folderWith();
    expect(groupcap(`init new --values ${values}`, at()).status).toBe(0);
    const { stdout, stderr } = groupcap("run new/model.yaml --format json", at());
    expect([stderr, JSON.parse(stdout).group.ownFunds]).toEqual(["", 225]);
    expect(groupcap("init new", at()).status).toBe(2);
  });

  it.each([
    [
      "wide",
      (rows) =>
        `Trial,Fire: UK,007,Both,Other,Total\n${rows.map(([i, a, b, c]) => [i, a, b, a + b, c, a + b + c]).join("\n")}`,
    ],
    [
      "long",
      (rows) =>
        `Trial,Entity,Value\n${rows.flatMap(([i, a, b, c]) => [`${i},Fire: UK,${a}`, `${i},007,${b}`, `${i},Other,${c}`]).join("\n")}`,
    ],
    [
      "across",
      (rows) => ["Line", "Fire: UK", "007", "Other"].map((name, k) => [name, ...rows.map((row) => row[k])]).join("\n"),
    ],
  ])("takes the leaves of a %s table, without ids and totals", (_, write) => {
    const at = folderWith({
      "t.csv": write(Array.from({ length: 50 }, (_, i) => [i + 1, (i * 7) % 13, (i * 5) % 11, (i * i) % 17])),
    });
    groupcap("init new --from t.csv --values loss", at());
    expect(JSON.parse(groupcap("run new/model.yaml --format json", at()).stdout).nodes.map(({ id }) => id)).toEqual([
      "Group",
      "Fire: UK",
      "007",
      "Other",
    ]);
  });
});

describe("an output file", () => {
  const large = `A,B\n${"1.5,2.5\n".repeat(2_000_000)}`;
  const intact = (at) =>
    expect([readFileSync(at("out.csv"), "utf8"), readdirSync(at()).sort()]).toEqual(["earlier", ["in.csv", "out.csv"]]);

  it("never replaces an input, under any name", () => {
    const at = folderWith({ "in.csv": "A\n1\n" });
    symlinkSync(at("in.csv"), at("link.csv"));
    expect(groupcap("convert in.csv link.csv", at()).stderr).toMatch(/never overwritten/);
  });

  it("survives a bad cell at the end of the input", () => {
    const at = folderWith({ "in.csv": `${large}1,x\n`, "out.csv": "earlier" });
    expect(groupcap("convert in.csv out.csv", at()).status).toBe(2);
    intact(at);
  });

  it("survives a write that fails", () => {
    const at = folderWith({ "in.csv": large, "out.csv": "earlier" });
    const { status, stderr } = spawnSync(
      "sh",
      ["-c", 'ulimit -f 64; exec "$0" "$1" convert in.csv out.csv', process.execPath, CLI],
      { cwd: at(), encoding: "utf8" },
    );
    expect([status, /Earlier output is untouched/.test(stderr)]).toEqual([1, true]);
    intact(at);
  });

  it("survives Ctrl-C", async () => {
    const at = folderWith({ "in.csv": large, "out.csv": "earlier" });
    const child = spawn(process.execPath, [CLI, "convert", "in.csv", "out.csv"], { cwd: at() });
    await expect.poll(() => readdirSync(at()).length, { interval: 2, timeout: 30_000 }).toBe(3);
    child.kill("SIGINT");
    expect((await once(child, "exit"))[0]).toBe(130);
    intact(at);
  });

  it("keeps a formula as text", () => {
    const at = folderWith({ "in.csv": "id,A\n=1+1,-2\n@x,3\n" });
    groupcap("convert in.csv out.csv", at());
    expect(readFileSync(at("out.csv"), "utf8")).toBe(`id,A\n"'=1+1",-2\n"'@x",3\n`);
  });
});

it("ships a JSON Schema that knows the model's keys", () => {
  expect(existsSync("dist/model.schema.json")).toBe(true);
  const { properties } = JSON.parse(readFileSync("dist/model.schema.json", "utf8"));
  expect(properties.hierarchy.anyOf[0].items).toMatchObject({
    required: ["id"],
    additionalProperties: false,
    properties: { nav: { type: "number" } },
  });
});

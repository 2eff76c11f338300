// A folder that `out` uses again: all of it is replaced or none, and only our own stale files go.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { explain, plan, run } from "../src/index.js";
import { writeWhole } from "../src/node/output.js";
import { codes, folderWith, groupcap } from "./support/harness.js";

const renames = vi.hoisted(() => ({ count: 0, failureOf: undefined }));
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const renameSync = (from, to) => {
    const step = renames.count++;
    const code = renames.failureOf?.(step, from);
    if (code) throw Object.assign(new Error(code), { code, syscall: "rename" });
    fs.renameSync(from, to);
  };
  return { ...fs, renameSync };
});
beforeEach(() => void Object.assign(renames, { count: 0, failureOf: undefined }));

const PLAN = "test/cases/plan/raise.yaml";
const COMMON = ["report.html", "report.xlsx", "result.json"];
const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "latin1")]));
const ownIn = (folder) => readdirSync(folder).filter((name) => !COMMON.includes(name));

describe("a rename that fails", () => {
  const EARLIER = { a: "old a", c: "old c", stale: "old" };
  const replace = (at) => writeWhole({ [at("a")]: "A", [at("b")]: "B", [at("c")]: "C" }, [], [at("stale")]);

  it.each([...["a", "c", "stale", "a", "b", "c"].entries()])(
    "at step %i names %s, and changes nothing",
    async (step, name) => {
      const at = folderWith(EARLIER);
      renames.failureOf = (count) => count === step && "EBUSY";
      const { message } = await replace(at).catch((error) => error);
      expect(message.replace(at(name), "FILE")).toMatch(/^FILE cannot be .* Close it.* Earlier output is untouched\.$/);
      expect(contentsOf(at())).toEqual(EARLIER);
    },
  );

  it("has no further step", async () => {
    const at = folderWith(EARLIER);
    await replace(at);
    expect([renames.count, contentsOf(at())]).toEqual([6, { a: "A", b: "B", c: "C" }]);
  });

  it("on the way back too keeps the earlier files, and says where", async () => {
    const at = folderWith(EARLIER);
    renames.failureOf = (count) => count >= 4 && "EIO";
    const { message } = await replace(at).catch((error) => error);
    expect(message).not.toContain("untouched");
    expect([...message.matchAll(/rename (\S+) to/g)].map(([, path]) => readFileSync(path, "utf8"))).toEqual(
      Object.values(EARLIER),
    );
  });

  it("leaves the table of bitingOut as it was, with the folder", async () => {
    const at = folderWith({ "biting.csv": "earlier", "out/report.xlsx": "open" });
    const options = { out: at("out"), bitingOut: at("biting.csv") };
    const model = "test/cases/equity-bond/model.yaml";
    renames.failureOf = (_, from) => from === at("out/report.xlsx") && "EBUSY";
    await expect(run(model, options)).rejects.toThrow("report.xlsx cannot be written: another program has it open");
    expect([contentsOf(at("out")), readFileSync(at("biting.csv"), "utf8")]).toEqual([
      { "report.xlsx": "open" },
      "earlier",
    ]);
    renames.failureOf = undefined;
    await run(model, options);
    expect(readFileSync(at("biting.csv"), "utf8")).toMatch(/^factor,value,base,percentile\n/);
  });
});

describe("the files of another command", () => {
  it("go, unless they are an input of this one", () => {
    const out = folderWith();
    const namesAfter = (...args) => [
      groupcap([...args, "--out", out()]).stderr.includes("left in place"),
      ...ownIn(out()),
    ];
    expect(namesAfter("run", PLAN)).toEqual([false, "nodes.csv"]);
    expect(namesAfter("plan", PLAN)).toEqual([false, "planned-model.yaml", "result.csv"]);
    expect(namesAfter("run", `${out()}/./planned-model.yaml`)).toEqual([false, "nodes.csv", "planned-model.yaml"]);
    expect(namesAfter("explain", PLAN)).toEqual([false, "result.csv"]);
  });

  it("stay, with a warning, if the user wrote or changed them", async () => {
    const out = folderWith({ "nodes.csv": "id,parent\n" });
    await plan(PLAN, { out: out() });
    writeFileSync(out("planned-model.yaml"), "# Agreed by the board.\n", { flag: "a" });
    const result = await explain(PLAN, { out: out() });
    expect(codes(result).filter((code) => code === "file-left").length).toBe(2);
    expect(ownIn(out())).toEqual(["nodes.csv", "planned-model.yaml", "result.csv"]);
  });

  it("are known by their header in a folder of 0.1.0, but not as a copy elsewhere", async () => {
    const [out, other] = [folderWith(), folderWith()];
    await run(PLAN, { out: out() });
    cpSync(out("nodes.csv"), other("nodes.csv"));
    const saved = JSON.parse(readFileSync(out("result.json"), "utf8"));
    writeFileSync(
      out("result.json"),
      JSON.stringify({ ...saved, provenance: { ...saved.provenance, outputs: undefined } }),
    );
    writeFileSync(out("planned-model.yaml"), "hierarchy: mine.csv\n");
    for (const at of [out, other]) await explain(PLAN, { out: at() });
    expect([ownIn(out()), ownIn(other())]).toEqual([
      ["planned-model.yaml", "result.csv"],
      ["nodes.csv", "result.csv"],
    ]);
  });
});

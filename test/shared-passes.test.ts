// Variants of a group share passes, and a report shares them between its sections.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import { describe, expect, it } from "vitest";
import { load } from "../src/api/load.js";
import { scan } from "../src/engine/scan.js";
import { planVariants } from "../src/engine/variant-pass.js";
import { scanVariants, variantOf } from "../src/engine/variants.js";
import { run } from "../src/index.js";
import { InputFiles } from "../src/io/input-files.js";
import { NODE_HOST } from "../src/node/host.js";
import { applyChanges } from "../src/scenarios/apply-changes.js";
import { capitalOf } from "../src/whatif/capital.js";
import { folderWith, groupcap, near, normals } from "./support/harness.js";

const draw = normals(8);
const columns = (names, count) =>
  Object.fromEntries(names.map((name) => [name, Float64Array.from({ length: count }, () => 100 + 40 * draw())]));
const scenarios = columns(["Mid", "A", "B", "C"], 100_001);
const model = {
  hierarchy: [
    { id: "Group" },
    { id: "Mid", parent: "Group", nav: 100, ownership: 0.8 },
    { id: "A", parent: "Mid", nav: 100 },
    { id: "B", owners: { Mid: 0.5, Group: 0.25 }, nav: 100 },
    { id: "C", parent: "Group", nav: 100 },
  ],
  rules: { defaults: { maxTransfer: 110, lossShare: 0.9 } },
};
const loaded = (options = {}) => load(model, { scenarios, ...options }, new InputFiles(NODE_HOST));

describe("a pass for variants", () => {
  const few = [{ "A.maxTransfer": 20 }, { "Mid.maxTransfer": 60 }, { "B.taxRate": 0.3 }, { "C.exposure": 2 }];
  const many = ["Mid", "A", "B", "C"].map((id) => ({ [`${id}.exposure`]: 0.5 }));

  it.each([
    ["pass through", few, false],
    ["are kept", many, true],
  ])("gives the bits of a whole aggregation where the columns %s", async (_, changes, keepsInputs) => {
    const { study } = await loaded();
    const variants = changes.map((set) => variantOf(study, applyChanges(study.group.model, set)));
    expect(planVariants(study, variants, [], true).keepsInputs).toBe(keepsInputs);
    const { sorted } = scanVariants(study, variants);
    for (const [k, { group }] of variants.entries()) {
      const whole = scan(group, study.scenarios, study.estimators).rootNav.toSorted();
      expect(sorted[k][0]).toEqual(whole.subarray(0, sorted[k][0].length));
    }
  });
});

describe("the waterfall", () => {
  it("takes each balance sheet alone, also that of an owner", async () => {
    const { study, scanThreads } = await loaded({ method: "quantile" });
    const { waterfall } = await capitalOf(study, scanThreads);
    // 0.5% of 100,001 scenarios ends within the 501st.
    const loss = (navs, base) => base - navs.toSorted()[500];
    const shares = { Mid: 0.8, A: 0.8, B: 0.65, C: 1 };
    const each = Object.entries(shares).map(([id, share]) => [loss(scenarios[id], 100), share]);
    near(
      waterfall.standalone,
      each.reduce((sum, [scr]) => sum + scr, 0),
    );
    near(
      waterfall.atShare,
      each.reduce((sum, [scr, share]) => sum + share * scr, 0),
    );
    const held = scenarios.A.map((_, row) =>
      Object.entries(shares).reduce((sum, [id, share]) => sum + share * scenarios[id][row], 0),
    );
    near(waterfall.fungible, loss(held, 325));
  });
});

describe("a report", () => {
  it("makes one pass for the run and one for all its variants", async () => {
    let passes = 0;
    const onProgress = (task, share) => {
      if (task === "Aggregating" && share === 1) passes++;
    };
    await run(model, { scenarios, threads: 1, onProgress, out: folderWith()() });
    // The third is for the balance sheet of Mid, which owns others.
    expect(passes).toBe(3);
  });

  it("has the SHA-256 of a large input that another thread hashed", async () => {
    const at = folderWith({ "model.json": JSON.stringify({ ...model, scenarios: "s.arrow" }) });
    const unused = Object.fromEntries(Array.from({ length: 82 }, (_, i) => [`x${i}`, scenarios.A.slice()]));
    writeFileSync(at("s.arrow"), tableToIPC(tableFromArrays({ ...scenarios, ...unused }), "file"));
    const { status, stderr } = groupcap("run model.json --out out --threads 2", at());
    expect(status, stderr).toBe(0);
    const { inputs } = JSON.parse(readFileSync(at("out/result.json"), "utf8")).provenance;
    expect(inputs.at(-1)).toMatchObject({
      sha256: createHash("sha256")
        .update(readFileSync(at("s.arrow")))
        .digest("hex"),
    });
    expect(inputs.at(-1).bytes).toBeGreaterThan(2 ** 26);
  });
});

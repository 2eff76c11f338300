// Unless a test says otherwise, its numbers are worked by hand. With four scenarios at 75%, an SCR is the worst loss.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { breach, run } from "../src/index.js";
import { proportionInterval } from "../src/numerics/proportion.js";
import { about, byId, codes, flat, folderWith, groupcap, near, refusal } from "./support/harness.js";

const options = { scenarios: { A: [60, 0, 0, 0], B: [20, 40, 0, 0] }, method: "quantile" };
const pair = (rest = {}) =>
  flat(
    { A: 100, B: 100 },
    { confidence: 0.75, scenarios: { values: "loss" }, solvency: { entities: { A: {}, B: {} } }, ...rest },
  );

describe("the chances within the year", () => {
  it("have Clopper and Pearson's interval (R's binom.test, and 1 − 0.025^(1/n))", () => {
    expect(proportionInterval(5, 20)).toEqual(about([0.08657147, 0.49104587]));
    near(proportionInterval(0, 1e7)[1] / -Math.expm1(Math.log(0.025) / 1e7), 1, 1e-6);
    expect(proportionInterval(4, 4)).toEqual(about([0.025 ** 0.25, 1]));
  });
  it("do not count own funds that land on the SCR, though 0.3 − 0.1 is below 0.2 in floating point", async () => {
    const model = { ...pair({ solvency: { entities: { A: { scr: 0.2 } } } }), ...flat({ A: 0.3 }) };
    const { entities } = await breach(model, { ...options, scenarios: { A: [0.1, 0.11, 0, 0] } });
    expect(entities[0].sampling.belowScr.count).toBe(1);
  });
  it("give the chance below an MCR also from only the tiers that may cover it", async () => {
    const { entities } = await breach(pair({ solvency: { entities: { A: { mcr: 30, tier2: 30 } } } }), options);
    expect(entities[0]).toMatchObject({ belowMcr: 0, belowMcrByTiers: 0.25 });
  });
  it("count a holding's cash once, give it no need, and warn of its limit", async () => {
    const hierarchy = [
      { id: "Group" },
      { id: "Mid", parent: "Group", nav: 4, riskFree: true },
      { id: "Loan", parent: "Mid", nav: -50, riskFree: true },
      { id: "A", parent: "Group", nav: 100 },
      { id: "B", parent: "Mid", nav: 100 },
    ];
    const solvency = { entities: { Mid: { holding: true }, A: {}, B: {} } };
    const rules = { nodes: { Mid: { maxTransfer: 1 }, B: { maxTransfer: 15 } } };
    const result = await breach(pair({ hierarchy, solvency, rules }), options);
    expect(result).toMatchObject({ cash: 4, call: { mean: 5 }, beyondTransfers: 0.25 });
    expect(result.entities.map(({ id, spare }) => `${id} ${spare}`)).toEqual(["A 40", "B 15"]);
    expect(codes(result)).toContain("limits-above");
  });
  it("warn of a reported SCR whose risk no scenario holds", async () => {
    expect(codes(await breach(pair({ solvency: { entities: { B: { scr: 70 } } } }), options))).toContain(
      "risk-not-simulated",
    );
  });
  it("take the plan's targets for the entities, and are refused with neither", async () => {
    const plan = { targets: { A: "150%", Group: "120%" } };
    const result = await breach(pair({ solvency: undefined, plan, stresses: { S: { nav: { B: -60 } } } }), options);
    expect(result).toMatchObject({ entitiesFrom: "plan", entities: [{ id: "A", belowScr: 0.25 }] });
    expect(result.stresses[0].reverse).toMatchObject(about({ multiple: 2, first: "Group", view: "economic" }));
    expect(result.stresses[0]).not.toHaveProperty("method1");
    expect(await refusal(breach(pair({ solvency: undefined }), options))).toContain("names no insurer or bank");
  });
});

describe("the reverse multiple", () => {
  const reverseOf = async (stress, rest = {}) => {
    const result = await breach(pair({ stresses: { S: stress }, ...rest }), options);
    return { ...result.stresses[0].reverse, result };
  };
  /** A's NAV is 100 plus a formula in x, less its losses. It breaks where the formula gives −40. */
  const shifted = async (formula, stress = { shift: { x: 1 } }, base = 0) => {
    const scenarios = {
      values: "change",
      factors: { x: { base }, a: { base: 0 } },
      valuations: { A: `${formula} - a` },
    };
    const result = await breach(pair({ scenarios, stresses: { S: stress } }), {
      ...options,
      scenarios: { x: Array(4).fill(base), a: [60, 0, 0, 0], B: [0, 0, 0, 1] },
    });
    return { ...result.stresses[0].reverse, result };
  };

  it.each([1e-3, 10, 4e4])("is found for a shock of %d", async (shock) => {
    near(((await reverseOf({ nav: { A: -shock } })).multiple * shock) / 40, 1, 1e-8);
  });
  it("is the first of several, in a dip that no step lands in", async () => {
    near(
      (await shifted("max(-40.01 + 40.01*abs(x - 1.01)/1.01, -40.01) - 100*max(x - 3, 0)")).multiple,
      1.01 * (40 / 40.01),
      1e-8,
    );
    near((await shifted("40.0001*((x/2.7 - 1)^2 - 1)")).multiple, 2.7 * (1 - Math.sqrt(0.0001 / 40.0001)), 1e-7);
  });
  it("is the start of a stretch at exactly 100%", async () => {
    near((await shifted("max(-12*x, -40)")).multiple, 10 / 3, 1e-8);
  });
  it("is the power of a scale", async () => {
    near((await shifted("80*(x - 1)", { scale: { x: 0.7 } }, 1)).multiple, Math.log(0.5) / Math.log(0.7), 1e-8);
  });
  it("is 0 if something is short today, even if the stress mends it", async () => {
    const solvency = { entities: { A: { scr: 101 }, B: { scr: 120 } } };
    expect(await reverseOf({ nav: { A: 50, B: 50 } }, { solvency })).toMatchObject({ multiple: 0, first: "B" });
  });
  it("is null with a warning if nothing breaks, or a factor only grows", async () => {
    for (const { multiple, first, result } of [
      await reverseOf({ nav: { A: 10 } }),
      await shifted("x - 1", { scale: { x: 3 } }, 1),
    ]) {
      expect([multiple, first]).toEqual([null, null]);
      expect(codes(result)).toContain("never-breaks");
    }
  });
  it("is null where own funds and the SCR vanish together", async () => {
    const scenarios = { factors: { x: { base: 1 } }, valuations: { A: "100*x", B: "100*x" } };
    const { stresses } = await breach(pair({ scenarios, stresses: { S: { scale: { x: 0.5 } } } }), {
      ...options,
      scenarios: { x: [0.6, 1, 1, 1.2] },
    });
    expect(stresses[0].reverse.multiple).toBeNull();
  });
  it("is looked for up to where a valuation ends, and the warning says why it stops", async () => {
    near((await shifted("40*(sqrt(1 - x/2.51) - 1)/0.9")).multiple, 0.99 * 2.51, 1e-8);
    const { multiple, searchedTo, result } = await shifted("sqrt(1 - x/2.51) - 1");
    expect(multiple).toBeNull();
    near(searchedTo, 2.51, 2e-3);
    expect(byId(result.warnings.map((one) => ({ id: one.code, ...one })))["never-breaks"].message).toContain(
      "A is NaN",
    );
  });
  it("has beside it an MCR that is reached first", async () => {
    const found = await reverseOf({ nav: { A: -10 } }, { solvency: { entities: { A: { mcr: 75 }, B: {} } } });
    expect(found).toMatchObject(about({ multiple: 4, minimum: { multiple: 2.5, first: "A", view: "solo" } }));
    expect(codes(found.result)).toContain("minimum-first");
  });
  it("names the statement's view where that breaks first", async () => {
    const solvency = { contribution: "pro-rata", entities: { A: { restricted: 78 }, B: {} } };
    expect(await reverseOf({ nav: { Group: -10 } }, { solvency })).toMatchObject(
      about({ multiple: 9, first: "Group", view: "method1" }),
    );
  });
});

describe("the outputs", () => {
  const model = "test/cases/breach/model.yaml";
  it("give a chance its count and interval, in the terminal and in CSV", () => {
    expect(groupcap(`breach ${model}`).stdout).toMatch(/others can spare +0\.00% +0 +0% to 60\.2%/);
    expect(groupcap(`breach ${model} --format csv`).stdout).toMatch(/entities,,B,belowScr,0,0,0,0\.6023/);
  });
  it("are files of their own, and a section of a run's report", async () => {
    const folder = folderWith();
    await breach(model, { out: folder("own") });
    await run(model, { out: folder("run") });
    for (const name of ["own", "run"])
      expect(readFileSync(folder(`${name}/report.html`), "utf8")).toContain("What breaks first");
  });
});

import { describe, expect, it } from "vitest";
import { compile } from "../src/engine/compile.js";
import { checkAddsUp, noShares } from "../src/engine/shares.js";
import { explain, run } from "../src/index.js";
import { checkModel } from "../src/model/check-model.js";
import { Diagnostics } from "../src/model/faults.js";
import { byId, codes, flat, near, normals, refusal } from "./support/harness.js";

const sub = (rule) => ({
  confidence: 0.5,
  hierarchy: [
    { id: "Group" },
    { id: "Sub", parent: "Group" },
    { id: "A", parent: "Sub", nav: 10 },
    { id: "B", parent: "Sub", nav: 10 },
    { id: "C", parent: "Group", nav: 50 },
  ],
  rules: { nodes: { Sub: rule } },
});

describe("by hand", () => {
  it("reads levels, changes and losses alike", async () => {
    const tables = { nav: [4, 9, 10, 12], change: [-6, -1, 0, 2], loss: [6, 1, 0, -2] };
    for (const [values, A] of Object.entries(tables)) {
      const { group } = await run(flat({ A: 10 }, { confidence: 0.75, scenarios: { values } }), {
        scenarios: { A },
        method: "quantile",
      });
      expect(group).toMatchObject({ ownFunds: 10, scr: 6, surplus: 4, ratio: 10 / 6 });
    }
  });

  it("leaves a negative SCR as it is, and gives no ratio", async () => {
    const result = await run(flat({ A: 10 }, { confidence: 0.75 }), {
      scenarios: { A: [11, 12, 13, 14] },
      method: "quantile",
    });
    expect(result.group).toMatchObject({ scr: -1, ratio: null, interval: [-4, null] });
    expect(codes(result)).toEqual(expect.arrayContaining(["no-ratio", "open-interval", "thin-tail"]));
  });

  it("turns to pathwise where the ratio divides by zero", async () => {
    // In the tail Sub is 20 ± 10 under a cap of 20: it loses 0 on average, and passes up 5 less.
    const result = await run(sub({ maxTransfer: 20 }), {
      measure: "tvar",
      scenarios: { A: [0, 20, 10, 10], B: [10, 10, 10, 10], C: [10, 10, 50, 50] },
    });
    expect([result.attribution, codes(result).includes("ratio-undefined")]).toEqual(["pathwise", true]);
    near(byId(result.nodes).A.smoothed.attributed, 5);
  });

  it("warns where the ratio is no slope of the rule", async () => {
    // Sub loses 0.5 on average and passes up 5 less: a ratio of 10.
    const result = await run(sub({ maxTransfer: 20 }), {
      measure: "tvar",
      scenarios: { A: [0, 10, 10, 10], B: [10, 19, 10, 10], C: [10, 10, 50, 50] },
    });
    expect(codes(result)).toContain("ratio-out-of-range");
    near(byId(result.nodes).A.smoothed.attributed, 50);
    expect(byId(result.nodes).Sub.limits).toEqual([
      { field: "maxTransfer", value: 20, bindsAtBase: false, bindingInTail: 0.5 },
    ]);
  });

  it("explains a scenario step by step", async () => {
    // Sub falls from 20 to 4. Relief of 25% · 16 is capped at 3; of the 7, 2 are retained and half the rest passes.
    const { nodes, rank } = await explain(sub({ taxRate: "25%", maxTaxRelief: 3, retain: 2, profitShare: 0.5 }), {
      scenario: 2,
      scenarios: { A: [9, 1], B: [9, 3], C: [50, 50] },
    });
    expect(rank).toBe(1);
    expect(byId(nodes).Sub).toMatchObject({ nav: 4, afterTax: 7, tnav: 2.5, binding: ["retain", "maxTaxRelief"] });
  });

  it("takes any text as an id", async () => {
    const ids = ["constructor", "10", "2", "a.b", "toString"];
    const { nodes } = await run(flat(Object.fromEntries(ids.map((id) => [id, 5])), { confidence: 0.5 }), {
      method: "quantile",
      set: { "a.b.lossShare": 0.5, "constructor.profitShare": 0 },
      scenarios: Object.fromEntries(ids.map((id) => [id, [-2, 6]])),
    });
    expect(Object.fromEntries(ids.map((id) => [id, byId(nodes)[id].quantile.attributed]))).toEqual({
      constructor: 2,
      10: 7,
      2: 7,
      "a.b": 6,
      toString: 7,
    });
  });
});

describe("many scenarios", () => {
  const count = 60_000;
  const draw = normals(3);
  const shared = (make) => new Float64Array(new SharedArrayBuffer(8 * count)).map(make);
  const column = (value) => {
    const values = new Float64Array(new SharedArrayBuffer(8 * count));
    values.set(shared(value));
    return values;
  };
  const shapes = {
    random: () => 10 + 9 * draw(),
    sorted: (_, i) => i / 1000 - 20,
    "worst in the middle": (_, i) => Math.abs(i - 30_000) / 500 - 20,
    "mostly tied": () => Math.max(0, 10 * draw() - 5),
  };

  it.each(Object.entries(shapes))("%s: any number of threads gives the rank that a sort gives", async (_, shape) => {
    const scenarios = { A: column(shape), B: column(shape), C: column(() => 50) };
    const [one, three] = await Promise.all(
      [1, 3].map((threads) => run({ ...sub({}), confidence: 0.995 }, { scenarios, threads })),
    );
    expect(three).toEqual(one);
    near(byId(one.nodes).A.standalone.nav, scenarios.A.toSorted()[299]);
    near(byId(one.nodes).Sub.quantile.nav, scenarios.A.map((a, i) => a + scenarios.B[i]).sort()[299]);
  });

  it("names a NaN that a cap would hide, whichever thread meets it", async () => {
    const scenarios = { A: column(() => 1), B: column(() => 1), C: column(() => 1) };
    scenarios.A[59_000] = Infinity;
    scenarios.B[7] = Number.NaN;
    expect(await refusal(run(sub({ maxTransfer: 1 }), { scenarios, threads: 2 }))).toMatch(
      /row 8: B is NaN.*\n.*row 59001: A is Infinity/,
    );
  });
});

it("fails loudly when an attribution does not add up", () => {
  const group = compile(checkModel(flat({ A: 1 }), String, new Diagnostics()).model);
  const shares = noShares(group);
  Object.assign(shares[0], { attributed: 3, factor: 1 });
  Object.assign(shares[1], { attributed: 3, holdings: [3], own: 3, factor: 1 });
  checkAddsUp(group, shares, 3);
  expect(() => checkAddsUp(group, shares, 3.0001)).toThrow(/does not add up at Group/);
  shares[1].own = 2.9999;
  expect(() => checkAddsUp(group, shares, 3)).toThrow(/does not add up at A/);
});

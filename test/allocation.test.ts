import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { allocate, factors, run } from "../src/index.js";
import { groups } from "./support/groups.js";
import { average, byId, codes, flat, near, normals, refusal, spread, sum } from "./support/harness.js";

const Z_995 = 2.5758293035489004;
const normal = (sd = 1) => ({ distribution: "normal", mean: 0, sd });
const values = (result, name) => result.parts.map(({ allocations }) => allocations[name]);

/** Leaves whose losses are formulas in simulated factors. */
function simulated(valuations, factorList, simulate = {}, rest = {}) {
  const navs = Object.fromEntries(Object.keys(valuations).map((id) => [id, 10]));
  return flat(navs, {
    scenarios: { values: "loss", simulate: { count: 10_000, seed: 1, ...simulate }, factors: factorList, valuations },
    ...rest,
  });
}

describe("principles", () => {
  it("add up to the capital on random groups, over children and over leaves", async () => {
    const by = [
      "euler",
      "covariance",
      "beta",
      "shapley",
      "pro-rata",
      "scaled-marginal",
      "esscher",
      "wang",
      "local-linear",
    ];
    await fc.assert(
      fc.asyncProperty(
        groups({ real: true, most: 5 }),
        fc.constantFrom("children", "leaves"),
        async ({ model, scenarios }, over) => {
          const result = await allocate(model, { scenarios, by, over });
          near(result.capital, (await run(model, { scenarios })).group.scr);
          for (const name of by) {
            if (result.reasons[name]) expect(values(result, name)).toEqual(result.parts.map(() => null));
            else near(sum(values(result, name)), result.capital, 1e-6, name);
          }
        },
      ),
    );
  });

  it("give the pathwise attribution as Euler over leaves, and aggregate again for standalone values (by hand)", async () => {
    const model = {
      confidence: 0.75,
      hierarchy: [
        { id: "G" },
        { id: "M", parent: "G" },
        { id: "A", parent: "M", nav: 30 },
        { id: "B", parent: "M", nav: 30 },
      ],
      rules: { nodes: { M: { maxTransfer: 40 } } },
    };
    const result = await allocate(model, {
      scenarios: { A: [0, 30, 30, 30], B: [20, 5, 30, 30] },
      over: "leaves",
      method: "quantile",
      by: ["standalone", "marginal", "euler", "shapley"],
    });
    // M falls from 60 to 20 and passes 40, then 20. Alone, A takes it to 30 and B to 35.
    expect(result.capital).toBe(20);
    expect(values(result, "standalone")).toEqual([10, 5]);
    expect(values(result, "marginal")).toEqual([15, 10]);
    expect(values(result, "euler")).toEqual([15, 5]);
    expect(values(result, "shapley")).toEqual([12.5, 7.5]);
  });

  it("sample Shapley values beyond twelve parts, within their error of the closed form for comonotone parts", async () => {
    const shock = Array.from({ length: 400 }, normals(1));
    const ids = Array.from({ length: 15 }, (_, i) => `P${i}`);
    const scenarios = Object.fromEntries(ids.map((id, i) => [id, shock.map((x) => x * (i + 1))]));
    const result = await allocate(flat(Object.fromEntries(ids.map((id) => [id, 0])), { confidence: 0.95 }), {
      scenarios,
      by: ["shapley"],
    });
    result.parts.forEach(({ allocations, standardErrors }, i) => {
      near(allocations.shapley, (result.capital * (i + 1)) / 120);
      expect(standardErrors.shapley).toBeLessThan(1e-6);
    });
  });

  it("give null and a reason where one has no answer, and the others still answer", async () => {
    const scenarios = { A: [1, 2, 3, 4], B: [-1, -2, -3, -4] };
    const result = await allocate(flat({ A: 0, B: 0 }, { confidence: 0.75 }), {
      scenarios,
      by: ["covariance", "main-factor", "standalone"],
      method: "quantile",
    });
    expect(values(result, "covariance")).toEqual([null, null]);
    expect(Object.keys(result.reasons)).toEqual(["covariance", "main-factor"]);
    expect(codes(result)).toContain("no-answer");
    expect(values(result, "standalone")).toEqual([-1, 4]);
  });

  it("give Panjer's normal closed forms under --analytic, and say why a rule prevents them", async () => {
    const model = simulated({ A: "3*x", B: "4*y" }, { x: normal(), y: normal() });
    const result = await allocate(model, { analytic: true, by: ["euler", "standalone"] });
    near(result.capital, 5 * Z_995);
    near(result.parts[0].allocations.euler, (9 / 5) * Z_995);
    near(result.parts[0].beta, 9 / 25);
    near(result.parts[0].priceOfRisk.euler, (3 / 5) * Z_995);
    near(result.parts[0].confidence.standalone, 0.995);
    expect(await refusal(allocate(model, { analytic: true, set: { "A.maxTransfer": 11 } }))).toMatch(/--analytic.*A/);
    expect(await refusal(allocate(model, { method: "biting" }))).toContain("smoothed or quantile");
  });
});

describe("the fairness audit", () => {
  it("names the coalition that pro-rata undercuts, and clears Euler under TVaR (Valdez, 2012)", async () => {
    const model = simulated({ A: "x", B: "-x + 0.1*y", C: "z" }, { x: normal(), y: normal(), z: normal() });
    const { audit } = await allocate(model, { measure: "tvar", by: ["pro-rata", "euler", "marginal"], audit: true });
    expect(audit["pro-rata"].noUndercut).toMatchObject({ holds: false, coalition: ["A", "B"] });
    expect(audit["pro-rata"].consistency.holds).toBe(false);
    expect(audit.marginal.fullAllocation.holds).toBe(false);
    for (const criterion of ["fullAllocation", "noUndercut", "consistency"])
      expect(audit.euler[criterion].holds).toBe(true);
  });
});

describe("the main-factor estimator", () => {
  it("finds both roots of a square: the χ² quantile 7.8794 at 99.5%", async () => {
    const result = await allocate(simulated({ A: "x^2", B: "0.001*y" }, { x: normal(), y: normal() }), {
      by: ["main-factor"],
      mainFactor: "x",
    });
    near(result.mainFactor.capital, 7.879438576622417, 1e-4);
    near(sum(values(result, "main-factor")), result.mainFactor.capital);
  });

  it("works through a rule: A's loss is held at 1, so B takes the rest of 1 + z(99.5%)", async () => {
    const model = simulated(
      { A: "10*x", B: "x + 0.0001*y" },
      { x: normal(), y: normal() },
      {},
      { rules: { nodes: { A: { retain: 9, maxSupport: 0 } } } },
    );
    const [a, b] = values(await allocate(model, { by: ["main-factor"], mainFactor: "x" }), "main-factor");
    near(a, 1, 1e-6);
    near(b, Z_995, 1e-4);
  });
});

describe("risk factors", () => {
  it("give Hoeffding's terms for a polynomial in correlated normals, by the closed form of its conditional means", async () => {
    // With ρ = 0.5, L = x + 2y + xy has mean ρ, and E[L | x] − ρ = (1 + 2ρ) x + ρ (x² − 1).
    const copula = {
      correlation: [
        [1, 0.5],
        [0.5, 1],
      ],
    };
    const two = { x: normal(), y: normal() };
    const result = await factors(simulated({ A: "x + 2*y + x*y" }, two, { copula }), { decomposition: "hoeffding" });
    const terms = {
      cash: "0.5",
      x: "2*x + 0.5*(x^2 - 1)",
      y: "2.5*y + 0.5*(y^2 - 1)",
      residual: "x*y - x - 0.5*y - 0.5*(x^2 + y^2) + 0.5",
    };
    const expected = byId((await allocate(simulated(terms, two, { copula }), { by: ["standalone", "euler"] })).parts);
    expect(result.parts.map(({ id }) => id)).toEqual(Object.keys(terms));
    for (const { id, allocations } of result.parts)
      for (const name of ["standalone", "euler"])
        near(allocations[name], expected[id].allocations[name], 0.01, `${id} ${name}`);
  });

  it("leave no residual at order 2 for pairwise products, and take groups together", async () => {
    const three = {
      x: { ...normal(), group: "market" },
      y: { ...normal(), group: "market" },
      z: { ...normal(), group: "life" },
    };
    const model = simulated({ A: "x + x*y", B: "z*y - z" }, three);
    near(byId((await factors(model, { order: 2 })).parts).residual.deviation, 0);
    expect((await factors(model, { groups: true, order: 2 })).parts.map(({ id }) => id)).toEqual([
      "cash",
      "market",
      "life",
      "market:life",
      "residual",
    ]);
  });
});

describe("sampling error", () => {
  const pair = (rules) => simulated({ A: "3*x", B: "4*y + x" }, { x: normal(), y: normal() }, {}, { rules });
  const overSets = async (model) => {
    const results = [];
    for (let seed = 1; seed <= 200; seed++) results.push(await run(model, { seed }));
    return results;
  };

  it.each([
    ["without rules", undefined],
    ["with binding rules", { nodes: { A: { maxTransfer: 8 }, B: { maxSupport: 0, taxRate: 0.2, maxTaxRelief: 1 } } }],
  ])("is reported within 25%% of the deviation over 200 sets, %s", async (_, rules) => {
    const model = pair(rules);
    const results = await overSets(model);
    for (const node of [0, 1, 2]) {
      const shares = results.map(({ nodes }) => nodes[node].smoothed);
      near(
        average(shares.map(({ standardError }) => standardError)) / spread(shares.map(({ attributed }) => attributed)),
        1,
        0.25,
      );
    }
    const truth = rules
      ? (await run({ ...model, scenarios: { ...model.scenarios, simulate: { count: 2 ** 21, sampler: "sobol" } } }))
          .group.scr
      : Math.sqrt(32) * Z_995;
    expect(
      results.filter(({ group: { interval } }) => interval[0] <= truth && truth <= interval[1]).length,
    ).toBeGreaterThanOrEqual(184);
  });

  it("spans ranks 37 to 64 + 1 of 10,000, where SciPy gives 37 and 64 as the binomial quantiles", async () => {
    const { group } = await run(flat({ A: 0 }), {
      scenarios: { A: Float64Array.from({ length: 10_000 }, (_, i) => i + 1) },
    });
    expect(group.interval).toEqual([-65, -37]);
  });

  it("is measured by --repeat, whatever the threads", async () => {
    const [one, two] = [await run(pair(), { repeat: 40, threads: 1 }), await run(pair(), { repeat: 40, threads: 2 })];
    expect(two.repeat).toEqual(one.repeat);
    near(one.repeat.nodes[1].mean, (12 / Math.sqrt(32)) * Z_995, 0.03);
  });

  // The true values are the means of test/cases/kalberer, from conditional integration.
  it.each([
    ["harmless", [116.48, 362.14]],
    ["complex", [112.43, 375.75]],
    ["wide", [101.12, 373.77]],
  ])("of local-linear is at most 0.6 of Harrell-Davis's on Kalberer's %s case", async (name, truth) => {
    const { parts } = await allocate(`test/cases/kalberer/${name}.yaml`, {
      by: ["euler", "local-linear"],
      repeat: 200,
    });
    truth.forEach((value, i) => {
      const error = (by) => Math.hypot(parts[i + 1].allocations[by] - value, parts[i + 1].deviations[by]);
      expect(error("local-linear") / error("euler")).toBeLessThanOrEqual(0.6);
    });
  });
});

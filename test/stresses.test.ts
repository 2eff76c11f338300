// Expected figures are worked by hand, or are those of a model whose inputs were moved beforehand.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { load } from "../src/api/load.js";
import { headlineOf } from "../src/engine/headline.js";
import { withModel } from "../src/engine/study.js";
import { check, plan, run, whatif } from "../src/index.js";
import { InputFiles } from "../src/io/input-files.js";
import { NODE_HOST } from "../src/node/host.js";
import { stressed } from "../src/scenarios/stress.js";
import { about, codes, flat, folderWith, groupcap, near, normals, refusal } from "./support/harness.js";

const draw = normals(1);
const around = (level) => Array.from({ length: 400 }, () => level * Math.exp(0.1 * draw()));
const COLUMNS = { eq: around(1), usd: around(0.9), gbp: around(1.2), Fund: around(80), UK: around(50) };

/** A group with every kind of input, each of which `by` multiplies. */
function group(by = {}, stresses = undefined) {
  const times = (name) => by[name] ?? 1;
  const model = {
    currency: "EUR",
    confidence: 0.95,
    hierarchy: [
      { id: "Group" },
      { id: "US", parent: "Group", currency: "USD" },
      { id: "UK", parent: "Group", currency: "GBP", nav: 50 },
      { id: "Swiss", parent: "Group", currency: "CHF" },
      { id: "Fund", parent: "Group", nav: 80 * times("Fund") },
    ],
    rules: { nodes: { US: { maxTransfer: 95 } } },
    fx: {
      USD: { base: 0.9 * times("usd"), column: "usd" },
      GBP: { base: 1.2 * times("gbp"), column: "gbp" },
      CHF: { base: 1.1 * times("chf") },
    },
    scenarios: {
      factors: { eq: { base: times("eq") }, usd: {}, Fund: {} },
      valuations: { US: "100*eq^2", Swiss: "30*eq + 20*usd" },
    },
    ...(stresses && { stresses }),
  };
  const scenarios = Object.fromEntries(
    Object.entries(COLUMNS).map(([name, values]) => [name, values.map((x) => x * times(name))]),
  );
  return [model, { scenarios }];
}

describe("scale", () => {
  it.each([
    ["a factor", { eq: 0.7 }, { eq: 0.7 }],
    ["a factor to nothing", { eq: 0 }, { eq: 0 }],
    ["a rate with a column", { GBP: 0.8 }, { gbp: 0.8 }],
    ["a fixed rate", { CHF: 1.3 }, { chf: 1.3 }],
    ["a rate whose column is a factor", { USD: 0.9 }, { usd: 0.9 }],
    ["a factor that is a rate's column", { usd: 0.9 }, { usd: 0.9 }],
    ["a factor that is a node's column", { Fund: 0.5 }, { Fund: 0.5 }],
  ])("multiplies %s in the base case and every scenario", async (_, scale, by) => {
    const { ownFunds, scr } = (await run(...group(by))).group;
    expect((await run(...group({}, { S: { scale } }))).stresses).toMatchObject([
      about({ ownFunds, scr, ownFundsAsScenario: ownFunds }),
    ]);
  });

  it.each([
    [{ scale: { eq: -0.3 } }, /0\.7 for a fall of 30%/],
    [{ scale: { CHF: 0 } }, /scales CHF by 0/],
    [{ scale: { usd: 0 } }, /scales usd by 0/],
    [{ scale: { EUR: 0.9 } }, /own currency/],
    [{ scale: { JPY: 0.9 } }, /neither a factor nor the currency/],
    [{ shift: { GBP: -0.1 } }, /scale: \{GBP: 0\.9\}/],
    [{ scale: { eq: 0.9 }, set: { eq: 1 } }, /both sets and scales eq/],
    [{ scale: { USD: 0.9, usd: 0.9 } }, /USD and usd, which are the same column/],
  ])("refuses %j", async (S, message) => {
    expect(await refusal(check(...group({}, { S })))).toMatch(message);
  });
});

describe("stresses in turn", () => {
  const stresses = {
    fall: { scale: { eq: 0.8, GBP: 0.9, CHF: 0.9, Fund: 0.5 }, shift: { usd: 0.1 }, nav: { UK: -5 } },
    lift: { shift: { eq: 0.1 } },
    pin: { set: { eq: 0.5 } },
    scale: { scale: { eq: 0.5 } },
  };
  async function withFigures(work) {
    const { study, close } = await load(...group({}, stresses), new InputFiles(NODE_HOST));
    const { model } = study.group;
    const under = (moved, [name, multiple]) =>
      stressed(moved, model.stresses[Object.keys(stresses).indexOf(name)], multiple);
    work((...steps) => {
      const { ownFunds, scr } = headlineOf(withModel(study, steps.reduce(under, model))).figures;
      return { ownFunds, scr };
    });
    await close();
  }

  it("each start from where the last one left the base", () =>
    withFigures((figures) => {
      const ownFundsAt = (eq) => 0.9 * 100 * eq * eq + 1.2 * 50 + 1.1 * (30 * eq + 18) + 80;
      near(figures(["lift"], ["scale"]).ownFunds, ownFundsAt(0.55));
      near(figures(["scale"], ["lift"]).ownFunds, ownFundsAt(0.6));
      near(figures(["lift"], ["pin"]).ownFunds, ownFundsAt(0.5));
      near(figures(["pin", 0.4]).ownFunds, ownFundsAt(0.8));
      near(figures(["scale", 2]).ownFunds, ownFundsAt(0.25));
      expect(figures(["lift"], ["scale"])).toEqual(about(figures(["scale"], ["lift", 0.5])));
    }));

  it("add their multiples", () =>
    withFigures((figures) => {
      expect(figures(["fall", 0])).toEqual(figures());
      const multiple = fc.integer({ min: 0, max: 30 }).map((tenths) => tenths / 10);
      fc.assert(
        fc.property(multiple, multiple, (a, b) => {
          expect(figures(["fall", a], ["fall", b])).toEqual(about(figures(["fall", a + b])));
        }),
        { seed: 1, numRuns: 15 },
      );
    }));
});

describe("a factor below zero", () => {
  const PRICE = { distribution: "lognormal", meanlog: 0, sdlog: 0.25 };
  const simulated = (x, S) =>
    flat(
      { A: undefined },
      { scenarios: { simulate: { count: 2000 }, factors: { x }, valuations: { A: "100*x" } }, stresses: { S } },
    );
  const warns = async (...given) => codes(await check(...given)).includes("negative-factor");

  it("is reported by every command that uses the stress, with its share: Φ(log 0.6 / 0.25) is 2.05%", async () => {
    const model = {
      ...simulated(PRICE, { set: { x: 0.4 } }),
      solvency: { entities: { A: { mcr: 1 } } },
      plan: { targets: { A: 1 }, stresses: ["S"] },
    };
    const message = /about 2\.1% of them.*scale: \{x: 0\.4\}/;
    for (const result of [await run(model), await plan(model), await whatif(model, { set: { "A.exposure": 2 } })])
      expect(result.warnings).toContainEqual({ code: "negative-factor", message: expect.stringMatching(message) });
    expect(groupcap("check model.json", folderWith({ "model.json": JSON.stringify(model) })()).stderr).toMatch(/2\.1%/);
  });

  it.each([
    [{ distribution: "gamma", shape: 2, scale: 1 }, { shift: { x: -1 } }, true],
    [{ distribution: "pareto", shape: 3, scale: 1 }, { shift: { x: -1.1 } }, true],
    [{ distribution: "pareto", shape: 3, scale: 1 }, { shift: { x: -1 } }, false],
    [{ distribution: "uniform", min: 0, max: 2 }, { shift: { x: -1 } }, true],
    [{ distribution: "uniform", min: -1, max: 2 }, { shift: { x: -1 } }, false],
    [{ distribution: "empirical", sample: [1, 2, 3] }, { shift: { x: -1.5 } }, true],
    [{ distribution: "empirical", sample: [1, 2, 3] }, { shift: { x: -1 } }, false],
    [{ distribution: "normal", mean: 1, sd: 0.2 }, { shift: { x: -1 } }, false],
    [PRICE, { set: { x: 0.9 } }, false],
    [PRICE, { scale: { x: 0.1 } }, false],
  ])("%j under %j warns: %s", async (x, S, expected) => {
    expect(await warns(simulated(x, S))).toBe(expected);
  });

  it.each([
    ["property", 1, true],
    ["lapse_rate", 0.05, true],
    ["swap_10y", 3, false],
    ["x", 0.03, false],
    ["corporate", 100, true],
    ["corporate", 1, true],
    ["growthFund", 1, true],
    ["highYield", 100, true],
    ["usdRate", 0.9, true],
    ["usdRate", 0.03, false],
    ["jpyEur", 0.006, true],
    ["interestRate", 3, false],
    ["creditSpread", 120, false],
  ])("a file's column %s near %d warns: %s", async (name, level, expected) => {
    const scenarios = { factors: { [name]: {} }, valuations: { A: name } };
    const model = flat({ A: undefined }, { scenarios, stresses: { S: { shift: { [name]: -0.9 * level } } } });
    expect(await warns(model, { scenarios: { [name]: around(level) } })).toBe(expected);
  });
});

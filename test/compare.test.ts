// Expected figures are by hand, or from `run` and `solvency` on models that the tests write out themselves.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compare, run, solvency } from "../src/index.js";
import { groups } from "./support/groups.js";
import { byId, codes, folderWith, groupcap, HOSTILE, near, normals, refusal, sum } from "./support/harness.js";
import { visibleText } from "./support/markup.js";

const FIGURES = ["ownFunds", "scr", "surplus"];

/** The model with its columns in a file of its own. */
function saved({ model, scenarios }, values = "nav") {
  const names = Object.keys(scenarios);
  const rows = scenarios[names[0]].map((_, row) => names.map((name) => scenarios[name][row]).join());
  const file = folderWith({ "s.csv": [names.join(), ...rows].join("\n") })("s.csv");
  return { ...model, scenarios: { ...model.scenarios, file, values, id: "none" } };
}

// A loses 1 to 100 and B 0.5 to 50, in the same order. At 90% the quantile is the tenth worst: 91 and 45.5.
const losses = (scale) => Array.from({ length: 100 }, (_, row) => scale * (row + 1));
function twoLines({ a = {}, b = {}, columns = {}, ...rest } = {}) {
  const hierarchy = [{ id: "G" }, { id: "A", parent: "G", nav: 300, ...a }, { id: "B", parent: "G", nav: 100, ...b }];
  const scenarios = { [hierarchy[1].id]: losses(1), [hierarchy[2].id]: losses(0.5), ...columns };
  return saved({ model: { confidence: 0.9, hierarchy, ...rest }, scenarios }, "loss");
}
const walk = (old, next, options = {}) => compare(old, next, { method: "quantile", ...options });
const moved = ({ steps }, view = (step) => step) =>
  Object.fromEntries(
    steps
      .map((step) => [step.id, ["ownFunds", "scr"].map((key) => Number(view(step).change[key].toFixed(9)) + 0)])
      .filter(([, changes]) => changes.some(Boolean)),
  );

describe("on random pairs of groups", () => {
  const withSection = ({ model, scenarios }, picks) => {
    const listed = model.hierarchy.slice(1).filter((_, k) => k === 0 || picks[k % picks.length] % 2 === 0);
    const entity = (pick) => ({
      mcr: pick % 7,
      restricted: pick % 5,
      ...(pick % 3 === 0 && { scr: 10 + (pick % 20) }),
    });
    const entities = Object.fromEntries(listed.map(({ id }, k) => [id, entity(picks[k % picks.length])]));
    return saved({ model: { ...model, solvency: { entities } }, scenarios });
  };
  const side = fc.tuple(groups({ real: true, most: 6 }), fc.array(fc.nat(100), { minLength: 3, maxLength: 3 }));

  it(
    "the steps lead from the one's run and statement to the other's, and the parts add up to each step",
    () =>
      fc.assert(
        fc.asyncProperty(side, side, async (first, second) => {
          const [old, next] = [withSection(...first), withSection(...second)];
          const result = await compare(old, next);
          const economic = [(await run(old)).group, (await run(next)).group];
          const legal = [(await solvency(old)).method1, (await solvency(next)).method1].map((one) => ({
            ...one,
            ownFunds: one.eligibleOwnFunds,
          }));
          for (const [[before, after], view] of [
            [economic, (one) => one.change],
            [legal, (one) => one.method1.change],
          ])
            for (const figure of FIGURES) {
              const of = (one) => view(one)[figure];
              near(sum(result.steps.map(of)), after[figure] - before[figure], 1e-7, figure);
              // The settings are the same, so anything that the earlier steps forgot would show here.
              near(of(result.steps.at(-1)), 0, 1e-7, `settings ${figure}`);
              for (const step of result.steps) near(sum(step.parts.map(of)), of(step), 1e-7, step.id);
            }
        }),
        { numRuns: 30, seed: 17 },
      ),
    120_000,
  );

  it("a group compared with itself moves by nothing, and by no noise", () =>
    fc.assert(
      fc.asyncProperty(side, async (drawn) => {
        const model = withSection(...drawn);
        const result = await compare(model, model);
        expect([moved(result), moved(result, (step) => step.method1), result.limits]).toEqual([{}, {}, []]);
        expect(byId(result.steps).scenarios).toMatchObject({ standardError: 0, withinNoise: false });
      }),
      { numRuns: 8, seed: 18 },
    ));
});

describe("each change has its step", () => {
  it.each([
    ["a NAV", { a: { nav: 280 } }, { nav: [-20, 0] }],
    ["a larger risk", { columns: { A: losses(2) } }, { exposure: [0, 91] }],
    // Together they lose 50.5 + 0.5 k in the k-th scenario, so 96 in the tenth worst.
    ["another dependence", { columns: { B: losses(0.5).reverse() } }, { scenarios: [0, 96 - 136.5] }],
    ["a rule", { rules: { nodes: { A: { maxTransfer: 250 } } } }, { rules: [-50, -50] }],
    ["a holding", { b: { ownership: 0.6 } }, { structure: [-40, -18.2] }],
    ["a sale and a purchase", { b: { id: "C" } }, { disposals: [-100, -45.5], structure: [100, 45.5] }],
    ["the confidence", { confidence: 0.8 }, { settings: [0, -15] }],
  ])("%s", async (_, change, expected) => expect(moved(await walk(twoLines(), twoLines(change)))).toEqual(expected));

  it("a rate moves every scenario's rate in proportion, but no valuation that reads it", async () => {
    const at = (base) => {
      const hierarchy = [
        { id: "G" },
        { id: "A", parent: "G", nav: 100, currency: "USD", riskFree: true },
        { id: "Swap", parent: "G", nav: 0 },
      ];
      const scenarios = { factors: { usd: { base } }, valuations: { Swap: "10*usd" } };
      const model = { confidence: 0.9, currency: "EUR", hierarchy, fx: { USD: { base, column: "usd" } }, scenarios };
      return saved({ model, scenarios: { usd: losses(base / 100) } }, "change");
    };
    // The tenth worst rate is a tenth of the base, so 100 dollars lose 90 times the base.
    const { steps } = await walk(at(1), at(1.2));
    near(byId(byId(steps).fx.parts).USD.change.scr, 18);
  });

  it("a reported SCR and the rules of law move the regulatory view alone", async () => {
    const reporting = (scr, date) =>
      twoLines({ date, solvency: { entities: { A: { mcr: 120 }, B: { scr, treatment: "sectoral" } } } });
    const result = await walk(reporting(40, "2026-12-31"), reporting(50, "2027-03-31"));
    // max(91 + 40, 120), then max(91 + 50, 120), and from 2027 max(91, 120) + 50.
    expect([moved(result), moved(result, (step) => step.method1)]).toEqual([
      {},
      { reported: [0, 10], settings: [0, 29] },
    ]);
    near(byId(byId(result.steps).reported.parts).B.method1.change.scr, 10);
  });

  it("a sold entity takes its reported SCR with it", async () => {
    const old = twoLines({ solvency: { entities: { A: {}, B: { scr: 70, treatment: "sectoral" } } } });
    const next = twoLines({ b: { id: "C" }, solvency: { entities: { A: {}, C: { scr: 30, treatment: "sectoral" } } } });
    expect(moved(await walk(old, next), (step) => step.method1)).toEqual({
      disposals: [-100, -70],
      structure: [100, 30],
    });
  });

  it("what lies in no entity is told apart within the interaction", async () => {
    const withCash = (nav) => {
      const model = twoLines();
      return { ...model, hierarchy: model.hierarchy.with(0, { id: "G", nav, riskFree: true }) };
    };
    const { interaction } = byId(byId((await walk(withCash(10), withCash(35))).steps).nav.parts);
    expect([interaction.change.ownFunds, interaction.outside.change.ownFunds]).toEqual([25, 25]);
  });
});

it("a loss that uses up the room above a cap is found, and told in words", async () => {
  const rules = { nodes: { A: { maxTransfer: 200 } } };
  const [old, next] = [twoLines({ rules }), twoLines({ rules, a: { nav: 210 } })];
  expect((await walk(old, next)).limits).toMatchObject([
    { id: "A", field: "maxTransfer", atBase: null, inTail: "ceased" },
  ]);
  const folder = folderWith({ "old.json": JSON.stringify(old), "new.json": JSON.stringify(next) });
  const { stdout } = groupcap("compare old.json new.json --method quantile", folder());
  // Own funds stay 300, and the SCR goes from 45.5 to 126.5.
  expect(stdout.replace(/\s+/g, " ")).toContain(
    "1. The change in the net asset value of A lowered the economic ratio by 422.2 points: own funds did not move and the SCR rose by 81.00. Over the period, the maxTransfer of A ceased to bind in the tail.",
  );
});

it("two draws of one model differ by noise in about 95% of cases, with other counts too, and a real change does not", async () => {
  const drawn = (seed, count, shape = (x) => x) => {
    const draw = normals(seed);
    const column = () => Array.from({ length: count }, () => 10 * shape(draw()));
    return twoLines({ confidence: 0.95, columns: { A: column(), B: column() } });
  };
  const results = [];
  for (let seed = 1; seed <= 20; seed++) results.push(await compare(drawn(seed, 1000), drawn(100 + seed, 1500)));
  for (const id of ["exposure", "scenarios"])
    expect(results.filter(({ steps }) => byId(steps)[id].withinNoise).length, id).toBeGreaterThanOrEqual(17);
  // The error of the 95% quantile of N(0, 200) is √(0.0475 · 200 / n) / 0.10314: 0.945 and 0.772, together 1.22.
  near(sum(results.map(({ steps }) => byId(steps).scenarios.standardError)) / 20 / 1.22, 1, 0.15);
  const larger = await compare(
    drawn(1, 1000),
    drawn(2, 1000, (x) => 1.5 * x),
  );
  expect(byId(larger.steps).exposure.withinNoise).toBe(false);
}, 60_000);

it("tells the two sides of an internal payment as such", () => {
  const paid = twoLines({ a: { nav: 250 }, b: { nav: 150 } });
  const folder = folderWith({ "old.json": JSON.stringify(twoLines()), "new.json": JSON.stringify(paid) });
  expect(groupcap("compare old.json new.json", folder()).stdout.replace(/\s+/g, " ")).toContain(
    "An opposite change in own funds stands under net asset values (B)",
  );
});

describe("matching", () => {
  it("a renamed node is no sale, once it is matched", async () => {
    const [old, next] = [twoLines({ b: { name: "Motor" } }), twoLines({ b: { id: "C", name: "Motor" } })];
    expect(codes(await walk(old, next))).toContain("perhaps-renamed");
    expect(moved(await walk(old, next, { rename: { B: "C" } }))).toEqual({});
  });

  it.each([
    [{ currency: "EUR" }, { currency: "USD" }, {}, /currency is "EUR" and the new one's is "USD"/],
    [{ unit: "millions" }, { unit: "thousands" }, {}, /unit is "millions" and the new one's is "thousands"/],
    [{ unit: "millions" }, {}, {}, /only the old model names its unit/],
    [{}, {}, { rename: { X: "A" } }, /"X" is not in the old model/],
    [{}, {}, { rename: { A: "X" } }, /"X" is not in the new model/],
    [{}, {}, { rename: { A: "B" } }, /both "A" and "B" would be matched with "B"/],
  ])("%o against %o is refused with %o", async (old, next, options, message) =>
    expect(await refusal(walk(twoLines(old), twoLines(next), options))).toMatch(message),
  );

  it.each([
    ["dates-reversed", { date: "2026-12-31" }, { date: "2026-09-30" }],
    ["no-legal-walk", {}, { solvency: { entities: { A: {} } } }],
    ["units-differ", {}, { a: { nav: 300_000 }, b: { nav: 100_000 } }],
    ["currency-changed", { currency: "EUR" }, { currency: "EUR", b: { currency: "USD" }, fx: { USD: { base: 1 } } }],
  ])("warns of %s", async (code, old, next) =>
    expect(codes(await walk(twoLines(old), twoLines(next)))).toContain(code),
  );

  it("`set` changes the new model alone", async () =>
    expect(moved(await walk(twoLines(), twoLines(), { set: { "A.nav": 310 } }))).toEqual({ nav: [10, 0] }));
});

it("the report of a run has the walk as text and as a chart, and the hashes of both models' files", () => {
  const models = [twoLines(), twoLines({ a: { nav: 250, name: HOSTILE[0] } })];
  const folder = folderWith({ "old.json": JSON.stringify(models[0]), "new.json": JSON.stringify(models[1]) });
  for (const command of ["run new.json --previous old.json", "compare old.json new.json"]) {
    const { status, stderr } = groupcap(`${command} --out pack`, folder());
    expect(status, stderr).toBe(0);
    const html = readFileSync(folder("pack/report.html"), "utf8");
    expect(visibleText(html)).toContain(`net asset value of ${HOSTILE[0]} lowered`);
    expect(html).toMatch(/<svg[^>]*>(?:(?!<\/svg>).)*Net asset values/s);
    const { provenance } = JSON.parse(readFileSync(folder("pack/result.json"), "utf8"));
    expect(provenance.inputs.map(({ path }) => path)).toEqual(
      expect.arrayContaining(["old.json", "new.json", ...models.map(({ scenarios }) => scenarios.file)]),
    );
  }
});

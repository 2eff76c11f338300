// Allocation reads the scenarios in passes, and skips most of them for a leaf's marginal. No figure may show that.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { allocateOnce } from "../src/allocation/allocate.js";
import { columnsFor, partsOf } from "../src/allocation/parts.js";
import { onePass } from "../src/allocation/passes/steps.js";
import { nearTail } from "../src/allocation/passes/swing.js";
import { PRINCIPLE_NAMES } from "../src/allocation/principles/names.js";
import { withStudy } from "../src/api/load.js";
import { finishAlone } from "../src/engine/pass.js";
import { allocate } from "../src/index.js";
import { InputFiles } from "../src/io/input-files.js";
import { NODE_HOST } from "../src/node/host.js";
import { groups } from "./support/groups.js";
import { byId, flat, folderWith, groupcap, near, normals, refusal } from "./support/harness.js";
import { aggregate } from "./support/reference.js";

const inStudy = (model, options, work) =>
  withStudy(model, options, new InputFiles(NODE_HOST), ({ study }) => work(study));
const columnsOf = (scenarios) =>
  Object.fromEntries(Object.entries(scenarios).map(([id, values]) => [id, Float64Array.from(values)]));

/** By the independent aggregation: the root's loss in each scenario when only these columns move. */
function lossesWith(model, scenarios, names) {
  const base = aggregate(model);
  const [{ id: root }] = model.hierarchy;
  return Array.from(Object.values(scenarios)[0], (_, row) => {
    const values = Object.fromEntries(names.map((name) => [name, scenarios[name][row]]));
    return base.nodes[root].nav - aggregate(model, values, base).nodes[root].nav;
  });
}

/**
 * Twelve ordinary leaves, and a rare loss that a hedge offsets exactly. The hedge is held jointly, behind a steep rule
 * and a rate that jumps with it, so without it the worst scenarios are ones that look harmless in the whole.
 */
function hedged(count) {
  const draw = normals(3);
  const common = Array.from({ length: count }, draw);
  const ordinary = Array.from({ length: 12 }, (_, i) => `L${i}`);
  const event = (row) => (row % 67 === 5 ? 2 + (row % 13) / 13 : 0);
  const scenarios = columnsOf({
    ...Object.fromEntries(ordinary.map((id) => [id, common.map((shock) => 50 + 10 * shock + 4 * draw())])),
    Storm: common.map((_, row) => 50 - 200 * event(row)),
    Hedge: common.map((_, row) => 5 * event(row)),
    usd: common.map((_, row) => (event(row) ? 4 : 1 + 0.01 * draw())),
  });
  const steep = [
    [0, 0],
    [1, 10],
  ];
  const model = {
    confidence: 0.99,
    currency: "EUR",
    fx: { USD: { base: 1, column: "usd" } },
    hierarchy: [
      { id: "Group" },
      { id: "A", parent: "Group" },
      { id: "B", parent: "Group" },
      ...ordinary.map((id, i) => ({ id, parent: i % 2 ? "A" : "B", nav: 50 })),
      { id: "Storm", parent: "A", nav: 50 },
      { id: "Hedge", owners: { A: 0.5, B: 0.5 }, nav: 0, currency: "USD" },
    ],
    rules: { nodes: { Hedge: { schedule: steep }, L0: { maxTransfer: 45 }, L1: { maxTransfer: 30, maxSupport: 0 } } },
  };
  return { model, scenarios };
}

describe("over leaves", () => {
  it("standalone, marginal and confidence are those of the independent aggregation and a sort", async () => {
    const { model, scenarios } = hedged(1500);
    const names = Object.keys(scenarios);
    const quantile = (losses) => losses.toSorted((a, b) => b - a)[14];
    const by = ["marginal", "euler"] as const;
    const result = await allocate(model, { scenarios, over: "leaves", by: [...by], method: "quantile" });
    const whole = quantile(lossesWith(model, scenarios, names));
    near(result.capital, whole);
    for (const name of ["L0", "L1", "L2", "Storm", "Hedge", "usd"]) {
      const part = byId(result.parts)[name === "usd" ? "(translation)" : name];
      const own = lossesWith(model, scenarios, [name]);
      const others = names.filter((other) => other !== name);
      near(part.standalone, quantile(own), 1e-9, name);
      near(part.allocations.marginal, whole - quantile(lossesWith(model, scenarios, others)), 1e-9, name);
      for (const principle of by)
        expect(part.confidence[principle], name).toBe(
          own.filter((loss) => loss <= part.allocations[principle] + 1e-8).length / own.length,
        );
    }
    expect(byId(result.parts).Hedge.allocations.marginal).toBeLessThan(-100);
  });

  const swingsOf = (study) => {
    const [total, swing] = columnsFor(2, study.scenarios.count);
    finishAlone(onePass(study, partsOf(study.group, study.group.root, "leaves"), { fill: { total }, swing }));
    return { total, swing };
  };

  it("most scenarios of that group are ruled out, but none in which the hedge pays", async () => {
    const { model, scenarios } = hedged(1500);
    const { total, swing } = await inStudy(model, { scenarios }, swingsOf);
    const { rows } = nearTail(total, swing, 15);
    expect(rows.length).toBeLessThan(300);
    expect(rows.filter((row) => scenarios.Hedge[row] > 0)).toHaveLength(23);
  });

  it("no leaf moves the total by more than the swing", () =>
    fc.assert(
      fc.asyncProperty(groups({ real: true }), async ({ model: drawn, scenarios }) => {
        const model = { ...drawn, instruments: [] };
        const { total, swing } = await inStudy(model, { scenarios: columnsOf(scenarios) }, swingsOf);
        const names = Object.keys(scenarios);
        for (const leaf of names.filter((name) => name !== "usd")) {
          const others = names.filter((name) => name !== leaf);
          const without = lossesWith(model, scenarios, others);
          expect(without.findIndex((loss, row) => Math.abs(loss - total[row]) > swing[row] + 1e-10)).toBe(-1);
        }
      }),
      { numRuns: 25 },
    ));
});

it("every figure is the same whether the parts are held, their tail is kept, or rows come a few at a time", () =>
  fc.assert(
    fc.asyncProperty(
      groups({ real: true, most: 6 }),
      fc.constantFrom("leaves", "children"),
      fc.constantFrom("var", "tvar"),
      ({ model, scenarios }, over, measure) =>
        inStudy(model, { scenarios: columnsOf(scenarios), measure }, (study) => {
          const request = { over, by: [...PRINCIPLE_NAMES] };
          const held = allocateOnce(study, request);
          for (const room of [80 * held.parts.length, 7 * held.parts.length])
            expect(allocateOnce(study, request, { room })).toEqual(held);
        }),
    ),
    { numRuns: 20 },
  ));

it("the command gives the same bytes on any number of threads", () => {
  const navs = Object.fromEntries(Array.from({ length: 90 }, (_, i) => [`L${i}`, 100]));
  const normal = { distribution: "normal", mean: 0, sd: 1 };
  const scenarios = {
    simulate: { count: 41_000, seed: 1 },
    factors: { x: normal, y: normal },
    valuations: Object.fromEntries(Object.keys(navs).map((id, i) => [id, `100 + ${i} * x + ${30 - i} * y`])),
  };
  const model = folderWith({
    "model.json": JSON.stringify(flat(navs, { scenarios, rules: { defaults: { maxTransfer: 120 } } })),
  })("model.json");
  const asked = ["allocate", model, "--over", "leaves", "--format", "json", "--threads"];
  const [one, three] = ["1", "3"].map((threads) => groupcap([...asked, threads]));
  expect(one.stderr).not.toContain("model.json");
  expect(JSON.parse(one.stdout).parts).toHaveLength(90);
  expect(three.stdout).toBe(one.stdout);
});

it("a file whose worst scenarios mislead the collectors gives the rank that a sort gives", async () => {
  // The middle block is read first, and holds the hundred worst losses of A at its start.
  const A = Float64Array.from({ length: 12_288 }, (_, row) => -((12_288 - ((row + 8192) % 12_288)) / 8));
  const scenarios = { A, B: A.map((_, row) => row % 7), C: A.map((_, row) => row % 5) };
  for (const over of ["children", "leaves"] as const) {
    const options = { scenarios, over, confidence: 0.99, method: "quantile" } as const;
    const { parts } = await allocate(flat({ A: 0, B: 0, C: 0 }), options);
    expect(parts[0].standalone).toBe(-A.toSorted()[122]);
  }
});

it("moments keep their digits where losses lie near 1e9 with a spread of 1", async () => {
  // Over whole periods, u = ±1 and v = ±1 have mean 0 and are uncorrelated. Blocks differ in their mean of v.
  const count = 20_000;
  const u = (row) => (row % 2 ? 1 : -1);
  const v = (row) => (row < count / 2 ? 1 : -1);
  const scenarios = {
    A: Float64Array.from({ length: count }, (_, row) => -1e9 - u(row)),
    B: Float64Array.from({ length: count }, (_, row) => -3e9 - u(row) - 2 * v(row)),
  };
  const { parts } = await allocate(flat({ A: 0, B: 0 }), { scenarios, by: ["covariance"] });
  expect(parts.map(({ mean }) => mean)).toEqual([1e9, 3e9]);
  // The total is 2u + 2v, with variance 8.
  for (const [part, [variance, beta]] of [
    [1, 2 / 8],
    [5, 6 / 8],
  ].entries()) {
    near(parts[part].deviation, Math.sqrt(variance), 1e-13);
    near(parts[part].beta, beta, 1e-13);
  }
});

it("of several scenarios in which a valuation fails, the first is named", async () => {
  const x = new Float64Array(20_000).fill(1);
  x[10] = x[10_000] = -1;
  const model = flat({ A: 0 }, { scenarios: { factors: { x: { base: 1 } }, valuations: { A: "log(x)" } } });
  expect(await refusal(allocate(model, { scenarios: { x } }))).toContain('in scenario "11"');
});

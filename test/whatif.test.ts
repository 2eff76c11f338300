import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { open, run, whatif } from "../src/index.js";
import { groups, rules } from "./support/groups.js";
import { byId, codes, flat, folderWith, groupcap, near, refusal } from "./support/harness.js";

const FIGURES = ["ownFunds", "scr", "surplus"];
/** Four scenarios at 75%, so that the quantile is the worst one. */
const small = (rest) => flat({ A: 100, B: 50 }, { confidence: 0.75, ...rest });
const data = { scenarios: { A: [20, 100, 120, 90], B: [45, 10, 50, 60] }, method: "quantile" };

describe("an open group", () => {
  const change = fc.record({
    node: fc.nat(),
    rule: rules,
    nav: fc.option(fc.integer({ min: -20, max: 90 })),
    instrument: fc.boolean(),
  });
  const changesFor = ({ hierarchy, instruments }, { node, rule, nav, instrument }) => {
    const { id } = hierarchy[1 + (node % (hierarchy.length - 1))];
    const fields = { ...rule, schedule: "none", ...(nav === null ? {} : { nav }) };
    const deal =
      instrument && instruments[0]
        ? { [`${instruments[0].type}1.${instruments[0].type === "quotaShare" ? "share" : "limit"}`]: 0.5 }
        : {};
    return {
      ...Object.fromEntries(Object.entries(fields).map(([field, value]) => [`${id}.${field}`, value])),
      ...deal,
    };
  };

  it("answers as a fresh run does, and to the same digits whatever it has kept", async () => {
    await fc.assert(
      fc.asyncProperty(
        groups({ real: true }),
        fc.array(change, { minLength: 1, maxLength: 3 }),
        fc.constantFrom("quantile", "smoothed", "biting"),
        async ({ model, scenarios }, drawn, method) => {
          const [group, bare] = [
            await open(model, { scenarios, method }),
            await open(model, { scenarios, method, memory: 0 }),
          ];
          for (const set of drawn.map((one) => changesFor(model, one))) {
            const fresh = await run(model, { scenarios, method, set });
            const first = group.figures(set);
            for (const figure of FIGURES) near(first[figure], fresh.group[figure]);
            expect(group.figures(set)).toEqual(first);
            expect(bare.figures(set)).toEqual(first);
            group.run(set).nodes.forEach(({ standalone, smoothed }, i) => {
              near(standalone.smoothedScr, fresh.nodes[i].standalone.smoothedScr);
              near(smoothed.attributed, fresh.nodes[i].smoothed.attributed, 1e-7);
            });
          }
          await Promise.all([group.close(), bare.close()]);
        },
      ),
    );
  });

  it("refuses to go on once its file is rewritten or it is closed", async () => {
    const path = folderWith({ "s.csv": "A,B\n1,2\n3,4\n5,6\n7,8\n" })("s.csv");
    const group = await open(small(), { scenarios: path });
    expect(() => group.figures(new Map([["A.retain", 0]]))).toThrow("a Map, not a plain object");
    writeFileSync(path, "A,B\n1,2\n");
    expect(() => group.figures()).toThrow("changed while it was in use");
    await group.close();
    expect(() => group.figures()).toThrow("closed");
  });
});

describe("--set and --sweep", () => {
  it("shift every scenario with a base NAV, and scale its changes with the exposure (by hand)", async () => {
    const { before, after } = await whatif(small(), { ...data, set: { "A.nav": 130, "A.exposure": 0.25 } });
    expect([before.group.ownFunds, before.group.scr]).toEqual([150, 85]);
    expect([after.group.ownFunds, after.group.scr]).toEqual([180, 40]);
  });

  it("sweep two fields, the last fastest, alike on one thread and on two", async () => {
    const options = {
      sweep: { "LifeCo.maxTransfer": { from: 0, to: 600, points: 4 }, "Health.ownership": ["50%", 1] },
    };
    const { points } = await whatif("examples/composite.yaml", { ...options, threads: 1 });
    expect(points[3].set).toEqual({ "LifeCo.maxTransfer": 200, "Health.ownership": 1 });
    near(points[3].group.scr, (await run("examples/composite.yaml", { set: points[3].set })).group.scr);
    expect((await whatif("examples/composite.yaml", { ...options, threads: 2 })).points).toEqual(points);
  });

  it.each([
    ["--sweep LifeCo.maxTransfer=0:80", "FROM:TO:POINTS"],
    ["--sweep LifeCo.profitShare=0:25:5", "Did you mean 25%?"],
    ["--sweep LifeCo.fullDeficit=0:1:2", "is not a number"],
    ["--solve LifeCo.retain --target ratio=150", "Did you mean 150%?"],
    ["--solve LifeCo.retain --target rato=1.5", "Did you mean ratio?"],
    ["--solve LifeCo.retain", "needs one target"],
    ["--limits --solve LifeCo.retain --target scr=1", "one question at a time"],
    ["--threads 1", "nothing is asked"],
  ])("refuse %s", (flags, message) => {
    const { status, stderr } = groupcap(`whatif examples/composite.yaml ${flags}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("--solve", () => {
  // With a cap c on A, own funds are 50 + c. The SCR is 40 up to c = 55, and c − 15 from there to 100.
  const solve = (target, more) => whatif(small(), { ...data, solve: "A.maxTransfer", target, ...more });

  it("finds both values of a ratio that rises and falls, and prefers the one nearer to today's", async () => {
    const result = await solve({ ratio: "200%" });
    near(result.value, 80);
    near(result.otherValues[0], 30);
    expect(codes(result)).toContain("several-solutions");
    near((await solve({ ratio: 2 }, { range: [0, 50] })).value, 30);
  });

  it("finds a narrow peak, and gives the peak when the target is above it", async () => {
    near((await solve({ ratio: 2.6249 })).group.ratio, 2.6249);
    const result = await solve({ ratio: 3 });
    expect(result.met).toBe(false);
    near(result.value, 55, 1e-5);
    near(result.group.ratio, 105 / 40, 1e-5);
  });

  it("ends a flat stretch at the edge nearest to today's value, and solves for a NAV", async () => {
    near((await solve({ scr: 40 })).value, 55, 1e-7);
    near((await whatif(small(), { ...data, solve: "Group.nav", target: { ratio: 2 } })).value, 20);
  });
});

describe("--limits", () => {
  it("gives how often a cap binds, what it traps and what all restrictions cost (by hand)", async () => {
    const { limits, cost } = await whatif(small({ rules: { nodes: { A: { maxTransfer: 95 }, B: { retain: 5 } } } }), {
      ...data,
      limits: true,
    });
    expect(limits).toMatchObject([
      {
        id: "B",
        field: "retain",
        bindingProbability: 1,
        bindingInTail: 1,
        trappedInTail: 5,
        perUnit: { ownFunds: -1, scr: 0, surplus: -1 },
      },
      {
        id: "A",
        field: "maxTransfer",
        bindingProbability: 0.5,
        bindingInTail: 0,
        trappedAtBase: 5,
        perUnit: { ownFunds: 1, scr: 1, surplus: 0 },
      },
    ]);
    expect(cost).toMatchObject({ ownFunds: 10, scr: 5, surplus: 5 });
  });

  it("prices every limit as a finite difference does", async () => {
    let priced = 0;
    await fc.assert(
      fc.asyncProperty(
        groups({ real: true }),
        fc.constantFrom("quantile", "smoothed"),
        fc.constantFrom("var", "tvar"),
        async ({ model, scenarios }, method, measure) => {
          const options = { scenarios, method, measure };
          const group = await open(model, options);
          for (const { id, field, value, perUnit } of (await whatif(model, { ...options, limits: true })).limits) {
            const [here, higher] = [0, 1e-5].map((step) => group.figures({ [`${id}.${field}`]: value + step }));
            for (const figure of FIGURES)
              near(perUnit[figure], (higher[figure] - here[figure]) / 1e-5, 1e-5, `${id}.${field} ${figure}`);
            priced += perUnit.surplus === 0 ? 0 : 1;
          }
          await group.close();
        },
      ),
    );
    expect(priced).toBeGreaterThan(50);
  });
});

describe("named cases", () => {
  const under = async (written, model = small(), options = data) =>
    (await whatif(model, { ...options, cases: { X: written } })).cases[0].after;

  it("sell an entity for a price or at its NAV, and end its instruments", async () => {
    expect((await under({ sell: { A: 70 } })).group).toMatchObject({ ownFunds: 120, scr: 40 });
    const model = small({ instruments: [{ type: "quotaShare", from: "A", to: "B", share: 0.5 }] });
    const result = await whatif(model, { ...data, cases: { X: { sell: { A: "nav" } } } });
    expect(result.cases[0].after.group).toMatchObject({ ownFunds: 150, scr: 40 });
    expect(codes(result)).toContain("instruments-ended");
  });

  it("move an entity behind its new parent's cap", async () => {
    const { group, nodes } = await under({ move: { B: "A" }, set: { "A.maxTransfer": 110 } });
    expect(group).toMatchObject({ ownFunds: 110, scr: 45 });
    expect(byId(nodes).A.nav).toBe(150);
  });

  it.each(["nav", "loss"])("add a hedge from a payoff or from a column, under values: %s", async (values) => {
    const as = (base, navs) => navs.map((nav) => (values === "nav" ? nav : base - nav));
    const scenarios = { A: as(100, data.scenarios.A), B: as(50, data.scenarios.B), Put: as(0, [60, 0, 0, 0]) };
    const payoff = values === "nav" ? "max(80 - A, 0)" : "max(A - 20, 0)";
    for (const how of [{ payoff }, { column: "Put", nav: 0 }]) {
      const { group } = await under(
        { hedges: [{ id: "H", parent: "Group", cost: 4, ...how }] },
        small({ scenarios: { values } }),
        { ...data, scenarios },
      );
      expect(group).toMatchObject({ ownFunds: 146, scr: 40 });
    }
  });

  describe("fill in what is left out (by hand):", () => {
    const put = { id: "H", parent: "Group", payoff: "max(130 - A, 0)" };
    const inDollars = (a) => ({
      confidence: 0.75,
      currency: "EUR",
      fx: { USD: { base: 0.5 } },
      hierarchy: [
        { id: "Group" },
        { id: "A", parent: "Group", nav: 100, currency: "USD", ...a },
        { id: "B", parent: "Group", nav: 50 },
      ],
    });

    it("an empty case changes nothing", async () =>
      expect((await under({})).group).toMatchObject({ ownFunds: 150, scr: 85 }));

    it.each([
      [{}, 30],
      [{ cost: 0 }, 0],
      [{ cost: 34 }, 34],
    ])("a hedge costs its base value, given %j", async (cost, paid) => {
      // The put is worth 30 at base, and holds A with it at 130.
      const { group, nodes } = await under({ hedges: [{ ...put, ...cost }] });
      expect(group).toMatchObject({ ownFunds: 180 - paid, scr: 40 });
      expect([byId(nodes).H.nav, byId(nodes).Group.ownNav]).toEqual([30, 0 - paid]);
    });

    it("a hedge from a column costs its nav, which is 0 only where the column holds changes", async () => {
      const options = { ...data, scenarios: { ...data.scenarios, Put: [67, 7, 7, 7] } };
      const hedge = { id: "H", parent: "Group", column: "Put" };
      expect((await under({ hedges: [{ ...hedge, nav: 7 }] }, small(), options)).group).toMatchObject({
        ownFunds: 150,
        scr: 40,
      });
      expect(await refusal(under({ hedges: [hedge] }, small(), options))).toContain("the hedge H needs a nav");
      const { nodes } = await under({ hedges: [hedge] }, small({ scenarios: { values: "change" } }), options);
      expect([byId(nodes).H.nav, byId(nodes).Group.nav]).toEqual([0, 150]);
    });

    it("a hedge is wholly owned, in its parent's currency, and free of the default rule", async () => {
      const model = { ...inDollars(), rules: { defaults: { profitShare: 0.5 } } };
      const { nodes } = await under({ hedges: [{ ...put, parent: "A" }] }, model);
      expect(byId(nodes).H).toMatchObject({ currency: "USD", tnav: 30, owners: [{ id: "A", share: 1 }] });
      expect(byId(nodes).A).toMatchObject({ ownNav: 70, nav: 100 });
    });

    it.each([
      ["nav", 0.6 * 100],
      [70, 70],
    ])("a price of %s is for the group's share, in the node's currency", async (price, dollars) => {
      const model = { ...inDollars({ ownership: 0.6 }), rules: { nodes: { A: { maxTransfer: 10 } } } };
      near((await under({ sell: { A: price } }, model)).group.ownFunds, 50 + 0.5 * dollars);
    });

    it("owners share a price by their holdings, and what only the node owns goes with it", async () => {
      const model = small();
      model.hierarchy.push({ id: "C", owners: { A: 0.6, B: 0.2 } }, { id: "D", parent: "C", nav: 10, riskFree: true });
      const { nodes } = await under({ sell: { C: 40 } }, model);
      expect(nodes.map(({ id }) => id)).toEqual(["Group", "A", "B"]);
      near(byId(nodes).A.nav, 100 + 30);
      near(byId(nodes).B.nav, 50 + 10);
    });

    it("a node that moves keeps its share, rule and currency, and nothing is paid", async () => {
      const model = { ...inDollars({ ownership: 0.6 }), rules: { nodes: { A: { maxTransfer: 80 } } } };
      const { nodes } = await under({ move: { A: "B" } }, model);
      near(byId(nodes).B.nav, 50 + 0.6 * 80 * 0.5);
    });

    it("an instrument has no limit and a trigger of 0, and follows the model's own", async () => {
      const model = small({ instruments: [{ type: "quotaShare", from: "A", to: "B", share: 0.5 }] });
      const options = { ...data, scenarios: { A: [500, 100, 100, 100], B: [-250, 10, 50, 50] } };
      const { instruments } = await under({ instruments: [{ type: "guarantee", from: "A", to: "B" }] }, model, options);
      // The quota share pays 150 and 20. That leaves B at −100 and 30, so the guarantee pays 100, once.
      expect(instruments).toMatchObject([
        { type: "quotaShare", mean: 170 / 4 },
        { type: "guarantee", probability: 0.25, mean: 100 / 4 },
      ]);
    });

    it("settings come last, whatever the order in which a case is written", async () => {
      const { group } = await under({ set: { "H.maxTransfer": 10, "Group.nav": 5 }, hedges: [put], sell: { B: 70 } });
      expect(group.ownFunds).toBe(5 + 100 + 10);
    });
  });

  it("report every fault of a file with its line, and keep ids such as 007", async () => {
    const path = folderWith({
      "bad.yaml": "One:\n  sel: {A: 1}\nTwo:\n  move: {A: A}\n  set: {B.retain: -1}\nThree:\n  sell: {Group: 5}\n",
      "ids.yaml": "cases:\n  X: {move: {A: 007}}\n",
    });
    expect((await refusal(whatif(small(), { ...data, cases: path("bad.yaml") }))).split("\n")).toEqual([
      expect.stringMatching(/^bad.yaml:2: .*Did you mean sell\?/),
      expect.stringMatching(/^bad.yaml:4: A cannot move under A/),
      expect.stringMatching(/^bad.yaml:5: B.retain is -1/),
      expect.stringMatching(/^bad.yaml:7: Group is the root/),
    ]);
    const { cases } = await whatif(flat({ A: 1, "007": 2 }, { confidence: 0.75 }), {
      scenarios: { A: [1, 2, 3, 4], "007": [1, 2, 3, 4] },
      cases: path("ids.yaml"),
    });
    expect(byId(cases[0].after.nodes).A.owners[0].id).toBe("007");
  });
});

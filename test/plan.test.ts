import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { open, plan, run } from "../src/index.js";
import { groups } from "./support/groups.js";
import { about, byId, codes, near, refusal, sum } from "./support/harness.js";

/** A has NAV 100 and SCR 80; B has NAV 200 and SCR 60; together they lose 100. */
function pair(written, { a = {}, b = {}, ...rest } = {}) {
  return {
    confidence: 0.75,
    hierarchy: [
      { id: "Group" },
      { id: "A", parent: "Group", nav: 100, ...a },
      { id: "B", parent: "Group", nav: 200, ...b },
    ],
    scenarios: { values: "loss" },
    plan: { targets: { A: 1.5, B: 1.5 }, ...written },
    ...rest,
  };
}
const data = { scenarios: { A: [80, 0, 0, 0], B: [20, 60, 0, 0] }, method: "quantile" };
const moves = (result) => result.moves.map(({ from, to, amount }) => [from, to, Number(amount.toFixed(6))]);
const ruleOfB = (rule) => ({ rules: { nodes: { B: rule } } });

describe("a plan, by hand", () => {
  it("moves no more than it must", async () => {
    const result = await plan(pair(), data);
    expect(moves(result)).toEqual([
      ["B", "Group", 20],
      ["Group", "A", 20],
    ]);
    expect(result).toMatchObject({ raise: 0, optimal: true, leastMovement: true });
    expect(byId(result.entities).A).toMatchObject({
      before: { belowZero: 0, belowTarget: 1 },
      after: { ratio: 1.5, belowTarget: 0.25 },
    });
  });

  it("gives outside owners their share of a dividend", async () => {
    const result = await plan(pair({ objective: "dividend" }, { b: { ownership: 0.6 } }), data);
    near(result.dividend, 0.6 * 110 - 20);
    expect(result.moves[0]).toMatchObject({ amount: 66, declared: 110 });
  });

  it("pays a link's cost and keeps its limit", async () => {
    const result = await plan(pair({ links: [{ from: "B", to: "Group", cost: "10%", limit: 15 }] }), data);
    near(result.raise, 20 - 13.5);
  });

  it("converts moves at the base rate", async () => {
    const result = await plan(pair({}, { a: { currency: "USD" }, currency: "EUR", fx: { USD: { base: 0.5 } } }), data);
    expect(result.moves[1]).toMatchObject({ from: "Group", amount: 10, received: 20 });
  });

  it.each([
    [
      { profitShare: 0.25, retain: 40, maxTransfer: 45 },
      { "B.maxTransfer": 5, "B.retain": 160 },
    ],
    [
      {
        schedule: [
          [0, 0],
          [200, 40],
        ],
      },
      {
        "B.schedule": [
          [-40, -40],
          [160, 0],
        ],
      },
    ],
  ])("lowers the payer's TNAV by its dividend under %j", async (rule, set) => {
    const model = pair({ objective: "dividend" }, ruleOfB(rule));
    const result = await plan(model, data);
    expect(result.set).toMatchObject(set);
    near(result.dividend, 20);
    near(byId((await run(model, { ...data, set: result.set })).nodes).B.tnav, 0);
  });

  it("holds targets under a stress", async () => {
    const stresses = { Fine: { nav: { A: -30 } } };
    const result = await plan(pair({ stresses: ["Fine"] }, { stresses }), data);
    expect(moves(result)[1]).toEqual(["Group", "A", 50]);
    near(byId(result.stresses[0].entities).A.after.ratio, 1.5);
    expect(moves(await plan(pair({ stresses: ["Fine"], stressTargets: { A: 1.25 } }, { stresses }), data))[1]).toEqual([
      "Group",
      "A",
      30,
    ]);
  });

  it("takes an entity's SCR after its own tax", async () => {
    const result = await plan(pair({ targets: { A: 2 } }, { rules: { nodes: { A: { taxRate: 0.25 } } } }), data);
    expect(byId(result.entities).A.after).toMatchObject({ scr: 60, nav: 120 });
    expect(codes(result)).toContain("untargeted-payer");
  });

  it("iterates where a move changes an SCR, and then claims no optimum", async () => {
    // B passes nothing either way, so the group has A's NAV of 100 and SCR of 80, less what goes to B.
    const result = await plan(
      pair({ targets: { Group: 2, A: 1.25 } }, ruleOfB({ maxTransfer: 0, maxSupport: 0 })),
      data,
    );
    near(result.raise, 60);
    expect(result).toMatchObject({ feasible: true, optimal: false, bound: 0 });
  });

  it("does not meet a target by emptying an entity that a guarantee leaves without an SCR", async () => {
    const result = await plan(
      pair({}, { a: { nav: 50 }, instruments: [{ type: "guarantee", from: "B", to: "A" }] }),
      data,
    );
    // Once A holds more than its loss of 80, the guarantee is idle and its SCR is 80.
    expect(byId(result.entities).A).toMatchObject({
      met: true,
      after: { nav: expect.closeTo(120, 5), ratio: expect.closeTo(1.5, 7) },
    });
  });

  it("names the target and what blocks it when there is none", async () => {
    const result = await plan(pair({ objective: "dividend", targets: { A: 2.5, B: 2 } }), data);
    expect(result).toMatchObject({
      feasible: false,
      impossible: true,
      dividend: 0,
      blockedBy: [{ id: "B", field: "target" }],
    });
    near(byId(result.entities).A.shortfall, 20);
    const links = [{ from: "Group", to: "A", limit: 5 }];
    expect((await plan(pair({ links }), data)).blockedBy).toEqual([
      { id: "Group", to: "A", field: "limit", value: 5, relief: 15 },
    ]);
    const both = await plan(pair({ objective: "dividend", links }, ruleOfB({ maxTransfer: 5 })), data);
    expect(both.blockedBy.map(({ field, relief }) => [field, relief])).toEqual([
      ["maxTransfer", null],
      ["limit", null],
    ]);
  });

  it("refuses a target of 150, an unknown stress and a link that is no holding, all at once", async () => {
    const message = await refusal(
      plan(pair({ targets: { A: 150 }, stresses: ["Crash"], links: [{ from: "A", to: "B" }] }), data),
    );
    for (const part of ["Did you mean 150%?", '"Crash", which is not a stress', "neither of A and B owns"])
      expect(message).toContain(part);
  });
});

describe("every field of a plan, by hand", () => {
  const position = (nav, scr, belowZero, belowTarget) => ({ nav, scr, ratio: nav / scr, belowZero, belowTarget });
  const inDollars = { currency: "EUR", fx: { USD: { base: 0.5 } } };
  const stresses = { Fine: { nav: { A: -30 } } };

  it("with a cost on each link, an outside owner and a second currency", async () => {
    const links = [
      { from: "B", to: "Group", cost: "37.5%" },
      { from: "Group", to: "A", cost: "20%" },
    ];
    const {
      version: _,
      warnings,
      set,
      ...result
    } = await plan(pair({ links }, { b: { ownership: 0.8, currency: "USD" }, ...inDollars }), data);
    // A needs 20, so the root sends 25. For that B declares $100, of which $80 = €40 is the root's, less 37.5%.
    const met = { target: 1.5, met: true, shortfall: 0 };
    expect(result).toEqual(
      about({
        name: null,
        currency: "EUR",
        unit: null,
        scenarios: 4,
        confidence: 0.75,
        measure: "var",
        method: "quantile",
        kernel: "harrell-davis",
        bandwidth: null,
        simulation: null,
        objective: "raise",
        feasible: true,
        optimal: true,
        leastMovement: true,
        impossible: false,
        bound: 0,
        raise: 0,
        dividend: 0,
        moves: [
          { kind: "dividend", from: "B", to: "Group", amount: 80, currency: "USD", received: 25, declared: 100 },
          { kind: "injection", from: "Group", to: "A", amount: 25, currency: "EUR", received: 20, declared: null },
        ],
        entities: [
          {
            id: "Group",
            currency: "EUR",
            target: null,
            met: null,
            shortfall: 0,
            before: position(180, 88, 0, null),
            after: position(160, 88, 0, null),
          },
          { id: "A", currency: "EUR", ...met, before: position(100, 80, 0, 1), after: position(120, 80, 0, 0.25) },
          { id: "B", currency: "USD", ...met, before: position(200, 60, 0, 0), after: position(100, 60, 0, 0.5) },
        ],
        legalEntities: [],
        statement: null,
        stresses: [],
        heldBy: [],
        uncovered: [],
        blockedBy: [],
      }),
    );
    expect({ "Group.nav": 0, ...set }).toEqual(about({ "Group.nav": 0, "A.nav": 120, "B.nav": 100 }));
    expect(warnings).toContainEqual({
      code: "own-funds-lost",
      message: expect.stringContaining("cost the group 20 of own funds"),
    });
  });

  it.each([
    ["raise", { A: 3 }, { raise: 140 - 110, dividend: 0, bound: 30 }],
    ["dividend", {}, { raise: 0, dividend: 110 - 20, bound: 90 }],
  ])("with the objective %s, which meets its bound", async (objective, targets, expected) => {
    const result = await plan(pair({ objective, targets: { A: 1.5, B: 1.5, ...targets } }), data);
    expect(result).toMatchObject(about({ objective, feasible: true, optimal: true, ...expected }));
    expect(codes(result)).not.toContain("own-funds-lost");
  });

  it("with a target that is met today and missed under a stress", async () => {
    // A needs 20 today and 50 after the fine, and no more than 30 can reach it.
    const links = [{ from: "Group", to: "A", limit: 30 }];
    const result = await plan(pair({ links, stresses: ["Fine"] }, { stresses }), data);
    expect(result).toMatchObject(
      about({
        feasible: false,
        optimal: false,
        leastMovement: false,
        impossible: true,
        entities: [{ met: null }, { id: "A", met: true, shortfall: 0, after: { nav: 130 } }, { met: true }],
        stresses: [
          {
            id: "Fine",
            entities: [
              {
                id: "A",
                target: 1.5,
                met: false,
                shortfall: 20,
                before: position(70, 80, 0.25, 1),
                after: position(100, 80, 0, 1),
              },
              { id: "B", met: true },
            ],
          },
        ],
        blockedBy: [{ id: "Group", to: "A", field: "limit", value: 30, relief: 20 }],
      }),
    );
  });

  it("with a shortfall in the entity's currency, and its relief in the model's", async () => {
    const links = [{ from: "Group", to: "A", limit: 4 }];
    const result = await plan(pair({ links }, { a: { currency: "USD" }, ...inDollars }), data);
    expect([byId(result.entities).A.shortfall, result.blockedBy[0].relief]).toEqual(about([20 - 8, 6]));
  });

  it("with moves in an order in which they can be paid", async () => {
    const hierarchy = [
      { id: "Group" },
      { id: "OverA", parent: "Group" },
      { id: "OverB", parent: "Group" },
      { id: "A", parent: "OverA", nav: 100 },
      { id: "B", parent: "OverB", nav: 200 },
    ];
    expect(moves(await plan(pair({}, { hierarchy }), data))).toEqual([
      ["B", "OverB", 20],
      ["OverB", "Group", 20],
      ["Group", "OverA", 20],
      ["OverA", "A", 20],
    ]);
  });
});

describe("plans on random groups", () => {
  const targets = fc.array(fc.option(fc.constantFrom(0.5, 1, 1.5), { freq: 3 }), { minLength: 7, maxLength: 7 });
  const withPlan = (model, ratios, objective) => ({
    ...model,
    plan: {
      objective,
      targets: Object.fromEntries(
        model.hierarchy.flatMap(({ id }, i) => (ratios[i] || i === 1 ? [[id, ratios[i] ?? 1]] : [])),
      ),
    },
  });
  const objectives = fc.constantFrom("raise", "dividend");

  it("create no own funds, overdraw no balance sheet, and meet their targets in a run", async () => {
    await fc.assert(
      fc.asyncProperty(
        groups({ real: true, most: 5 }),
        targets,
        objectives,
        async ({ model, scenarios }, ratios, objective) => {
          const result = await plan(withPlan(model, ratios, objective), { scenarios });
          const [before, after] = [await run(model, { scenarios }), await run(model, { scenarios, set: result.set })];
          expect(after.group.ownFunds).toBeLessThanOrEqual(
            before.group.ownFunds + result.raise - result.dividend + 1e-5,
          );
          for (const { id, nav = 0 } of model.hierarchy)
            expect(result.set[`${id}.nav`] ?? nav).toBeGreaterThanOrEqual(Math.min(nav, 0) - 1e-5);
          for (const { id, target } of result.feasible ? result.entities : []) {
            const { nav, standalone } = byId(after.nodes)[id];
            if (target && !model.rules.nodes[id]?.taxRate)
              expect(nav).toBeGreaterThanOrEqual(target * standalone.smoothedScr - 1e-5);
          }
        },
      ),
      { numRuns: Number(process.env.RUNS ?? 30) },
    );
  }, 600_000);

  /** The best objective over a grid of net moves on each link, by the definitions alone. */
  async function bruteForce({ hierarchy, rules, plan: { objective, targets }, ...rest }, scenarios) {
    const group = await open({ hierarchy, rules, ...rest }, { scenarios });
    const steps = Array.from({ length: 17 }, (_, i) => 12 * (i - 8));
    let best = Infinity;
    for (const ups of steps.flatMap((a) => steps.map((b) => [0, a, b]))) {
      const navs = hierarchy.map(({ nav = 0 }) => nav);
      const set = {};
      hierarchy.forEach(({ id, parent, ownership }, i) => {
        if (!parent) return;
        const { profitShare = 1, maxTransfer = Infinity, retain = 0 } = rules.nodes[id];
        navs[i] -= ups[i];
        navs[Number(parent.slice(1))] += ups[i] * (ups[i] > 0 ? ownership : 1);
        if (ups[i] > 0)
          Object.assign(set, {
            [`${id}.maxTransfer`]: maxTransfer - ups[i],
            [`${id}.retain`]: retain + ups[i] * (1 / profitShare - 1),
          });
      });
      if (
        Object.values(set).some((value) => value < 0) ||
        hierarchy.some(({ nav = 0 }, i) => i > 0 && navs[i] < Math.min(nav, 0))
      )
        continue;
      const { nodes } = group.run({ ...set, ...Object.fromEntries(navs.map((nav, i) => [`N${i}.nav`, nav])) });
      if (nodes.some(({ id, nav }, i) => ups[i] > 0 && nav < set[`${id}.retain`])) continue;
      const lacks = nodes.map(({ id, nav, standalone }) =>
        id in targets ? targets[id] * standalone.smoothedScr - nav : -Infinity,
      );
      // Outside capital only shifts the root, so the least that it needs follows at once.
      const needed = Math.max(-navs[0], lacks[0]);
      if (lacks.slice(1).every((lack) => lack <= 0) && (objective === "raise" || needed <= 0))
        best = Math.min(best, objective === "raise" ? Math.max(needed, 0) : needed);
    }
    await group.close();
    return best;
  }

  it("are never beaten by brute force when called optimal, nor found when called impossible", async () => {
    const claims = [];
    await fc.assert(
      fc.asyncProperty(groups({ most: 2 }), targets, objectives, async ({ model, scenarios }, ratios, objective) => {
        const nodes = Object.fromEntries(
          Object.entries(model.rules.nodes).map(([id, { schedule: _, taxRate: __, ...rule }]) => [
            id,
            { ...rule, profitShare: rule.profitShare || 1 },
          ]),
        );
        const planned = withPlan({ ...model, rules: { nodes } }, ratios, objective);
        const [result, best] = [await plan(planned, { scenarios }), await bruteForce(planned, scenarios)];
        if (result.impossible) expect(best).toBe(Infinity);
        if (result.optimal) expect(result.raise - result.dividend).toBeLessThanOrEqual(best + 1e-6);
        claims.push(result.optimal && best < Infinity ? 1 : 0);
      }),
      { numRuns: Number(process.env.RUNS ?? 30) },
    );
    expect(sum(claims)).toBeGreaterThan(5);
  }, 600_000);
});

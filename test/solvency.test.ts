// Every figure is worked by hand. With four scenarios at 75%, an SCR is the worst loss.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { run, solvency } from "../src/index.js";
import { groups } from "./support/groups.js";
import { about, byId, codes, flat, near, refusal, sum } from "./support/harness.js";

// Solo SCRs are 60 and 40. Together they lose 80, of which B loses 20.
const scenarios = { A: [60, 0, 0, 0], B: [20, 40, 0, 0] };

function statement({ A = {}, B = {}, a = {}, b = {}, more = [], ...rest }, columns = {}) {
  const hierarchy = [
    { id: "Group" },
    { id: "A", parent: "Group", nav: 120, ...a },
    { id: "B", parent: "Group", nav: 100, ...b },
    ...more,
  ];
  return solvency(
    { hierarchy, confidence: 0.75, scenarios: { values: "loss" }, solvency: { entities: { A, B } }, ...rest },
    { scenarios: { ...scenarios, ...columns }, method: "quantile" },
  );
}

describe("the statement", () => {
  it("limits tier 3 to 15% of the SCR, and tiers 2 and 3 together to 50%", async () => {
    expect((await statement({ A: { tier2: 10, tier3: 20 } })).method1).toMatchObject({
      eligibleOwnFunds: 212,
      tiers: { tier1: 190, tier2: 10, tier3: 12 },
    });
    const { method1, method2 } = await statement({ A: { tier2: 35, tier3: 20 }, B: { tier2: 10 } });
    expect([method1.tiers, method2.tiers]).toEqual([
      { tier1: 155, tier2: 40, tier3: 0 },
      // Solo, A may count 30 of its tier 2 and then no tier 3, and B its 10.
      { tier1: 155, tier2: 30 + 10, tier3: 0 },
    ]);
  });

  it("raises the SCR to the floor, with subsidiaries at 100%", async () => {
    const { method1 } = await statement({ A: { mcr: 55, tier2: 50 }, B: { mcr: 35 }, b: { ownership: 0.6 } });
    // Tier 1 is 220 − 50 − 0.4 · (100 − 20) = 138. Against the floor, tier 2 counts up to 18.
    expect(method1).toMatchObject({
      floor: 90,
      scr: 90,
      diversifiedScr: 80,
      eligibleOwnFunds: 138 + 45,
      eligibleForFloor: 138 + 18,
    });
  });

  it.each([
    ["full", {}, { scr: 80, floor: 10, eligibleOwnFunds: 220 - 0.5 * 80 }, 20],
    ["proportional", {}, { scr: 70, floor: 5, eligibleOwnFunds: 170 }, 10],
    ["equity", {}, { scr: 60 + 20, floor: 5, eligibleOwnFunds: 170 }, 20],
    ["sectoral", { scr: 70 }, { scr: 60 + 35, floor: 0, eligibleOwnFunds: 170 }, 35],
  ])("takes half an entity as %s", async (treatment, more, expected, contribution) => {
    const { method1, entities } = await statement({ B: { treatment, mcr: 10, ...more }, b: { ownership: 0.5 } });
    expect(method1).toMatchObject(expected);
    expect(entities[1].contribution).toBe(contribution);
  });

  it("counts an insurer that an insurer owns once, at the share through the chain", async () => {
    const { entities, method1, method2 } = await statement({
      a: { ownership: 0.8 },
      b: { parent: "A", ownership: 0.75 },
    });
    expect(entities.map(({ ownFunds, scr }) => [ownFunds, scr])).toEqual([
      [120, 60],
      [100, 40],
    ]);
    near(entities[1].share, 0.6);
    near(method1.eligibleOwnFunds, 220 - 0.2 * 60 - 0.4 * 80);
    near(method2.eligibleOwnFunds, 96 + 60);
    near(method2.scr, 48 + 24);
  });

  it("counts a subsidiary's deficit in full, and an associate's by share", async () => {
    const short = { b: { nav: 30, ownership: 0.6 } };
    near((await statement(short)).method2.surplus, 60 - 10);
    near((await statement({ ...short, B: { treatment: "equity" } })).method2.surplus, 60 - 6);
  });

  it("holds a negative contribution at zero in the deductions", async () => {
    const { entities } = await statement({ B: { restricted: 30 } }, { B: [-10, 40, 0, 0] });
    expect(entities[1]).toMatchObject({ contribution: -10, nonAvailable: 30 });
  });

  it("applies tax but no other rule between entities, keeps rules inside one, and counts holding debt", async () => {
    const more = [
      { id: "Debt", parent: "Group", nav: -50, riskFree: true },
      { id: "Fund", parent: "B", nav: 40, riskFree: true },
    ];
    const result = await statement({
      more,
      rules: {
        nodes: {
          A: { taxRate: 0.25, maxTaxRelief: 10, maxTransfer: 5 },
          Fund: { profitShare: 0.25 },
          Debt: { lossShare: 0 },
        },
      },
    });
    expect(result.entities.map(({ ownFunds, scr }) => [ownFunds, scr])).toEqual([
      [120, 50],
      [110, 40],
    ]);
    expect(result.method1).toMatchObject({ scr: 70, eligibleOwnFunds: 180 });
    expect(result.reconciliation.ownFunds.slice(0, 2).map(({ amount }) => amount)).toEqual([115, 65]);
  });

  it("counts an instrument in the solo figures, and cancels it on consolidation", async () => {
    const { entities, method1 } = await statement({
      instruments: [{ type: "quotaShare", from: "B", to: "A", share: 0.5 }],
    });
    expect([entities.map(({ scr }) => scr), entities.map(({ contribution }) => contribution), method1.scr]).toEqual([
      [30, 50],
      [30, 50],
      80,
    ]);
  });

  it("converts an entity at the base rate, and counts translation risk in the group only", async () => {
    const { entities, method1 } = await statement(
      { currency: "EUR", fx: { USD: { base: 0.5, column: "usd" } }, b: { currency: "USD" }, B: { mcr: 10 } },
      { usd: [0.25, 0.5, 0.5, 0.5] },
    );
    expect(entities[1]).toMatchObject({ ownFunds: 50, scr: 20, mcr: 5, contribution: 50 - 80 * 0.25 });
    expect(method1.scr).toBe(90);
  });

  it("names its rule set, and says when the settings are not the law's", async () => {
    const result = await statement({});
    expect([/30 January 2027/.test(result.ruleSet), codes(result).includes("not-regulatory")]).toEqual([true, true]);
    expect(await refusal(solvency("examples/international.yaml", { method: "biting" }))).toMatch(
      /Use smoothed or quantile/,
    );
  });

  it("reconciles to run on random groups", () =>
    fc.assert(
      fc.asyncProperty(
        groups({ real: true }),
        fc.array(fc.constantFrom("full", "proportional", "equity", "sectoral", null), { minLength: 10, maxLength: 10 }),
        async ({ model, scenarios }, treatments) => {
          const entities = Object.fromEntries(
            model.hierarchy.flatMap(({ id }, i) =>
              treatments[i] || i === 1
                ? [[id, { treatment: treatments[i] ?? "full", restricted: 20, tier2: 9, mcr: 5 }]]
                : [],
            ),
          );
          const { reconciliation, method1 } = await solvency({ ...model, solvency: { entities } }, { scenarios });
          const { group } = await run(model, { scenarios });
          near(
            group.ownFunds + sum(reconciliation.ownFunds.slice(1, -1).map(({ amount }) => amount)),
            method1.eligibleOwnFunds,
          );
          near(group.scr + sum(reconciliation.scr.slice(1, -1).map(({ amount }) => amount)), method1.scr);
        },
      ),
    ));
});

describe("each cap and floor of the statement", () => {
  const gains = [-5, -10, -10, -10];

  it("holds a contribution at the solo SCR in both deductions, and reports it whole", async () => {
    // A loses 60 in the group's tail, but reports an SCR of 45.
    const restricted = await statement({ A: { scr: 45, restricted: 70 } });
    expect(restricted.entities[0]).toMatchObject({ contribution: 60, nonAvailable: 70 - 45 });
    expect(restricted.method1.eligibleOwnFunds).toBe(220 - 25);
    const shared = await statement({ A: { scr: 45 }, a: { ownership: 0.8 } });
    near(shared.entities[0].minorityDeduction, 0.2 * (120 - 45));
  });

  it("takes the cap and what is restricted at the share of a proportional entity", async () => {
    const { entities } = await statement({
      B: { treatment: "proportional", scr: 12, restricted: 30 },
      b: { ownership: 0.5 },
    });
    expect(entities[1]).toMatchObject({ contribution: 10, nonAvailable: 15 - 6, minorityDeduction: 0 });
  });

  it("adds nothing for restricted own funds that the entity itself needs", async () => {
    const { entities, method1, method2 } = await statement({ A: { restricted: 10 } });
    expect([entities[0].nonAvailable, method1.eligibleOwnFunds, method2.eligibleOwnFunds]).toEqual([0, 220, 220]);
  });

  it("deducts nothing twice from a minority's surplus, and adds nothing for its deficit", async () => {
    const { entities } = await statement({ B: { restricted: 50 }, b: { ownership: 0.6 } });
    expect(entities[1]).toMatchObject(about({ nonAvailable: 50 - 20, minorityDeduction: 0.4 * (100 - 20 - 30) }));
    expect((await statement({ b: { nav: 15, ownership: 0.6 } })).entities[1].minorityDeduction).toBe(0);
  });

  it("under method 2 takes the group's share of what is restricted above the solo SCR, and of each tier", async () => {
    const { method2 } = await statement({ A: { restricted: 70, tier2: 20, tier3: 10 }, a: { ownership: 0.8 } });
    const [ownFunds, scr] = [0.8 * (120 - 10 - 1) + 100, 0.8 * 60 + 40];
    expect(method2).toMatchObject(
      about({
        eligibleOwnFunds: ownFunds,
        scr,
        surplus: ownFunds - scr,
        ratio: ownFunds / scr,
        // Solo, tier 3 counts up to 15% of 60.
        tiers: { tier1: 0.8 * 80 + 100, tier2: 16, tier3: 0.8 * 9 },
      }),
    );
  });

  it("deducts no more than is restricted where the solo SCR is below zero", async () => {
    const { entities, method2 } = await statement({ B: { restricted: 30 } }, { B: gains });
    expect(entities[1]).toMatchObject({ scr: -5, ratio: null, nonAvailable: 30 });
    expect(method2.eligibleOwnFunds).toBe(220 - 30);
  });

  it("counts no lower tier, and gives no ratio, against a group SCR that is not above zero", async () => {
    const { method1, method2 } = await statement({ A: { tier2: 20, tier3: 10 } }, { A: gains, B: gains });
    const rest = { ratio: null, tiers: { tier1: 190, tier2: 0, tier3: 0 } };
    expect([method1, method2]).toMatchObject([
      { scr: 0, diversifiedScr: -10, ...rest },
      { scr: -10, ...rest },
    ]);
  });

  it("shares out nothing pro rata where no entity has a risk", async () => {
    const none = [0, 0, 0, 0];
    const { entities } = await statement(
      { solvency: { contribution: "pro-rata", entities: { A: {}, B: {} } } },
      { A: none, B: none },
    );
    expect(entities.map(({ contribution }) => contribution)).toEqual([0, 0]);
  });

  it.each([
    [{ mcr: 50, tier2: 5, tier3: 8 }, { scr: 80, eligibleForFloor: 220 - 8 }, 0, false],
    [{ mcr: 220 }, { scr: 220, eligibleForFloor: 220 }, 140, false],
    [{ mcr: 200, tier2: 70 }, { scr: 200, eligibleForFloor: 150 + 40 }, 120, true],
  ])("covers the floor with no tier 3 and little tier 2, for %j", async (A, expected, raised, isShort) => {
    const result = await statement({ A });
    expect(result.method1).toMatchObject(expected);
    expect([byId(result.method1.scrBridge).floor.amount, codes(result).includes("floor-not-covered")]).toEqual([
      raised,
      isShort,
    ]);
  });
});

describe("a real group", () => {
  it("with full ownership and no rules is the same with or without instruments", () =>
    fc.assert(
      fc.asyncProperty(groups({ real: true }), async ({ model, scenarios }) => {
        const whole = (node) =>
          node.owners
            ? { ...node, owners: Object.fromEntries(Object.keys(node.owners).map((id) => [id, 0.5])) }
            : { ...node, ownership: 1 };
        const free = { ...model, rules: {}, hierarchy: model.hierarchy.map(whole) };
        const [{ group }, { group: bare }] = await Promise.all(
          [free, { ...free, instruments: [] }].map((one) => run(one, { scenarios })),
        );
        near(group.ownFunds, bare.ownFunds);
        near(group.scr, bare.scr);
      }),
    ));

  it("at a fixed rate is the same as with converted inputs", () =>
    fc.assert(
      fc.asyncProperty(groups(), fc.constantFrom(0.007, 0.9, 1.3), async ({ model, scenarios }, rate) => {
        const local = (value, key) =>
          key === "schedule"
            ? value.map((point) => point.map((x) => x / rate))
            : /^(nav|max|retain)/.test(key)
              ? value / rate
              : value;
        const mapped = (object, change) =>
          Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
        const foreign = {
          ...model,
          currency: "EUR",
          fx: { X: { base: rate } },
          hierarchy: model.hierarchy.map((node, i) => (i ? { ...mapped(node, local), currency: "X" } : node)),
          rules: { nodes: mapped(model.rules.nodes, (rule) => mapped(rule, local)) },
        };
        const { nodes } = await run(foreign, {
          attribution: "pathwise",
          scenarios: mapped(scenarios, (values) => values.map((x) => x / rate)),
        });
        for (const [i, { smoothed }] of (await run(model, { attribution: "pathwise", scenarios })).nodes.entries())
          near(nodes[i].smoothed.attributed, smoothed.attributed, 1e-7);
      }),
    ));

  it("says how often and how much an instrument pays", async () => {
    const model = flat(
      { A: 120, B: 100 },
      {
        confidence: 0.75,
        measure: "tvar",
        scenarios: { values: "loss" },
        instruments: [
          { type: "stopLoss", from: "A", to: "B", attachment: 5, limit: 25 },
          { type: "guarantee", from: "Group", to: "A" },
        ],
      },
    );
    const result = await run(model, { scenarios });
    expect(byId(result.instruments).stopLoss1).toMatchObject({
      probability: 0.5,
      mean: (15 + 25) / 4,
      probabilityInTail: 1,
      meanInTail: 15,
    });
    expect(codes(result)).toContain("empty-guarantor");
  });

  it.each([
    [{ id: "C", owners: { A: "60%", B: "50%" }, nav: 0, riskFree: true }, /the owners of C hold 110% \(A 60%, B 50%\)/],
    [{ id: "C", owners: { A: 0.5, C: 0.1 }, nav: 0, riskFree: true }, /cycle: C is owned by C/],
    [{ id: "C", parent: "A", currency: "UDS", nav: 0, riskFree: true }, /C is in "UDS", which has no rate/],
    [{ id: "C", owners: { A: 0.5, B: 0.1 }, nav: 0, riskFree: true }, /the owners of C differ in currency/],
  ])("refuses %j", async (node, expected) => {
    expect(
      await refusal(statement({ more: [node], currency: "EUR", fx: { USD: { base: 1 } }, b: { currency: "USD" } })),
    ).toMatch(expected);
  });
});

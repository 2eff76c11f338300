import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { plan, run, solvency } from "../src/index.js";
import { groups } from "./support/groups.js";
import { byId, codes, groupcap, near } from "./support/harness.js";

/** A has NAV 100 and SCR 60, B has NAV 200 and SCR 40, and together they lose 80. All figures below are by hand. */
const data = { scenarios: { A: [60, 0, 0, 0], B: [20, 40, 0, 0] }, method: "quantile" };
const [ROOT, A, B] = [{ id: "Group" }, { id: "A", parent: "Group", nav: 100 }, { id: "B", parent: "Group", nav: 200 }];
const sure = (id, nav, parent = "Group") => ({ id, parent, nav, riskFree: true });

function planOf({
  hierarchy = [ROOT, A, B],
  entities = {},
  targets = { A: 1.5 },
  objective = "dividend",
  links,
  ...rest
}) {
  const model = {
    confidence: 0.75,
    hierarchy,
    scenarios: { values: "loss" },
    ...(entities && { solvency: { entities: { A: {}, B: {}, ...entities } } }),
    plan: { objective, targets, links },
    ...rest,
  };
  return plan(model, data);
}
const moves = (result) => result.moves.map(({ from, to, amount }) => [from, to, Number(amount.toFixed(6))]);
const held = (result) => result.heldBy.map(({ id, field }) => `${id}.${field}`);

describe("the floors of a plan", () => {
  it.each([
    ["its SCR of 40", {}, 160, "B.scr"],
    ["an MCR above that", { mcr: 55 }, 145, "B.mcr"],
    ["a reported SCR", { scr: 70 }, 130, "B.scr"],
    ["an SCR that tier 2 covers only by half", { tier2: 50 }, 130, "B.scr"],
    ["an SCR that restricted tier 1 covers only with tier 1: 16 + 4 + 20", { restrictedTier1: 60 }, 124, "B.scr"],
  ])("leave an entity without a target %s", async (_, entity, paid, floor) => {
    const result = await planOf({
      entities: { B: entity },
      hierarchy: [ROOT, { ...A, nav: 300 }, B],
      targets: { A: 5 },
    });
    expect(moves(result)).toEqual([["B", "Group", paid]]);
    expect(held(result)).toContain(floor);
  });

  it("take an entity that is below already no further down, and warn of it", async () => {
    const result = await planOf({ entities: { B: { scr: 250 } } });
    expect(moves(result)).toEqual([["A", "Group", 10]]);
    expect(result.heldBy).toContainEqual({ id: "B", field: "scr", value: 0.8 });
    expect(codes(result)).toContain("still-below-floor");
  });

  it("hold against a target below 100%", async () => {
    near(byId((await planOf({ targets: { A: 0.5 } })).entities).A.after.nav, 60);
  });

  it("keep the group's SCR in the statement, which adds a bank's 50 to the 80", async () => {
    const hierarchy = [ROOT, A, B, sure("Bank", 50), sure("Debt", -150)];
    const result = await planOf({ hierarchy, entities: { Bank: { scr: 50, treatment: "sectoral" } } });
    near(result.dividend, 200 - 130);
    near(result.statement.after.ratio, 1);
    expect(held(result)).toContain("Group.statement");
  });

  it("keep the group's minimum covered without tier 3", async () => {
    const entities = { A: { mcr: 50 }, B: { mcr: 25, tier3: 30 } };
    const result = await planOf({ hierarchy: [ROOT, A, B, sure("Debt", -150)], entities });
    near(result.dividend, 150 - 30 - 75);
    expect(held(result)).toContain("Group.groupMcr");
  });

  it("keep an entity's own SCR, apart from the entity that it owns", async () => {
    const result = await planOf({ hierarchy: [ROOT, A, { ...B, parent: "A" }], targets: { B: 2 } });
    near(result.dividend, 300 - 60 - 80);
    near(byId(result.legalEntities).A.after.ratio, 1);
  });

  it("are in each entity's currency, and give a minority its share", async () => {
    const result = await planOf({
      hierarchy: [ROOT, A, { ...B, currency: "USD", ownership: 0.8 }],
      entities: { B: { mcr: 50 } },
      currency: "EUR",
      fx: { USD: { base: 0.5 } },
    });
    near(result.dividend, 10 + 0.8 * 0.5 * 150);
  });

  it("are named as what blocks a target", async () => {
    const result = await planOf({ targets: { A: 5 } });
    expect(result).toMatchObject({ feasible: false, impossible: true });
    expect(result.blockedBy).toMatchObject([{ id: "B", field: "scr", value: 1, relief: 40 }]);
  });

  it("are told in words", () => {
    const { stdout } = groupcap("plan no-target.yaml --method quantile", "test/cases/safe-plans");
    expect(stdout.replaceAll("\n", " ")).toContain(
      "What holds the plan back from paying out more: B may not fall below 100% of its solo SCR; A is at its target of 150%.",
    );
  });
});

describe("the parties to a plan", () => {
  const raising = { objective: "raise", targets: { A: 2 } };

  it("spend the holding's cash before an entity pays, with or without listed entities", async () => {
    const hierarchy = [ROOT, A, B, { id: "Treasury", parent: "Group" }, sure("Cash", 15, "Treasury")];
    expect(moves(await planOf({ ...raising, hierarchy }))).toEqual([
      ["B", "Group", 5],
      ["Group", "A", 20],
    ]);
    expect(moves(await planOf({ ...raising, hierarchy, entities: null }))).toContainEqual(["B", "Group", 5]);
  });

  it("are never a product line, so an entity's own balance sheet goes below zero", async () => {
    const hierarchy = [ROOT, A, { id: "Life", parent: "Group" }, { ...B, parent: "Life" }];
    const result = await planOf({ ...raising, hierarchy, solvency: { entities: { A: {}, Life: {} } } });
    expect(result.set).toMatchObject({ "Life.nav": -20, "A.nav": 120 });
    expect(result.set).not.toHaveProperty(["B.nav"]);
  });

  it("pay through a division under its rule, its minority and the cost of each link", async () => {
    const result = await planOf({
      hierarchy: [ROOT, A, { id: "Division", parent: "Group", ownership: 0.8 }, { ...B, parent: "Division" }],
      rules: { nodes: { Division: { maxTransfer: 45 } } },
      links: [
        { from: "B", to: "Division", cost: 0.1 },
        { from: "Division", to: "Group", cost: 0.25 },
      ],
    });
    // B declares 50, the division passes on its 45, and the root gets 80% of that, less a quarter.
    expect(byId(result.moves.map((move) => ({ ...move, id: move.from }))).B).toMatchObject({
      to: "Group",
      declared: 50,
      amount: expect.closeTo(40, 9),
      received: expect.closeTo(27, 9),
    });
    expect(result.set["Division.maxTransfer"]).toBeCloseTo(0, 9);
    expect(held(result)).toContain("Division.maxTransfer");
  });

  it("share the limit of a link that both pass", async () => {
    const result = await planOf({
      hierarchy: [
        ROOT,
        { id: "Division", parent: "Group" },
        { ...A, parent: "Division" },
        { ...B, parent: "Division" },
      ],
      links: [{ from: "Division", to: "Group", limit: 30 }],
    });
    near(result.dividend, 30);
  });
});

describe("plans for random legal entities", () => {
  it("create no own funds, move between entities only, and lower no ratio below its floor", async () => {
    const listing = fc.array(fc.option(fc.constantFrom({}, { mcr: 20 }, { scr: 30 }), { freq: 3 }), {
      minLength: 5,
      maxLength: 5,
    });
    const keeps = (before, after) =>
      before.ratio > 0 && expect(after.eligibleOwnFunds - Math.min(before.ratio, 1) * after.scr).toBeGreaterThan(-1e-5);
    await fc.assert(
      fc.asyncProperty(
        groups({ real: true, most: 4 }),
        listing,
        fc.constantFrom("raise", "dividend"),
        async (drawn, listed, objective) => {
          const { scenarios } = drawn;
          const entities = Object.fromEntries(
            drawn.model.hierarchy.flatMap(({ id }, i) =>
              i === 1 || (i > 0 && listed[i]) ? [[id, listed[i] ?? {}]] : [],
            ),
          );
          const model = { ...drawn.model, solvency: { entities }, plan: { objective, targets: { N1: 1.2 } } };
          const result = await plan(model, { scenarios });
          for (const { from, to } of result.moves)
            for (const id of [from, to]) expect(["N0", ...Object.keys(entities)]).toContain(id);
          const [before, after] = [
            await solvency(model, { scenarios }),
            await solvency(model, { scenarios, set: result.set }),
          ];
          keeps(before.method1, after.method1);
          for (const [k, entity] of before.entities.entries()) keeps(entity, after.entities[k]);
          const [was, is] = [
            (await run(model, { scenarios })).group,
            (await run(model, { scenarios, set: result.set })).group,
          ];
          keeps(was, { ...is, eligibleOwnFunds: is.ownFunds });
          expect(is.ownFunds).toBeLessThanOrEqual(was.ownFunds + result.raise - result.dividend + 1e-5);
        },
      ),
      { numRuns: Number(process.env.RUNS ?? 10) },
    );
  }, 600_000);
});

import fc from "fast-check";
import { expect, it } from "vitest";
import { project } from "../src/index.js";
import { groups } from "./support/groups.js";
import { codes, near, sum } from "./support/harness.js";

const terms = fc.record({
  target: fc.constantFrom(undefined, 1, 1.5, 2),
  isListed: fc.boolean(),
  holding: fc.boolean(),
  earnings: fc.integer({ min: -10, max: 30 }),
  growth: fc.constantFrom(0, 0.1, -0.05),
  cost: fc.constantFrom(0, 0, 0.1),
});

/** A random group with targets, links' costs and a path. In some, legal entities are listed. */
const projections = fc
  .tuple(groups({ real: true, most: 6 }), fc.array(terms, { minLength: 7, maxLength: 7 }), fc.boolean(), fc.nat(600))
  .map(([{ model, scenarios }, drawn, lists, cash]) => {
    const [root, ...below] = model.hierarchy.map((node, i) => ({ ...node, ...drawn[i] }));
    const listed = below.filter(({ isListed }) => isListed);
    const hasSolvency = lists && listed.length > 0;
    const byNode = (nodes, value) => Object.fromEntries(nodes.map((node) => [node.id, value(node)]));
    const targeted = (hasSolvency ? listed : below).filter(({ target }) => target);
    // Every other root backs an entity, so that its cash can change an SCR.
    const backed =
      cash % 2 === 0 ? [{ type: "guarantee", from: "N0", to: below.at(-1).id, trigger: 5, limit: 40 }] : [];
    return {
      scenarios,
      model: {
        ...model,
        hierarchy: [{ id: "N0", nav: cash, riskFree: true }, ...model.hierarchy.slice(1)],
        instruments: [...model.instruments, ...backed],
        ...(hasSolvency && { solvency: { entities: byNode(listed, ({ holding }) => ({ holding })) } }),
        stresses: { Slump: { nav: { N1: -30, N0: -5 } } },
        plan: {
          targets: { N0: root.target ?? 0, ...byNode(targeted, ({ target }) => target) },
          links: below.flatMap(({ id, parent, cost }) =>
            parent
              ? [
                  { from: id, to: parent, cost },
                  { from: parent, to: id, cost },
                ]
              : [],
          ),
        },
        projection: {
          years: 2,
          earnings: byNode([root, ...below], ({ earnings }) => earnings),
          growth: byNode(below, ({ growth }) => growth),
          dividend: 15,
          minimumCash: 10,
          paths: { Slump: { Slump: 2 } },
        },
      },
    };
  });

function holds(check, arbitrary = projections) {
  const property = fc.asyncProperty(arbitrary, async ({ model, scenarios }) => {
    const withDividend = (dividend) =>
      project({ ...model, projection: { ...model.projection, dividend } }, { scenarios });
    await check(await withDividend(15), withDividend);
  });
  return fc.assert(property, { numRuns: Number(process.env.RUNS ?? 30) });
}

const yearsIn = ({ paths }) => paths.flatMap(({ years }) => years);

it("cash adds up year by year, and never ends below its minimum", () =>
  holds(({ today, paths }) => {
    for (const { years } of paths)
      for (const [k, { cash, cashFlow, raise, dividend }] of years.entries()) {
        near(cashFlow.opening, (years[k - 1] ?? today).cash);
        near(cash, sum(Object.values(cashFlow)) + raise - dividend);
        expect(cash).toBeGreaterThan(10 - 1e-6);
      }
  }));

/**
 * Without the three ways in which an injection can free own funds that a rule held back: a joint holding's other owner,
 * a schedule steeper than 1, and a guarantee that pays in the base case.
 */
const plain = projections
  .filter(
    ({ model }) =>
      model.hierarchy.every(({ owners }) => !owners) &&
      Object.values(model.rules.nodes).every(({ schedule }) => !schedule),
  )
  .map(({ model, scenarios }) => ({
    scenarios,
    model: { ...model, instruments: model.instruments.filter(({ type }) => type !== "guarantee") },
  }));

it("no move creates own funds", () =>
  holds((result) => {
    for (const { ownFundsChange } of yearsIn(result)) expect(ownFundsChange.moves).toBeLessThan(1e-6);
  }, plain));

it("an entity that its target holds is on that target, and no other is below it", () =>
  holds((result) => {
    expect(codes(result)).not.toContain("moves-unsettled");
    for (const { heldBy, nav, scr, target, dividend } of yearsIn(result).flatMap(({ entities }) => entities))
      if (heldBy === "target" && dividend > 0) near(nav, target * Math.max(scr, 0), 1e-6);
      else if (heldBy && dividend > 0) expect(nav).toBeGreaterThan(target * scr - 1e-6);
  }, plain));

it("the level dividend raises nothing and leaves the group covered, and a little more does not", () =>
  holds(async ({ levelDividend: { amount } }, withDividend) => {
    const lackIn = ({ prudentRaise, failures }) =>
      prudentRaise + sum(failures.filter(({ id }) => id === "N0").map(({ shortfall }) => shortfall));
    const lacking = async (dividend) => sum(yearsIn(await withDividend(dividend)).map(lackIn));
    if (amount !== null) expect(await lacking(amount)).toBeLessThan(1e-6);
    expect(await lacking(amount === null ? 0 : amount + 0.01)).toBeGreaterThan(0);
  }));

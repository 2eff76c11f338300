import fc from "fast-check";
import { solvency } from "../../src/index.js";
import { groups } from "./groups.js";

/**
 * The statement of a root with some nodes below it. A node is `[nav, its losses, further fields]`, and is risk-free
 * without losses. With four scenarios at 75%, an SCR is the worst loss.
 */
export function statementOf(nodes, section, { columns, options, root, ...rest } = {}) {
  const entries = Object.entries(nodes);
  const hierarchy = entries.map(([id, [nav, losses, more]]) => ({
    id,
    parent: "Group",
    nav,
    riskFree: !losses,
    ...more,
  }));
  const scenarios = Object.fromEntries(
    entries.flatMap(([id, [, losses]]) => (losses ? [[id, [losses, 0, 0, 0].flat().slice(0, 4)]] : [])),
  );
  return solvency(
    {
      confidence: 0.75,
      hierarchy: [{ id: "Group", ...root }, ...hierarchy],
      scenarios: { values: "loss" },
      solvency: section,
      ...rest,
    },
    { scenarios: { ...scenarios, ...columns }, method: "quantile", ...options },
  );
}

/** A template's values by "row column". */
export const cellsIn = ({ templates }, name) =>
  Object.fromEntries(
    templates.flatMap(({ template, row, column, value }) => (template === name ? [[`${row} ${column}`, value]] : [])),
  );

const amount = fc.integer({ min: 0, max: 60 });
const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const entity = some({
  scr: amount,
  mcr: amount,
  restrictedTier1: amount,
  tier2: amount,
  tier3: amount,
  ancillary: amount,
  restricted: fc.oneof(amount, some({ tier1: amount, restrictedTier1: amount, tier2: amount, tier3: amount })),
  treatment: fc.constantFrom("full", "full", "proportional", "equity", "sectoral"),
  method: fc.constantFrom(1, 1, 2),
  holding: fc.constantFrom(false, false, true),
}).map((one) => (one.holding ? { ...one, mcr: 0 } : one));

/** A random group with legal entities of every kind, subordinated notes and an insurer on the standard formula. */
export const legalGroups = fc
  .record({
    group: groups({ real: true, most: 6 }),
    entities: fc.array(fc.option(entity, { freq: 4 }), { minLength: 6, maxLength: 6 }),
    places: fc.tuple(fc.nat(), fc.nat()),
    amounts: fc.tuple(amount, amount),
    tier: fc.constantFrom("restrictedTier1", "tier2", "tier3"),
    rules: fc.constantFrom(2016, 2027),
    contribution: fc.constantFrom("euler", "pro-rata"),
    integration: fc.constantFrom(0, 0.4, 1),
  })
  .map(({ group: { model, scenarios }, entities, places, amounts: [debt, scr], tier, ...settings }) => {
    const [issuer, owner] = places.map((pick) => model.hierarchy[pick % model.hierarchy.length].id);
    const listed = model.hierarchy.slice(1).flatMap(({ id }, i) => (entities[i] ? [[id, entities[i]]] : []));
    return {
      scenarios,
      model: {
        ...model,
        hierarchy: [
          ...model.hierarchy,
          { id: "Notes", parent: issuer, nav: -debt, riskFree: true },
          { id: "Small", parent: owner, nav: 50, riskFree: true },
        ],
        solvency: {
          ...settings,
          subordinated: { Notes: tier },
          entities: { ...Object.fromEntries(listed), Small: { scr, mcr: 5 } },
        },
      },
    };
  });

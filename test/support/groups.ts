import fc from "fast-check";
import { normals } from "./harness.js";

const share = fc.integer({ min: 0, max: 20 }).map((n) => n / 20);
const amount = fc.integer({ min: 0, max: 90 });

export const rules = fc.record(
  {
    profitShare: share,
    lossShare: share,
    maxTransfer: amount,
    maxSupport: amount,
    retain: amount,
    taxRate: share,
    maxTaxRelief: amount,
    fullDeficit: fc.boolean(),
  },
  { requiredKeys: [], noNullPrototype: true },
);

export const schedules = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 0, max: 30 })), { minLength: 2, maxLength: 6 })
  .map((steps) => {
    let [x, y] = [-40, -30];
    return {
      schedule: steps.map(([run, rise]) => {
        x += run;
        y += rise;
        return [x, y];
      }),
    };
  });

const node = fc.record({
  parent: fc.nat(),
  second: fc.option(fc.nat(), { freq: 2 }),
  held: fc.constantFrom(1, 1, 0.8, 0.55),
  nav: fc.integer({ min: -10, max: 90 }),
  hasSheet: fc.boolean(),
  rule: fc.oneof(rules, rules, schedules),
  currency: fc.constantFrom("EUR", "EUR", "USD", "GBP"),
});
const instrument = fc.record({
  type: fc.constantFrom("quotaShare", "stopLoss", "guarantee"),
  from: fc.nat(),
  to: fc.nat(),
  share,
  level: amount,
  limit: amount,
});

function instrumentsAmong(ids, drawn) {
  return drawn.flatMap(({ type, share, level, limit, ...picks }) => {
    const [from, to] = [ids[picks.from % ids.length], ids[picks.to % ids.length]];
    const terms = {
      quotaShare: { share },
      stopLoss: { attachment: level / 3, limit },
      guarantee: { trigger: level, limit },
    }[type];
    return from === to ? [] : [{ type, from, to, ...terms }];
  });
}

/** A random group with 80 scenarios at 90% confidence. A `real` one has cross-holdings, currencies and instruments. */
export function groups({ real = false, most = 9 } = {}) {
  return fc
    .tuple(fc.array(node, { minLength: 2, maxLength: most }), fc.array(instrument, { maxLength: 3 }), fc.nat())
    .map(([drawn, deals, seed]) => {
      const hierarchy = [{ id: "N0" }];
      const nodeRules = {};
      drawn.forEach(({ parent, second, held, currency, rule }, i) => {
        const [first, other] = [parent, second ?? parent].map((pick) => `N${pick % (i + 1)}`);
        const holding =
          real && first !== other
            ? { owners: { [first]: held - 0.25, [other]: 0.25 } }
            : { parent: first, ownership: held };
        hierarchy.push({ id: `N${i + 1}`, ...holding, ...(real ? { currency } : {}) });
        nodeRules[`N${i + 1}`] = rule;
      });
      const draw = normals(seed);
      const common = Array.from({ length: 80 }, draw);
      const scenarios = {};
      drawn.forEach(({ nav, hasSheet }, i) => {
        const own = hierarchy[i + 1];
        if (!hasSheet && hierarchy.some(({ parent, owners }) => parent === own.id || owners?.[own.id])) return;
        own.nav = nav;
        scenarios[own.id] = common.map((shock) => nav + 20 * shock + 25 * draw());
      });
      const model = { confidence: 0.9, hierarchy, rules: { nodes: nodeRules } };
      if (!real) return { model, scenarios };
      const instruments = instrumentsAmong(Object.keys(scenarios), deals);
      scenarios.usd = common.map(() => 0.9 * Math.exp(0.1 * draw()));
      return {
        model: {
          ...model,
          currency: "EUR",
          fx: { USD: { base: 0.9, column: "usd" }, GBP: { base: 1.25 } },
          instruments,
        },
        scenarios,
      };
    });
}

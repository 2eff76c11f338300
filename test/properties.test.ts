import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { transferFunction } from "../src/model/rule.js";
import { FUNGIBLE } from "../src/model/rule-fields.js";
import { evaluate } from "../src/numerics/piecewise.js";
import { groups, rules, schedules } from "./support/groups.js";
import { byId, near, sum } from "./support/harness.js";
import { reference, transfer } from "./support/reference.js";

const METHODS = ["quantile", "smoothed", "biting"];
const anyGroup = fc.oneof(groups(), groups({ real: true }));
const attributions = fc.constantFrom("ratio", "pathwise");
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

function expectSame(actual, expected, factor = 1) {
  const nodes = byId(actual.nodes);
  near(actual.group.scr, factor * expected.group.scr);
  for (const node of expected.nodes) {
    for (const part of ["standalone", ...METHODS]) {
      for (const [key, value] of Object.entries(node[part]))
        near(
          nodes[node.id][part][key] / factor,
          value,
          key === "standardError" ? 1e-5 : 1e-7,
          `${node.id}.${part}.${key}`,
        );
    }
  }
}

it("compiles a rule to the function that its steps define", () => {
  const level = fc.double({ min: -400, max: 400, noNaN: true });
  fc.assert(
    fc.property(rules, fc.option(schedules, { nil: {} }), level, level, (rule, schedule, base, nav) => {
      near(
        evaluate(transferFunction({ ...FUNGIBLE, ...rule, ...schedule }, base), nav),
        transfer({ ...rule, ...schedule }, base, nav),
        1e-11,
      );
    }),
    { numRuns: 3000 },
  );
});

describe("on random groups", () => {
  // 80 scenarios at 90% put the quantile at rank 8.
  const estimators = fc.constantFrom(
    { method: "quantile", options: {}, weight: (rank) => (rank === 8 ? 1 : 0) },
    {
      method: "smoothed",
      options: { kernel: "triangle", bandwidth: 4 },
      weight: (rank) => Math.max(1 - Math.abs(rank - 8) / 4, 0),
    },
    { method: "smoothed", options: { measure: "tvar" }, weight: (rank) => (rank <= 8 ? 1 : 0) },
  );

  it("agrees with the plain reference", async () => {
    let compared = 0;
    await fc.assert(
      fc.asyncProperty(
        anyGroup,
        estimators,
        attributions,
        async ({ model, scenarios }, { method, options, weight }, attribution) => {
          const result = await run(model, { scenarios, attribution, ...options });
          const nodes = byId(result.nodes);
          for (const expected of reference(model, scenarios, weight, result.attribution)) {
            const node = nodes[expected.id];
            near(node.nav, expected.nav);
            near(node.tnav, expected.tnav);
            near(node[method].scr, expected.scr);
            near(method === "quantile" ? node.standalone.scr : node.standalone.smoothedScr, expected.standalone);
            if (expected.attributed === null) continue;
            near(node[method].attributed, expected.attributed, 1e-7);
            compared++;
          }
        },
      ),
      { numRuns: 200 },
    );
    expect(compared).toBeGreaterThan(500);
  });

  it("attributes exactly the SCR, at every node", () =>
    fc.assert(
      fc.asyncProperty(anyGroup, attributions, async ({ model, scenarios }, attribution) => {
        const { nodes } = await run(model, { scenarios, attribution });
        for (const method of METHODS) {
          near(sum(nodes.map((node) => node[method].own + node[method].translation)), nodes[0][method].scr, 1e-7);
          for (const node of nodes) {
            const holdings = nodes.flatMap(({ owners }) =>
              owners.filter(({ id }) => id === node.id).map(({ attributed }) => attributed[method]),
            );
            near(node[method].own + node[method].translation + sum(holdings), node[method].attributed, 1e-7);
          }
        }
      }),
    ));

  it("does not depend on the order of rows or of siblings", () =>
    fc.assert(
      fc.asyncProperty(
        anyGroup,
        attributions,
        fc.constantFrom(3, 7, 79),
        async ({ model, scenarios }, attribution, stride) => {
          // Rounded values make ties common.
          const rounded = mapValues(scenarios, (values, name) =>
            name === "usd" ? values : values.map((x) => Math.round(x / 10) * 10),
          );
          const shuffled = mapValues(rounded, (values) => values.map((_, row) => values[(row * stride + 11) % 80]));
          expectSame(
            await run({ ...model, hierarchy: model.hierarchy.toReversed() }, { scenarios: shuffled, attribution }),
            await run(model, { scenarios: rounded, attribution }),
          );
        },
      ),
    ));

  it("scales with all amounts", () =>
    fc.assert(
      fc.asyncProperty(groups(), fc.constantFrom(1e-3, 7, 1e9), async ({ model, scenarios }, factor) => {
        const scaled = (value, key) =>
          key === "schedule"
            ? value.map((point) => point.map((x) => x * factor))
            : /^(nav|max|retain)/.test(key)
              ? value * factor
              : value;
        const larger = {
          ...model,
          hierarchy: model.hierarchy.map((node) => mapValues(node, scaled)),
          rules: { nodes: mapValues(model.rules.nodes, (rule) => mapValues(rule, scaled)) },
        };
        const options = { attribution: "pathwise" };
        expectSame(
          await run(larger, { ...options, scenarios: mapValues(scenarios, (values) => values.map((x) => x * factor)) }),
          await run(model, { ...options, scenarios }),
          factor,
        );
      }),
    ));

  it("never loses surplus when a maxTransfer rises", () =>
    fc.assert(
      fc.asyncProperty(
        groups(),
        fc.nat(),
        fc.nat(80),
        fc.nat(40),
        fc.constantFrom("quantile", "smoothed"),
        async ({ model, scenarios }, pick, cap, rise, method) => {
          const { id } = model.hierarchy[1 + (pick % (model.hierarchy.length - 1))];
          const surplus = async (limit) =>
            (await run(model, { scenarios, method, set: { [`${id}.schedule`]: "none", [`${id}.maxTransfer`]: limit } }))
              .group.surplus;
          expect(await surplus(cap + rise)).toBeGreaterThanOrEqual((await surplus(cap)) - 1e-9);
        },
      ),
    ));
});

import { describe, expect, it } from "vitest";
import { allocate, factors } from "../src/index.js";
import { byId, flat, near, normals } from "./support/harness.js";

const normal = { distribution: "normal", mean: 0, sd: 1 };
const options = { decomposition: "hoeffding", order: 2, by: ["euler"] };
const model = (valuations, list, simulate = {}) =>
  flat(Object.fromEntries(Object.keys(valuations).map((id) => [id, 0])), {
    scenarios: { values: "loss", simulate: { count: 2000, ...simulate }, factors: list, valuations },
  });

function expectAdditive({ parts }, tolerance = 1e-6) {
  const rest = parts.filter(({ id }) => id.includes(":") || id === "residual");
  expect(rest.length).toBeGreaterThan(1);
  for (const { id, mean, deviation } of rest) near(Math.abs(mean) + deviation, 0, tolerance, id);
}

describe("Hoeffding's terms", () => {
  const awkward = {
    p: { distribution: "pareto", shape: 3, scale: 10, group: "one" },
    c: { distribution: "empirical", sample: [...Array(99).fill(0), 100], group: "two" },
    x: { ...normal, group: "three" },
    y: { ...normal, group: "three" },
  };

  it.each(["random", "sobol"])(
    "have no interactions for skewed, rare and kinked losses on %s points",
    async (sampler) => {
      const result = await factors(model({ A: "p + c + 9*max(x, 0) + exp(y)" }, awkward, { sampler }), options);
      expectAdditive(result);
      // The four means in closed form.
      near(byId(result.parts).cash.mean, 15 + 1 + 9 / Math.sqrt(2 * Math.PI) + Math.exp(0.5), 0.001);
    },
  );

  it("have none between groups whose own factors interact", async () => {
    expectAdditive(await factors(model({ A: "p + c + 9*max(x + y, 0)" }, awkward), { ...options, groups: true }));
  });

  it("have none under an uncorrelated t copula, where symmetry makes E[y | x] zero", async () => {
    const copula = {
      type: "t",
      df: 4,
      correlation: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
    };
    expectAdditive(
      await factors(model({ A: "x + 2*y + 3*z" }, { x: normal, y: normal, z: normal }, { copula }), options),
    );
  });

  it("match the closed form of a bilinear loss in correlated normals", async () => {
    // E[y | x] = x/2 and E[x | y] = y/2, and z is independent of both.
    const copula = {
      correlation: [
        [1, 0.5, 0],
        [0.5, 1, 0],
        [0, 0, 1],
      ],
    };
    const three = { x: normal, y: normal, z: normal };
    const terms = {
      cash: "0.5",
      x: "0.5*(x^2 - 1)",
      y: "0.5*(y^2 - 1)",
      z: "z",
      xy: "x*y - 0.5*(x^2 + y^2) + 0.5",
      xz: "0.5*x*z",
      yz: "y*z",
      residual: "-0.5*x*z",
    };
    const { parts } = await factors(model({ A: "x*y + y*z + z" }, three, { copula }), options);
    const expected = await allocate(model(terms, three, { copula }), { by: ["euler"] });
    for (const [i, { id, allocations }] of parts.entries())
      near(allocations.euler, expected.parts[i].allocations.euler, 1e-6, id);
  });

  describe("of factors from a file", () => {
    const draw = normals(2);
    const [x, y, z] = [0, 1, 2].map(() => Array.from({ length: 4000 }, draw));
    const list = { x: { base: 0 }, y: { base: 0 }, z: { base: 0 } };

    it("have no interactions for an additive valuation", async () => {
      const valuations = { A: "9*max(x, 0) + exp(y) + 3*z" };
      const written = flat({ A: 0 }, { scenarios: { values: "loss", factors: list, valuations } });
      expectAdditive(await factors(written, { ...options, scenarios: { x, y, z } }));
    });

    it("have none for a column that is an additive polynomial", async () => {
      const A = x.map((value, i) => 5 * value + y[i] * y[i] + 3 * z[i]);
      const written = flat({ A: 0 }, { scenarios: { values: "loss", factors: list } });
      expectAdditive(await factors(written, { ...options, scenarios: { x, y, z, A } }));
    });

    it("still carry the effect of a correlated factor: E[x | w] = 0.6 w", async () => {
      const written = flat({ A: 0 }, { scenarios: { values: "loss", factors: list, valuations: { A: "x" } } });
      const w = x.map((value, i) => 0.6 * value + 0.8 * y[i]);
      near(byId((await factors(written, { ...options, scenarios: { x, y: w, z } })).parts).y.deviation, 0.6, 0.04);
    });
  });
});

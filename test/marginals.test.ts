// The quantiles of every distribution against R's, from reference/marginals.R.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { gammaQuantile } from "../src/numerics/gamma.js";
import { normalCdf } from "../src/numerics/normal.js";
import { fromScore, percentileOf, scoreFromT } from "../src/scenarios/simulation/marginals.js";
import { flat, near, refusal } from "./support/harness.js";

const [{ values: scores }, ...rows] = readFileSync("test/reference/marginals.txt", "utf8")
  .trim()
  .split("\n")
  .map((line) => {
    const [distribution, parameters, ...values] = line.trim().split(" ");
    const pairs = parameters.split(",").map((pair) => [pair.split("=")[0], Number(pair.split("=")[1])]);
    const marginal = { distribution, ...Object.fromEntries(pairs) };
    return { name: `${distribution} ${parameters}`, marginal, values: values.map(Number) };
  });

describe.each(rows)("$name", ({ marginal, values }) => {
  it("has R's quantiles to ten digits", () => {
    for (const [i, score] of scores.entries())
      expect(Math.abs(fromScore(marginal)(score) - values[i]), `at ${score}`).toBeLessThanOrEqual(
        1e-10 * Math.abs(values[i]) + 1e-300,
      );
  });

  it("gives each value its percentile", () => {
    for (const score of scores) {
      const value = fromScore(marginal)(score);
      if (value !== 0) near(percentileOf(marginal, value), normalCdf(score), 1e-8);
    }
  });
});

it.each(rows.filter(({ marginal: { df } }) => df >= 1 && df <= 1e6))(
  "takes a t copula's variable back to its score: $name",
  ({ marginal, values }) => {
    for (const [i, score] of scores.entries()) near(scoreFromT(marginal.df)(values[i]), score, 1e-10);
  },
);

it("reads an empirical distribution as R's quantile(type = 1) and approx do, and counts an atom half", () => {
  const sample = { distribution: "empirical", sample: Float64Array.of(1, 2, 2, 7) };
  expect([-40, -0.7, -0.6, 0.6, 0.7, 40].map(fromScore(sample))).toEqual([1, 1, 2, 2, 7, 7]);
  for (const [x, share] of Object.entries({ 0: 0, 1: 0.125, 2: 0.5, 3: 0.75, 8: 1 }))
    near(percentileOf(sample, Number(x)), share);
  const percentiles = [0.1, 0.9].map((p) => [p, 100 * p]);
  expect([-40, 0, 40].map(fromScore({ distribution: "empirical", percentiles }))).toEqual([10, 50, 90]);
});

it("has gamma quantiles that rise with the score and with the shape", () => {
  const hundredths = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
  fc.assert(
    fc.property(hundredths(-30, 12), hundredths(-16, 16), (digits, score) => {
      const here = gammaQuantile(10 ** digits, score);
      return here <= gammaQuantile(10 ** digits, score + 0.01) && here <= gammaQuantile(1.01 * 10 ** digits, score);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it.each([
  [{ distribution: "lognormal", meanlog: 1000, sdlog: 1 }, /median of x is Infinity.*mean of its logarithm/],
  [{ distribution: "gamma", shape: 1e60, scale: 1e60 }, /median of x is .*beyond the limit/],
  [{ distribution: "pareto", shape: 0.005, scale: 1 }, /x is drawn as .*lighter tail/],
])("refuses %j, which overflows", async (x, message) => {
  const scenarios = { values: "loss", simulate: { count: 1000 }, factors: { x }, valuations: { A: "min(x, 5)" } };
  expect(await refusal(run(flat({ A: 1 }, { scenarios })))).toMatch(message);
});

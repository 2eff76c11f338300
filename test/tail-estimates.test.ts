import fc from "fast-check";
import { expect, test } from "vitest";
import { estimatorsFor } from "../src/engine/estimators.js";
import { scrInterval } from "../src/engine/interval.js";
import { tailShape } from "../src/numerics/tail-shape.js";
import { near, normals } from "./support/harness.js";

const tvar = estimatorsFor(10_000, { measure: "tvar", confidence: 0.995 });

/** The lowest of 10,000 NAVs, by Rényi's sums of exponential draws. `lossAt` takes the chance of a greater loss. */
function lowest(draw, depth, lossAt) {
  let logChance = 0;
  return Float64Array.from({ length: depth }, (_, i) => {
    logChance += (draw() ** 2 + draw() ** 2) / 2 / (10_000 - i);
    return -lossAt(-Math.expm1(-logChance));
  });
}

// The closed forms: 2 / √p for a Pareto loss of shape 2, and 1 − ln p for an exponential one.
test.each([
  ["a Pareto(2)", (p) => p ** -0.5, 2 / Math.sqrt(0.005), 0.91],
  ["an exponential", (p) => -Math.log(p), 1 - Math.log(0.005), 0.935],
])("the interval covers the TVaR of %s loss", (_, lossAt, truth, least) => {
  const draw = normals(1);
  const intervals = Array.from({ length: 4000 }, () => scrInterval(tvar, 0, lowest(draw, tvar.rootDepth, lossAt)));
  const cover = intervals.filter(([low, high]) => low <= truth && truth <= high).length / intervals.length;
  expect(cover).toBeGreaterThan(least);
  expect(cover).toBeLessThan(0.97);
});

test("a tail that is one value has an interval of one point, and no shape", () => {
  const capped = new Float64Array(400).fill(-7);
  for (const end of scrInterval(tvar, 0, capped)) near(end, 7);
  expect(tailShape(capped, 400, 0)).toBeNull();
});

test.each([0.25, 0.5, 1.25])("the shape of a Pareto tail is %f on average, with an honest error", (shape) => {
  const draw = normals(2);
  const found = Array.from({ length: 500 }, () =>
    tailShape(
      lowest(draw, 400, (p) => p ** -shape),
      400,
      0,
    ),
  ).filter(Boolean);
  expect(found.length).toBeGreaterThan(490);
  expect(Math.abs(found.reduce((sum, one) => sum + one.shape, 0) / found.length - shape)).toBeLessThan(0.06);
  const covered = found.filter((one) => Math.abs(one.shape - shape) < 1.96 * one.standardError);
  expect(covered.length / found.length).toBeGreaterThan(0.9);
});

test("a shift and a scale move the interval with them, and leave the shape", () => {
  const sorted = lowest(normals(3), 400, (p) => p ** -0.5);
  fc.assert(
    fc.property(fc.integer({ min: -1e4, max: 1e4 }), fc.integer({ min: 1, max: 1e9 }), (shift, scale) => {
      const moved = sorted.map((nav) => scale * (nav + shift));
      near(tailShape(moved, 400, 0).shape, tailShape(sorted, 400, 0).shape, 1e-7);
      for (const end of [0, 1])
        near(scrInterval(tvar, scale * shift, moved)[end] / scale, scrInterval(tvar, 0, sorted)[end], 1e-7);
    }),
    { seed: 1, numRuns: 30 },
  );
});

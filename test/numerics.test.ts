import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { estimatorsFor } from "../src/engine/estimators.js";
import { Lowest, lowestOf, mergeLowest } from "../src/numerics/lowest.js";
import { harrellDavisWeights, intervalRanks, weightedDrop } from "../src/numerics/rank-weights.js";
import { rankLowest, tailsOf } from "../src/numerics/ranking.js";
import { vectorOf, withScratch } from "../src/numerics/scratch.js";
import { tailCount } from "../src/numerics/tail-count.js";
import { near, normals, sum } from "./support/harness.js";

describe("rank weights", () => {
  it.each([
    [10_000, 0.995, 50],
    [200, 0.995, 1],
    [1000, 0.9, 100],
    [4000, 0.9901, 40],
    [201, 0.995, 2],
    [1e8, 0.9999999, 10],
  ])("%i scenarios at %f have their quantile at rank %i (by hand)", (count, confidence, rank) => {
    expect(tailCount(count, confidence).rank).toBe(rank);
  });

  it.each([
    [0.995, -9.93373962091643],
    [0.95, -8.069482857632437],
    [0.5, 3.024957742326701],
  ])("Harrell-Davis at %f matches scipy.stats.mstats.hdquantiles", (confidence, expected) => {
    const sorted = Float64Array.from({ length: 1000 }, (_, i) => 10 * Math.sin(i + 1) + (i % 7)).sort();
    near(-weightedDrop(harrellDavisWeights(tailCount(1000, confidence)), 0, sorted), expected, 1e-12);
  });

  it.each([
    [10_000, 37, 65],
    [1000, 1, 11],
    [1_000_000, 4862, 5140],
    [400, null, 6],
  ])("the interval of %i scenarios matches scipy.stats.binom.ppf", (count, low, high) => {
    expect(intervalRanks(tailCount(count, 0.995))).toEqual([low, high]);
  });

  it.each(["harrell-davis", "triangle", "gaussian", "window"])(
    "%s spreads over √(N p (1 − p)) ranks by default",
    (kernel) => {
      const { first, weights } = estimatorsFor(1_000_000, { confidence: 0.995, measure: "var", kernel }).smoothed;
      near(sum(weights), 1, 1e-13);
      near(Math.sqrt(sum(weights.map((weight, i) => weight * (first + i + 1 - 5000) ** 2))), Math.sqrt(4975), 0.005);
    },
  );
});

describe("selection", () => {
  const draw = normals(1);
  const shapes = {
    random: () => draw(),
    rising: (i) => i,
    falling: (i) => -i,
    constant: () => 3,
    floored: () => Math.max(draw(), 0),
    valley: (i) => Math.abs(i - 300),
    steps: () => Math.round(draw()),
  };

  it("finds what a full sort finds", () => {
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.values(shapes)),
        fc.integer({ min: 1, max: 30_000 }),
        fc.double({ min: 0, max: 1, noNaN: true }),
        (shape, count, share) => {
          const values = Float64Array.from({ length: count }, (_, i) => shape(i) + 0);
          const depth = Math.max(1, Math.round(share * count));
          expect([...lowestOf(values, depth >> 1, depth)]).toEqual([...values.toSorted().subarray(depth >> 1, depth)]);
        },
      ),
      { numRuns: 150 },
    );
  });

  it("knows when a guess has dropped part of the tail", () => {
    withScratch(() => {
      const lowest = new Lowest(500, 100_000, true);
      lowest.offer(vectorOf(Float64Array.from({ length: 100_000 }, (_, i) => i)), 100_000);
      expect(mergeLowest([lowest.candidates()], 0, 500)).toBeUndefined();
    });
  });

  it("follows a chain of near ties beyond the depth asked for", () => {
    const values = Float64Array.from({ length: 5001 }, (_, i) => (i < 5000 ? 1 + i * 1e-12 : 2));
    const [{ rows, weights }] = tailsOf(rankLowest(values, 1, 1), { first: 0, weights: Float64Array.of(1) });
    expect(rows.length).toBe(5000);
    near(weights[4999], 1 / 5000);
  });
});

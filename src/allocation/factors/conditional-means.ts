import type { Study } from "../../engine/study.js";
import { GrowingBasis } from "../../numerics/least-squares.js";
import { normalQuantile } from "../../numerics/normal.js";
import { shocksBehind } from "../../scenarios/simulation/given.js";
import { gammaFromScore } from "../../scenarios/simulation/marginals.js";
import { uniformsByPosition } from "../../scenarios/simulation/uniforms.js";
import type { Simulator } from "../../scenarios/simulator.js";
import { freeAmong, givenFirst } from "../conditional.js";
import { lossesInMadeUp } from "../made-up.js";

/** A figure for each row of `given`, which holds the copula's variables at the positions `members`. */
export type GivenLatents = (members: readonly number[], given: readonly Float64Array[]) => Float64Array;

/** The most made-up scenarios whose losses are held at once. */
const BATCH = 1_048_576;

/** Normal points in opposite pairs, with exactly the unit covariance: they integrate any cubic without error. */
function normalPoints(dimensions: number, least: number): Float64Array[] {
  let half = least / 2;
  while (half < 2 * dimensions) half *= 2;
  const uniforms = Array.from({ length: dimensions }, () => new Float64Array(half));
  uniformsByPosition("sobol", "hoeffding", dimensions)(uniforms, 0, half);
  const basis = new GrowingBasis();
  for (const column of uniforms) basis.add(column.map(normalQuantile));
  return basis.orthonormal.map((q) =>
    Float64Array.from({ length: 2 * half }, (_, i) => (i < half ? q[i] : -q[i - half]) * Math.sqrt(half)),
  );
}

/**
 * Integrates a node's loss over the factors that are not given. Every integral starts from one sample of the copula,
 * and moves each factor only as far as it depends on the given ones. So an independent factor has the same values in
 * every integral, and its error cancels in their differences.
 */
export class ConditionalMeans {
  private readonly simulator: Simulator;
  private readonly df: number | undefined;
  /** The sample, as correlated normal variables in the order of `Simulator.joined`. */
  private readonly normals: Float64Array[];
  /** For a t copula, the normal scores of its common scale. Opposite points share one, so they stay opposite. */
  private readonly scaleScores: Float64Array | undefined;

  constructor(
    private readonly study: Study,
    private readonly top: number,
    least: number,
  ) {
    this.simulator = study.scenarios.simulator as Simulator;
    this.df = study.group.model.simulate?.df;
    const { loadings } = this.simulator.plan.copula;
    const points = normalPoints(loadings.length + (this.df ? 1 : 0), least);
    this.scaleScores = this.df ? points.pop()?.map((_, m, all) => all[m % (all.length / 2)]) : undefined;
    this.normals = loadings.map((row) =>
      points[0].map((_, m) => points.reduce((sum, point, k) => sum + (row[k] ?? 0) * point[m], 0)),
    );
  }

  private scales(fixed: number): Float64Array | undefined {
    const halfChiSquare = gammaFromScore(((this.df ?? 1) + fixed) / 2);
    return this.scaleScores?.map((score) => 1 / Math.sqrt(2 * halfChiSquare(score)));
  }

  /** The copula's variables at the points of the integral when nothing is given. */
  sample(): Float64Array[] {
    const scales = this.scales(0);
    const spread = Math.sqrt(this.df ?? 1);
    return this.normals.map((normal) => normal.map((x, m) => spread * (scales?.[m] ?? 1) * x));
  }

  /** The loss with all other factors at their medians, which needs no integral. */
  readonly alone: GivenLatents = (members, given) => {
    const { simulator } = this;
    const values = simulator.joined.map((_, member) => simulator.valueAt(member));
    return lossesInMadeUp(this.study.group, this.top, given[0]?.length ?? 1, (vectors, start, length) => {
      if (start === 0)
        for (const [member, { input }] of simulator.joined.entries()) vectors[input].fill(values[member](0));
      members.forEach((member, k) => {
        const into = vectors[simulator.joined[member].input];
        for (let i = 0; i < length; i++) into[i] = values[member](given[k][start + i]);
      });
    });
  };

  /** E[loss | given], under the conditional law of the other factors. */
  readonly expected: GivenLatents = (members, given) => {
    const { simulator, df, normals } = this;
    const copula = givenFirst(simulator.plan.copula, members);
    const shocks = shocksBehind(copula, given);
    const sampled = shocksBehind(
      copula,
      members.map((member) => normals[member]),
    );
    const explained = (by: readonly Float64Array[], i: number, row: number): number =>
      by.reduce((sum, shock, k) => sum + copula.loadings[i][k] * shock[row], 0);
    const scales = this.scales(freeAmong(copula, members.length));
    const factors = copula.order.map((member, i) => {
      const value = simulator.valueAt(member);
      const noise = normals[member].map((x, m) => (scales?.[m] ?? 1) * (x - explained(sampled, i, m)));
      const isIndependent = !df && members.every((_, k) => copula.loadings[i][k] === 0);
      return { input: simulator.joined[member].input, value, noise, unmoved: isIndependent && noise.map(value) };
    });
    const size = normals[0].length;
    const means = new Float64Array(given[0]?.length ?? 1);
    const batch = Math.ceil(BATCH / size);
    for (let first = 0; first < means.length; first += batch) {
      const count = Math.min(batch, means.length - first) * size;
      const losses = lossesInMadeUp(this.study.group, this.top, count, (vectors, start, length) => {
        for (let done = 0; done < length; ) {
          const row = first + Math.floor((start + done) / size);
          const from = (start + done) % size;
          const run = Math.min(size - from, length - done);
          const spread = df ? Math.sqrt(shocks.reduce((sum, shock) => sum + shock[row] * shock[row], df)) : 1;
          factors.forEach(({ input, value, noise, unmoved }, i) => {
            const into = vectors[input];
            if (i < members.length) into.fill(value(given[i][row]), done, done + run);
            else if (unmoved) into.set(unmoved.subarray(from, from + run), done);
            else {
              const centre = explained(shocks, i, row);
              for (let m = 0; m < run; m++) into[done + m] = value(centre + spread * noise[from + m]);
            }
          });
          done += run;
        }
      });
      for (let i = 0; i < losses.length; i++) means[first + Math.floor(i / size)] += losses[i] / size;
    }
    return means;
  };
}

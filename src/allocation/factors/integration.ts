import type { Study } from "../../engine/study.js";
import { refuse } from "../../model/faults.js";
import { axisOver, interpolate, latticePoints } from "../../numerics/lattice.js";
import { GrowingBasis } from "../../numerics/least-squares.js";
import { normalQuantile } from "../../numerics/normal.js";
import { shocksBehind } from "../../scenarios/simulation/given.js";
import { gammaFromScore, scoreFromT, tFromScore } from "../../scenarios/simulation/marginals.js";
import { SOBOL_DIMENSIONS } from "../../scenarios/simulation/sobol.js";
import { uniformsByPosition } from "../../scenarios/simulation/uniforms.js";
import type { Simulator } from "../../scenarios/simulator.js";
import { freeAmong, givenFirst } from "../conditional.js";
import { allLatents, lossesInMadeUp } from "../made-up.js";
import type { Explained } from "./terms.js";

/** By the number of factors given: the lattice points on each axis, and the points of the integral at each. */
const EFFORT = [
  { lattice: 1, inner: 16_384 },
  { lattice: 129, inner: 2048 },
  { lattice: 33, inner: 512 },
];
const INNER_FOR_EACH_SCENARIO = 256;

/** Normal points in opposite pairs, with exactly the unit covariance: they integrate any cubic without error. */
function normalPoints(dimensions: number, least: number): Float64Array[] {
  const half = Math.max(least / 2, 2 ** Math.ceil(Math.log2(2 * dimensions)));
  const uniforms = Array.from({ length: dimensions }, () => new Float64Array(half));
  uniformsByPosition("sobol", "hoeffding", dimensions)(uniforms, 0, half);
  const basis = new GrowingBasis();
  for (const column of uniforms) basis.add(column.map(normalQuantile));
  return basis.orthonormal.map((q) =>
    Float64Array.from({ length: 2 * half }, (_, i) => (i < half ? q[i] : -q[i - half]) * Math.sqrt(half)),
  );
}

/** E[loss | given latents] at each of some points, by integrating over the conditional law of the other factors. */
function expectations(
  { group, scenarios }: Study,
  top: number,
  members: readonly number[],
  given: readonly Float64Array[],
  least: number,
): Float64Array {
  const simulator = scenarios.simulator as Simulator;
  const df = group.model.simulate?.df;
  const copula = givenFirst(simulator.plan.copula, members);
  const shocks = shocksBehind(copula, given);
  const points = normalPoints(copula.order.length - members.length + (df ? 1 : 0), least);
  const size = points[0].length;
  const halfChiSquare = gammaFromScore(((df ?? 1) + freeAmong(copula, members.length)) / 2);
  const mixing = df ? points.pop()?.map((score) => 1 / Math.sqrt(2 * halfChiSquare(score))) : undefined;
  const factors = copula.order.map((member, i) => ({
    input: simulator.joined[member].input,
    value: simulator.valueAt(member),
    loadings: copula.loadings[i],
    noise: points[0].map(
      (_, m) =>
        (mixing?.[m] ?? 1) *
        points.reduce((sum, point, k) => sum + (copula.loadings[i][members.length + k] ?? 0) * point[m], 0),
    ),
  }));
  const means = new Float64Array(given[0]?.length ?? 1);
  const batch = Math.ceil(2 ** 20 / size);
  for (let first = 0; first < means.length; first += batch) {
    const losses = lossesInMadeUp(
      group,
      top,
      Math.min(batch, means.length - first) * size,
      (vectors, start, length) => {
        for (let done = 0; done < length; ) {
          const row = first + Math.floor((start + done) / size);
          const from = (start + done) % size;
          const run = Math.min(size - from, length - done);
          const spread = df ? Math.sqrt(shocks.reduce((sum, shock) => sum + shock[row] ** 2, df)) : 1;
          factors.forEach(({ input, value, loadings, noise }, i) => {
            const centre =
              i < members.length ? given[i][row] : shocks.reduce((sum, shock, k) => sum + loadings[k] * shock[row], 0);
            const into = vectors[input];
            if (i < members.length) into.fill(value(centre), done, done + run);
            else for (let m = 0; m < run; m++) into[done + m] = value(centre + spread * noise[from + m]);
          });
          done += run;
        }
      },
    );
    for (let i = 0; i < losses.length; i++) means[first + Math.floor(i / size)] += losses[i] / size;
  }
  return means;
}

/** Conditional expectations under the joint law. For one or two factors they are interpolated from a lattice of normal scores. */
export function byIntegration(study: Study, top: number, total: Float64Array): Explained {
  const { group, scenarios } = study;
  const { joined } = scenarios.simulator as Simulator;
  if (joined.length >= SOBOL_DIMENSIONS)
    refuse("--decomposition", `hoeffding serves fewer than ${SOBOL_DIMENSIONS} factors. Use switch-off.`);
  const df = group.model.simulate?.df;
  const latents = allLatents(group, scenarios);
  return (factors) => {
    if (factors.length === joined.length) return total;
    const members = factors.map(({ name }) => joined.findIndex((factor) => factor.name === name));
    const given = members.map((member) => latents[member]);
    const effort = EFFORT[members.length];
    if (!effort || members.length === 0)
      return expectations(study, top, members, given, effort?.inner ?? INNER_FOR_EACH_SCENARIO);
    const scores = df ? given.map((latent) => latent.map(scoreFromT(df))) : given;
    const axes = scores.map((values) => axisOver(values, effort.lattice));
    const values = expectations(
      study,
      top,
      members,
      latticePoints(axes).map((points) => (df ? points.map(tFromScore(df)) : points)),
      effort.inner,
    );
    return total.map((_, row) =>
      interpolate(
        axes,
        values,
        scores.map((column) => column[row]),
      ),
    );
  };
}

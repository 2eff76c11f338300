import type { Study } from "../../engine/study.js";
import { refuse } from "../../model/faults.js";
import { axisOver, interpolate, latticePoints } from "../../numerics/lattice.js";
import { inner } from "../../numerics/least-squares.js";
import { normalQuantile } from "../../numerics/normal.js";
import { covariance, mean, totalOf } from "../../numerics/statistics.js";
import { scoreFromT, tFromScore } from "../../scenarios/simulation/marginals.js";
import { SOBOL_DIMENSIONS } from "../../scenarios/simulation/sobol.js";
import type { Simulator } from "../../scenarios/simulator.js";
import { allLatents } from "../made-up.js";
import { ConditionalMeans, type GivenLatents } from "./conditional-means.js";
import type { Explained } from "./terms.js";

/** The lattice points on each axis, for one factor and for two. With more, each scenario has its own integral. */
const LATTICE = [129, 33];
/** The points of every integral, by the most factors that any term takes: one, two, or more. */
const POINTS = [2048, 1024, 512];
/** The points on which the mean effect of each factor alone is found. */
const POINTS_ALONE = 16_384;
/** A sum of squares below this share of another is rounding. */
const ROUNDING_SQUARED = 1e-20;

/** Normal scores of equal probability, with exactly the unit variance. */
function evenScores(count: number): Float64Array {
  const scores = Float64Array.from({ length: count }, (_, i) => normalQuantile((i + 0.5) / count));
  const spread = Math.sqrt(covariance(scores, scores));
  return scores.map((score) => score / spread);
}

/** The fourth differences along a lattice's first axis, which are what cubic interpolation misses. */
function roughness(values: Float64Array, points: number): Float64Array {
  return values.map((value, i) =>
    i % points < 4 ? 0 : value - 4 * values[i - 1] + 6 * values[i - 2] - 4 * values[i - 3] + values[i - 4],
  );
}

/** The multiple of `guide` that leaves `values` smoothest. It is 1 for a guide that is smooth but for rounding. */
function multipleOf(guide: Float64Array, values: Float64Array, points: number): number {
  const rough = roughness(guide, points);
  const squares = inner(rough, rough);
  return squares > ROUNDING_SQUARED * (inner(guide, guide) + inner(values, values))
    ? inner(rough, roughness(values, points)) / squares
    : 1;
}

/** For two factors, the `joint` figure less what it is for each. Where `given` repeats a value, that is worked out once. */
function beyondSingles(
  joint: Float64Array,
  figure: GivenLatents,
  members: readonly number[],
  given: readonly Float64Array[],
): Float64Array {
  const values = joint.slice();
  for (const [k, member] of members.length > 1 ? members.entries() : []) {
    const levels = Float64Array.from(new Set(given[k]));
    const single = new Map(Array.from(figure([member], [levels]), (value, i) => [levels[i], value]));
    for (let i = 0; i < values.length; i++) values[i] -= single.get(given[k][i]) as number;
  }
  return values;
}

/** Conditional expectations under the joint law. `most` is the largest number of factors that will be asked for. */
export function byIntegration(study: Study, top: number, total: Float64Array, most: number): Explained {
  const { group, scenarios } = study;
  const { joined } = scenarios.simulator as Simulator;
  if (joined.length >= SOBOL_DIMENSIONS)
    refuse("--decomposition", `hoeffding serves fewer than ${SOBOL_DIMENSIONS} factors. Use switch-off.`);
  const df = group.model.simulate?.df;
  const fromScores = (scores: Float64Array): Float64Array => (df ? scores.map(tFromScore(df)) : scores);
  const latents = allLatents(group, scenarios);
  const scores = df ? latents.map((latent) => latent.map(scoreFromT(df))) : latents;
  const means = new ConditionalMeans(study, top, POINTS[Math.min(most, POINTS.length) - 1]);

  // A few points miss much of the mean of a skewed or rare loss. That is made good for each factor that is not given.
  const even = fromScores(evenScores(POINTS_ALONE));
  const missed = means
    .sample()
    .map((points, member) => mean(means.alone([member], [even])) - mean(means.alone([member], [points])));

  // The loss from the factors alone is known in every scenario, so it carries their kinks and jumps between the points.
  const interpolated = (members: readonly number[]): Float64Array => {
    const axes = members.map((member) => axisOver(scores[member], LATTICE[members.length - 1]));
    const lattice = latticePoints(axes).map(fromScores);
    const given = members.map((member) => latents[member]);
    const [expected, alone] = [means.expected(members, lattice), means.alone(members, lattice)];
    const inScenarios = means.alone(members, given);
    // Where the other factors only add a constant, there is nothing to interpolate.
    const added = expected.map((value, i) => value - alone[i]);
    if (covariance(added, added) <= ROUNDING_SQUARED * covariance(alone, alone))
      return inScenarios.map((loss) => loss + added[0]);
    const values = beyondSingles(expected, means.expected, members, lattice);
    const guide = beyondSingles(alone, means.alone, members, lattice);
    const multiple = multipleOf(guide, values, axes[0].points);
    const smooth = values.map((value, i) => value - multiple * guide[i]);
    const lower = members.length > 1 ? members.map(single) : [];
    return beyondSingles(inScenarios, means.alone, members, given).map((loss, row) => {
      const at = members.map((member) => scores[member][row]);
      return lower.reduce((sum, term) => sum + term[row], multiple * loss + interpolate(axes, smooth, at));
    });
  };
  const singles: Float64Array[] = [];
  const single = (member: number): Float64Array => {
    singles[member] ??= interpolated([member]);
    return singles[member];
  };
  const expected = (members: readonly number[]): Float64Array => {
    if (members.length === 1) return single(members[0]);
    if (members.length === 2) return interpolated(members);
    return means.expected(
      members,
      members.map((member) => latents[member]),
    );
  };
  return (factors) => {
    if (factors.length === joined.length) return total;
    const members = factors.map(({ name }) => joined.findIndex((factor) => factor.name === name));
    const correction = totalOf(missed, (amount, member) => (members.includes(member) ? 0 : amount));
    return expected(members).map((value) => value + correction);
  };
}

import { exp, log } from "../../numerics/elementary.js";
import { inner } from "../../numerics/least-squares.js";
import { normalCdf, normalQuantile } from "../../numerics/normal.js";
import { tailsOf } from "../../numerics/ranking.js";
import { risingRoot } from "../../numerics/roots.js";
import { total as sumOf } from "../../numerics/statistics.js";
import { type Answer, NoAnswer, type Portfolio, type Sample } from "../portfolio.js";
import { underWeights } from "./euler.js";
import { beta, betasOf, CONSTANT, covariance } from "./moments.js";

const OUT_OF_REACH = new NoAnswer(
  "no weighting of the scenarios adds up to the capital, which lies at or beyond their extremes",
);

/** Wang's (2002) decomposition: the tilted mean less the plain one. */
export function esscher(portfolio: Portfolio): Answer | NoAnswer {
  const { sample, capital, means, covariances } = portfolio;
  if (!sample) return covariance(portfolio);
  if (!betasOf(portfolio)) return CONSTANT;
  const weights = sample.once("esscher", () => {
    const { total } = sample;
    const [least, most] = [Math.min, Math.max].map((pick) => total.reduce((a, b) => pick(a, b)));
    const target = capital + sumOf(means);
    const tilt = (lambda: number): Float64Array => {
      const raw = total.map((loss) => exp(lambda * (loss - (lambda > 0 ? most : least))));
      const mass = sumOf(raw);
      return raw.map((weight) => weight / mass);
    };
    const step = 1 / Math.sqrt(sumOf(covariances));
    const lambda =
      target > least && target < most
        ? risingRoot((x) => inner(tilt(x), total) - target, 0, step, 1e9 * step)
        : undefined;
    return lambda === undefined ? undefined : tilt(lambda);
  });
  if (!weights) return OUT_OF_REACH;
  const rows = new Uint32Array(weights.length).map((_, row) => row);
  return { values: underWeights(sample, { rows, weights }).values.map((value, part) => value - means[part]) };
}

/** `distortion` takes a point's place on the scale that `scale` gives the worst fraction, and a parameter that raises the capital. */
function distorted(
  portfolio: Portfolio,
  sample: Sample,
  name: string,
  scale: (u: number) => number,
  distortion: (x: number, lambda: number) => number,
): Answer | NoAnswer {
  const tail = sample.once(name, () => {
    const n = sample.total.length;
    const ranking = sample.ranking(n);
    const { sorted } = ranking;
    if (!(portfolio.capital < -sorted[0] && portfolio.capital > -sorted[n - 1])) return undefined;
    const points = Float64Array.from({ length: n + 1 }, (_, i) => scale(i / n));
    const weights = new Float64Array(n);
    const excess = (lambda: number): number => {
      for (let i = 0, before = 0; i < n; i++) {
        const after = distortion(points[i + 1], lambda);
        weights[i] = after - before;
        before = after;
      }
      return -inner(weights, sorted) - portfolio.capital;
    };
    const lambda = risingRoot(excess, 0, 1, 100);
    if (lambda === undefined) return undefined;
    excess(lambda);
    return tailsOf(ranking, { first: 0, weights })[0];
  });
  return tail ? underWeights(sample, tail) : OUT_OF_REACH;
}

/** Mean losses under Wang's transform Φ(Φ⁻¹(u) + λ) of the worst fraction u, with λ solved to give the capital. */
export function wang(portfolio: Portfolio): Answer | NoAnswer {
  return portfolio.sample
    ? distorted(portfolio, portfolio.sample, "wang", normalQuantile, (score, lambda) => normalCdf(score + lambda))
    : beta(portfolio);
}

/** Mean losses under a power of the worst fraction u, with the exponent solved to give the capital. */
export function proportionalHazard(portfolio: Portfolio): Answer | NoAnswer {
  return portfolio.sample
    ? distorted(portfolio, portfolio.sample, "hazard", log, (logged, lambda) => exp(logged * exp(-lambda)))
    : beta(portfolio);
}

import gammaincinv from "@stdlib/math-base-special-gammaincinv";
import tCdf from "@stdlib/stats-base-dists-t-cdf";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import type { Marginal } from "../../model/risk/schema.js";
import { normalCdf, normalQuantile } from "../../numerics/normal.js";
import { firstWhere } from "../../numerics/roots.js";
import { tabulated } from "../../numerics/tabulate.js";

/** From a standard normal score to the value at the same percentile. Scores keep the precision of both tails. */
export type FromScore = (score: number) => number;

/** From a normal score to the value of Student's t, with `df` degrees of freedom, at the same percentile. */
export function tFromScore(df: number): FromScore {
  return tabulated((score) => (score === 0 ? 0 : -Math.sign(score) * tQuantile(normalCdf(-Math.abs(score)), df)));
}

/** The inverse of `tFromScore`: from a value of Student's t to the normal score at the same percentile. */
export function scoreFromT(df: number): (t: number) => number {
  return tabulated((t) => -Math.sign(t) * normalQuantile(Math.max(tCdf(-Math.abs(t), df), 1e-300)));
}

/** With scale 1. */
export function gammaFromScore(shape: number): FromScore {
  return tabulated((score) => gammaincinv(normalCdf(-Math.abs(score)), shape, score > 0));
}

function interpolated(points: readonly number[][], u: number): number {
  const next = firstWhere(1, points.length - 1, (i) => points[i][0] >= u);
  const [[p0, x0], [p1, x1]] = [points[next - 1], points[next]];
  return x0 + (x1 - x0) * Math.min(Math.max((u - p0) / (p1 - p0), 0), 1);
}

const MARGINALS: {
  [Name in Marginal["distribution"]]: (marginal: Extract<Marginal, { distribution: Name }>) => FromScore;
} = {
  normal:
    ({ mean, sd }) =>
    (score) =>
      mean + sd * score,
  lognormal:
    ({ meanlog, sdlog }) =>
    (score) =>
      Math.exp(meanlog + sdlog * score),
  t({ df, location = 0, scale = 1 }) {
    const standard = tFromScore(df);
    return (score) => location + scale * standard(score);
  },
  gamma({ shape, rate = 1, scale = 1 / rate }) {
    const standard = gammaFromScore(shape);
    return (score) => scale * standard(score);
  },
  uniform:
    ({ min, max }) =>
    (score) =>
      min + (max - min) * normalCdf(score),
  pareto:
    ({ shape, scale }) =>
    (score) =>
      scale * normalCdf(-score) ** (-1 / shape),
  empirical:
    ({ sample, percentiles = [] }) =>
    (score) =>
      sample
        ? sample[Math.min(Math.floor(normalCdf(score) * sample.length), sample.length - 1)]
        : interpolated(percentiles, normalCdf(score)),
};

const built = new WeakMap<Marginal, FromScore>();

/** From a normal score to a factor's value, so that 0 gives its median. It is built once for each marginal. */
export function fromScore(marginal: Marginal): FromScore {
  const f = built.get(marginal) ?? MARGINALS[marginal.distribution](marginal as never);
  built.set(marginal, f);
  return f;
}

/** The probability of a value below x, with an atom at x counted half. */
export function percentileOf(marginal: Marginal, x: number): number {
  const f = fromScore(marginal);
  const edge = (isPast: (value: number) => boolean): number =>
    normalCdf(firstWhere(-8e9, 8e9, (step) => isPast(f(step / 1e9))) / 1e9);
  return (edge((value) => value >= x) + edge((value) => value > x)) / 2;
}

import gammaincinv from "@stdlib/math-base-special-gammaincinv";
import tCdf from "@stdlib/stats-base-dists-t-cdf";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import type { Marginal } from "../../model/risk/schema.js";
import { exp, pow } from "../../numerics/elementary.js";
import { gammaQuantile } from "../../numerics/gamma.js";
import { normalCdf, normalQuantile } from "../../numerics/normal.js";
import { firstWhere } from "../../numerics/roots.js";
import { tabulated } from "../../numerics/tabulate.js";

/** From a standard normal score to the value at the same percentile. Scores keep the precision of both tails. */
export type FromScore = (score: number) => number;

/** Beyond these degrees of freedom the library's t quantile loses its digits, and two terms in 1 / df give them all. */
const NEARLY_NORMAL_DF = 1e7;
/** The shapes for which the library's gamma quantile is mostly right, and how near it must be to count as right. */
const LIBRARY_GAMMA = { from: 0.01, to: 1000, tolerance: 1e-12 };

function nearlyNormalT(df: number, z: number): number {
  const s = z * z;
  return z * (1 + ((s + 1) / 4 + ((5 * s + 16) * s + 3) / (96 * df)) / df);
}

/** From a normal score to the value of Student's t, with `df` degrees of freedom, at the same percentile. */
export function tFromScore(df: number): FromScore {
  if (df > NEARLY_NORMAL_DF) return (score) => nearlyNormalT(df, score);
  return tabulated((score) => (score === 0 ? 0 : -Math.sign(score) * tQuantile(normalCdf(-Math.abs(score)), df)));
}

/** The inverse of `tFromScore`: from a value of Student's t to the normal score at the same percentile. */
export function scoreFromT(df: number): (t: number) => number {
  return tabulated((t) => -Math.sign(t) * normalQuantile(Math.max(tCdf(-Math.abs(t), df), 1e-300)));
}

/** With scale 1. The library's value stands wherever it is right, because users' seeds have given its last bits. */
export function gammaFromScore(shape: number): FromScore {
  const { from, to, tolerance } = LIBRARY_GAMMA;
  return tabulated((score) => {
    const own = gammaQuantile(shape, score);
    if (shape < from || shape > to) return own;
    const library = gammaincinv(normalCdf(-Math.abs(score)), shape, score > 0);
    return Math.abs(library - own) <= tolerance * own ? library : own;
  });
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
      exp(meanlog + sdlog * score),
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
      scale * pow(normalCdf(-score), -1 / shape),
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

/** The probability of the values before the first that `isPast`, by a search among the scores from −8 to 8. */
function probabilityUntil(marginal: Marginal, isPast: (value: number) => boolean): number {
  const f = fromScore(marginal);
  return normalCdf(firstWhere(-8e9, 8e9, (step) => isPast(f(step / 1e9))) / 1e9);
}

/** The probability of a value below x, to within 1e-9. */
export function probabilityBelow(marginal: Marginal, x: number): number {
  return probabilityUntil(marginal, (value) => value >= x);
}

/** The probability of a value below x, with an atom at x counted half. */
export function percentileOf(marginal: Marginal, x: number): number {
  return (probabilityBelow(marginal, x) + probabilityUntil(marginal, (value) => value > x)) / 2;
}

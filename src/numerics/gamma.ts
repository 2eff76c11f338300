import gamma1pm1 from "@stdlib/math-base-special-gamma1pm1";
import gammaln from "@stdlib/math-base-special-gammaln";
import { exp, expm1, log, log1p } from "./elementary.js";
import { normalCdf } from "./normal.js";

/** From this shape on, the expansion about the normal law is exact to rounding, and the sums below grow long. */
const NEARLY_NORMAL = 1e5;
/** Where log x is below this, the probability below x is x^shape / Γ(shape + 1) to the last bit. */
const LOG_NEGLIGIBLE = -40;
/** A step of Newton's method this small leaves an error of about its square. */
const LAST_STEP = 1e-9;
const MOST_STEPS = 100;

/** The expansion of Cornish and Fisher (1938), in powers of 1 / √shape. */
function nearlyNormal(shape: number, z: number): number {
  const [root, s] = [Math.sqrt(shape), z * z];
  const terms = [
    z,
    (s - 1) / 3,
    (z * (s - 7)) / 36,
    -((3 * s + 7) * s - 16) / 810,
    (z * ((9 * s + 256) * s - 433)) / 38_880,
    (((12 * s - 243) * s - 923) * s + 1472) / 204_120,
  ];
  return shape + root * terms.reduceRight((rest, term) => term + rest / root, 0);
}

/** log(P(X ≤ x) · Γ(shape + 1) / x^shape), for x < shape + 1. The series for a small shape keeps the digits of 1 − P. */
function logLowerSeries(shape: number, x: number): number {
  let sum = 0;
  if (shape < 1) {
    for (let n = 1, term = -x; Math.abs(term) > Number.EPSILON * Math.abs(sum); term *= -x / ++n)
      sum += term / (shape + n);
    return log1p(shape * sum);
  }
  for (let n = 1, term = 1; term > Number.EPSILON * sum; term *= x / (shape + n++)) sum += term;
  return log(sum) - x;
}

/** P(X > x) · Γ(shape) eˣ / x^shape, for x ≥ shape + 1: Legendre's continued fraction, evaluated forward. */
function upperFraction(shape: number, x: number): number {
  let denominators = 1 / (x + 1 - shape);
  let numerators = Infinity;
  let value = denominators;
  for (let n = 1, change = 0; Math.abs(change - 1) > 2 * Number.EPSILON; n++) {
    const [above, beside] = [n * (shape - n), x + 1 - shape + 2 * n];
    denominators = 1 / (beside + above * denominators);
    numerators = beside + above / numerators;
    change = numerators * denominators;
    value *= change;
  }
  return value;
}

/**
 * The quantile of the gamma law with scale 1, at the percentile of a standard normal score. The log of either tail is
 * concave in log x, so Newton's method, started from a bound beyond the answer, closes in from one side.
 */
export function gammaQuantile(shape: number, score: number): number {
  if (shape >= NEARLY_NORMAL) return nearlyNormal(shape, score);
  const isUpper = score > 0;
  const tail = normalCdf(-Math.abs(score));
  if (tail === 0) return isUpper ? Infinity : 0;
  const target = log(tail);
  const logFactorial = shape < 1 ? log1p(gamma1pm1(shape)) : gammaln(shape + 1);
  const least = ((isUpper ? log1p(-tail) : target) + logFactorial) / shape;
  if (least < LOG_NEGLIGIBLE) return exp(least);
  let logX = isUpper ? log(shape + Math.sqrt(-2 * shape * target) - target) : least;
  for (let round = 0, step = 1; round < MOST_STEPS && Math.abs(step) > LAST_STEP; round++) {
    const x = exp(logX);
    const logPower = shape * logX - logFactorial;
    const logDensity = logPower - x + log(shape);
    const isFar = x >= shape + 1;
    const summed = isFar ? logDensity + log(upperFraction(shape, x)) : logPower + logLowerSeries(shape, x);
    const logTail = isFar === isUpper ? summed : log(-expm1(summed));
    step = (logTail - target) * exp(logTail - logDensity);
    logX += isUpper ? step : -step;
  }
  return exp(logX);
}

import { GrowingBasis, inner } from "../../numerics/least-squares.js";
import { lowestOf } from "../../numerics/lowest.js";
import { normalQuantile } from "../../numerics/normal.js";
import { type Tail, tailMean } from "../../numerics/ranking.js";
import { total as sumOf } from "../../numerics/statistics.js";
import { everyone } from "../coalitions.js";
import { type Answer, NoAnswer, type Portfolio, type Sample } from "../portfolio.js";
import { eulerTail, underWeights, weightedSums } from "./euler.js";
import { beta } from "./moments.js";

/** The widest band holds this many times the N·p scenarios of the tail, and each next one a fraction of the last. */
const WIDEST = 15;
const NARROWING = 2.5;
/** The narrowest holds at least this many times √(N·p), below which the line is hardly steadier than Euler. */
const NARROWEST = 14;
/** The chance that straight parts are taken to bend: when a narrower band is at hand, and when only Euler is left. */
const CHANCE_OF_NARROWING = 0.02;
const CHANCE_OF_GIVING_UP = 0.001;
/** The narrowest band may keep a bias of this share of the distance from the mean loss to the capital. */
const TOLERATED_BIAS = 0.01;

/** A weighted straight line through some scenarios. Read at the capital, it is a weighted sum over them too. */
interface Band {
  line: Tail;
  /** Weights on the same rows that measure the line's bias: they give 0 for any part that is straight in the total. */
  bias: Float64Array;
  /** Weights that give a part's level and its slope... */
  fit: Float64Array[];
  /** ...and what a unit of each adds to the part's line in each row. */
  shapes: Float64Array[];
}

/** The totals on which a band centres: the quantile, for TVaR all beyond it too, or else a capital that was given. */
function centreOf(sample: Sample, given: number | undefined): [from: number, to: number] {
  const { total, tail, measure } = sample;
  if (given !== undefined) {
    const [least, most] = [Math.min, Math.max].map((pick) => total.reduce((a, b) => pick(a, b)));
    const within = Math.min(Math.max(given, least), most);
    return [within, within];
  }
  // A smoothed VaR can lie in a gap between the scenarios, so the centre is the scenario at the quantile.
  const quantile = -sample.ranking(tail.rank).sorted[tail.rank - 1];
  return [quantile, measure === "tvar" ? Infinity : quantile];
}

/** Cleveland's (1979) tricube weights on the `size` nearest scenarios. They go by distance alone, so ties share them. */
function nearest(distances: Float64Array, size: number, noise: number): Tail {
  const reach = lowestOf(distances, size - 1, size)[0];
  const rows: number[] = [];
  for (let row = 0; row < distances.length; row++) if (distances[row] < reach - noise) rows.push(row);
  const cube = (x: number): number => x * x * x;
  const weights = Float64Array.from(rows, (row) => cube(1 - cube(distances[row] / reach)));
  const sum = sumOf(weights);
  return { rows: Uint32Array.from(rows), weights: weights.map((weight) => weight / sum) };
}

/**
 * The line under a kernel, unless the total does not vary there. Its bias is measured against a parabola, or against
 * `unbiased` where there are such weights.
 */
function bandUnder(
  kernel: Tail,
  total: Float64Array,
  { capital, noise }: Portfolio,
  unbiased?: Tail,
): Band | undefined {
  const { rows } = kernel;
  const roots = kernel.weights.map(Math.sqrt);
  const middle = tailMean(kernel, total);
  const first = roots.map((root, i) => root * (total[rows[i]] - middle));
  const basis = new GrowingBasis();
  if (Math.sqrt(inner(first, first)) <= noise || !basis.add(roots) || !basis.add(first)) return undefined;
  const gap = capital - middle;
  const readAtCapital = (): Float64Array => {
    const weights = new Float64Array(rows.length);
    basis.orthonormal.forEach((column, k) => {
      const powers = basis.solve(Float64Array.from(basis.orthonormal, (_, j) => (j === k ? 1 : 0)));
      const there = powers.reduceRight((value, coefficient) => value * gap + coefficient);
      for (let i = 0; i < rows.length; i++) weights[i] += there * column[i] * roots[i];
    });
    return weights;
  };
  const line = readAtCapital();
  const straight = [...basis.orthonormal];
  basis.add(first.map((value, i) => value * (total[rows[i]] - middle)));
  const byRow = unbiased && new Map(Array.from(unbiased.rows, (row, i) => [row, unbiased.weights[i]]));
  const better = byRow ? Float64Array.from(rows, (row) => byRow.get(row) ?? 0) : readAtCapital();
  return {
    line: { rows, weights: line },
    bias: line.map((weight, i) => weight - better[i]),
    fit: straight.map((column) => column.map((value, i) => value * roots[i])),
    shapes: straight.map((column) => column.map((value, i) => value / roots[i])),
  };
}

/** The bands to try, widest first. They depend on the total alone. */
function bandsOf(portfolio: Portfolio, sample: Sample, given: number | undefined): Band[] {
  const { total, tail, measure } = sample;
  const [from, to] = centreOf(sample, given);
  const distances = total.map((loss) => Math.max(from - loss, loss - to, 0));
  const unbiased = measure === "tvar" && given === undefined ? eulerTail(sample) : undefined;
  const least = NARROWEST * Math.sqrt(tail.size) + (unbiased ? tail.size : 0);
  const sizes = [Math.min(Math.max(WIDEST * tail.size, least), total.length)];
  for (let size = sizes[0] / NARROWING; size >= least; size /= NARROWING) sizes.push(size);
  return sizes.flatMap(
    (size) => bandUnder(nearest(distances, Math.ceil(size), portfolio.noise), total, portfolio, unbiased) ?? [],
  );
}

/**
 * Each part's line, read at the capital. Undefined if a part bends: its bias is above `tolerated`, and more than luck
 * would give with that chance among all parts.
 */
function readUnlessBent(
  sample: Sample,
  { line, bias, fit, shapes }: Band,
  chance: number,
  tolerated: number,
): number[] | undefined {
  const [values, levels, slopes] = weightedSums(sample, line.rows, [line.weights, ...fit]);
  const [sums, squares] = [0, 1].map(() => new Float64Array(values.length));
  const [flat, rising] = shapes;
  sample.lossesAt(line.rows, (losses, offset) => {
    for (const [part, loss] of losses.entries())
      for (let i = 0, at = offset; i < loss.length; i++, at++) {
        const term = (loss[i] - levels[part] * flat[at] - slopes[part] * rising[at]) * bias[at];
        sums[part] += term;
        squares[part] += term * term;
      }
  });
  const errors = -normalQuantile(chance / 2 / values.length);
  const bends = sums.some((sum, part) => Math.abs(sum) > Math.max(errors * Math.sqrt(squares[part]), tolerated));
  return bends ? undefined : values;
}

/**
 * The regression of each part on the total, read at the capital, over the widest band in which no part bends. All
 * parts share the band, so they add up to the capital. Where no band will do, it is Euler's allocation, scaled to that.
 */
export function localLinear(portfolio: Portfolio): Answer | NoAnswer {
  const { sample, capital, noise, means, risk, ids } = portfolio;
  if (!sample) return beta(portfolio);
  const measured = risk(everyone(ids.length));
  const given = Math.abs(capital - measured) > noise ? capital : undefined;
  const bands = sample.once("bands", () => bandsOf(portfolio, sample, given));
  const tolerated = noise + TOLERATED_BIAS * Math.abs(capital - sumOf(means));
  for (const [i, band] of bands.entries()) {
    const values =
      i < bands.length - 1
        ? readUnlessBent(sample, band, CHANCE_OF_NARROWING, noise)
        : readUnlessBent(sample, band, CHANCE_OF_GIVING_UP, tolerated);
    if (values) return { values };
  }
  if (given !== undefined && measured <= noise)
    return new NoAnswer("no straight line fits near the capital, and there is no positive SCR to scale up to it");
  const { values } = underWeights(sample, eulerTail(sample));
  return { values: given === undefined ? values : values.map((value) => (value * given) / measured), fellBack: true };
}

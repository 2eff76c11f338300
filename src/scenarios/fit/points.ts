import { total, totalOf } from "../../numerics/statistics.js";
import { streamFor } from "../simulation/uniforms.js";

/** Columns of equal length: the factors, and the values of each node. */
export interface Points {
  factors: Float64Array[];
  values: Float64Array[];
}

/** One point in this many is held out. */
const HELD_OUT = 5;

/** Rows this near in every factor, in units of its spread, are always one point. */
const ROUNDING = 1e-6;
/** Repeats may scatter further. These distances are tried, each against the next. */
const DISTANCES = [1e-5, 1e-4, 1e-3, 1e-2, 1e-1];
/** A distance finds repeats if it leaves at most this share of the points, and the next leaves this share of those. */
const LEFT_BY_REPEATS = 0.9;
const LEFT_BY_CHANCE = 0.8;
/** A row is compared with so many points before it along a line. Only a dense set has more in reach. */
const NEIGHBOURS = 64;

/** The number of distinct points, and that of each row's point, counted as they first appear. */
interface Numbering {
  count: number;
  ofRow: number[];
}

/** A factor in units of the range of its middle 80%, or of a hundredth of its whole range if that is more. */
function standardised(x: Float64Array): Float64Array {
  const sorted = x.toSorted();
  const range = (cut: number): number => sorted[x.length - 1 - cut] - sorted[cut];
  const spread = Math.max(range(Math.floor(x.length / 10)), range(0) / 100) || 1;
  return x.map((value) => (value - sorted[0]) / spread);
}

/** Numbers the points, for any distance within which rows are one. */
function numberingOf(factors: readonly Float64Array[]): (distance: number) => Numbering {
  const standard = factors.map(standardised);
  // Uneven weights keep the points of a grid apart on the line.
  const weights = factors.map((_, k) => 1 / Math.sqrt(k + Math.PI));
  const reach = total(weights);
  const along = factors[0].map((_, row) => totalOf(standard, (x, k) => weights[k] * x[row]));
  const order = Uint32Array.from(along.keys()).sort((a, b) => along[a] - along[b]);
  return (distance) => {
    const leaders: number[] = [];
    const leaderOf = Uint32Array.from(along.keys());
    for (const row of order) {
      for (let k = leaders.length - 1; k >= Math.max(leaders.length - NEIGHBOURS, 0); k--) {
        const leader = leaders[k];
        if (along[row] - along[leader] > reach * distance) break;
        if (!standard.every((x) => Math.abs(x[row] - x[leader]) <= distance)) continue;
        leaderOf[row] = leader;
        break;
      }
      if (leaderOf[row] === row) leaders.push(row);
    }
    const numbers = new Map([...new Set(leaderOf)].map((leader, point) => [leader, point]));
    return { count: leaders.length, ofRow: Array.from(leaderOf, (leader) => numbers.get(leader) as number) };
  };
}

/**
 * Rows with the same factor values are one point, wherever they stand. So are those that differ only by rounding or
 * jitter: tight clusters, which lie far further from each other than their rows do.
 */
export function distinctPoints({ factors }: Pick<Points, "factors">): Numbering {
  const within = numberingOf(factors);
  const same = within(ROUNDING);
  const tried = DISTANCES.map(within);
  const clustered = tried.findLast(
    ({ count }, k) => count <= LEFT_BY_REPEATS * same.count && tried[k + 1]?.count >= LEFT_BY_CHANCE * count,
  );
  return clustered ?? same;
}

/** How many rows of `points` are at a point of `others`. */
export function rowsAmong(points: Points, others: Points): number {
  const { ofRow } = distinctPoints({
    factors: others.factors.map((x, k) => Float64Array.from([...x, ...points.factors[k]])),
  });
  const known = new Set(ofRow.splice(0, others.factors[0].length));
  return ofRow.filter((point) => known.has(point)).length;
}

/** One row for each distinct point, with the mean of its repeats. */
export function withoutRepeats(points: Points): Points {
  const { count, ofRow } = distinctPoints(points);
  const averaged = (column: Float64Array): Float64Array => {
    const [means, seen] = [new Float64Array(count), new Uint32Array(count)];
    for (const [row, point] of ofRow.entries()) means[point] += (column[row] - means[point]) / ++seen[point];
    return means;
  };
  return { factors: points.factors.map(averaged), values: points.values.map(averaged) };
}

/**
 * The rows to fit, and those of a fifth of the distinct points to test on. The fifth is drawn at random, since every
 * fifth row of a grid would miss whole levels of a factor.
 */
export function split(points: Points): [Points, Points] {
  const { count, ofRow } = distinctPoints(points);
  const random = streamFor("fit");
  const tickets = Float64Array.from({ length: count }, () => random.double());
  const cut = tickets.toSorted()[Math.floor(count / HELD_OUT)];
  const part = (held: boolean): Points => {
    const pick = (column: Float64Array): Float64Array => column.filter((_, row) => tickets[ofRow[row]] < cut === held);
    return { factors: points.factors.map(pick), values: points.values.map(pick) };
  };
  return [part(false), part(true)];
}

import { streamFor } from "../simulation/uniforms.js";

/** Columns of equal length: the factors, and the values of each node. */
export interface Points {
  factors: Float64Array[];
  values: Float64Array[];
}

/** One point in this many is held out. */
const HELD_OUT = 5;

function keysOf({ factors }: Points): string[] {
  return Array.from(factors[0], (_, row) => factors.map((x) => x[row]).join());
}

/** Numbers the distinct points as they first appear. Rows with the same factor values are one point, wherever they stand. */
export function distinctPoints(points: Points): { count: number; ofRow: number[] } {
  const numbers = new Map<string, number>();
  const ofRow = keysOf(points).map((key) => {
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) as number;
  });
  return { count: numbers.size, ofRow };
}

/** How many rows of `points` have the factor values of a row of `others`. */
export function rowsAmong(points: Points, others: Points): number {
  const known = new Set(keysOf(others));
  return keysOf(points).filter((key) => known.has(key)).length;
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

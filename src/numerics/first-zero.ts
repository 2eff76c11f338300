/** Some functions at one point. They need be neither monotone nor smooth. */
export interface Probe {
  x: number;
  /** Absent where they cannot be evaluated, which ends the search. */
  values?: readonly number[];
  /** The functions that are at zero, within rounding, or below it. */
  reached: readonly number[];
}

export interface FirstZeroSearch {
  /** The greatest x to try. */
  limit: number;
  /** The even steps from 0 to 1, and in each doubling after that. */
  steps: number;
}

/** How close, relative to their size, the two points around a zero come; and those around the end of the domain. */
const PRECISION = 1e-9;
const EDGE_PRECISION = 1e-3;
/** The least x above 0 that is told from it. */
const LEAST = 1e-9;
/** From here on, the steps are few and long. */
const FAR = 64;
const FAR_GROWTH = 4;
/** How often a stretch that may hide a dip is halved. */
const DIP_ROUNDS = 10;

const isClear = ({ values, reached }: Probe): boolean => values !== undefined && reached.length === 0;

function between(from: number, to: number, steps: number): number[] {
  return Array.from({ length: steps - 1 }, (_, i) => from + ((to - from) * (i + 1)) / steps);
}

/** The next stretch beyond `last`. */
function onward(last: number, { limit, steps }: FirstZeroSearch): number[] {
  const end = Math.min(Math.max((last < FAR ? 2 : FAR_GROWTH) * last, 1), limit);
  return [...between(last, end, last < FAR ? steps : Math.ceil(steps / FAR_GROWTH)), end];
}

/** The least x at which the line through two points has a zero, among some functions that fall between them. */
function secant(a: Probe, b: Probe, functions: readonly number[]): number {
  return functions.reduce((least, k) => {
    const [from, to] = [a.values?.[k] ?? 0, b.values?.[k] ?? 0];
    return from > to ? Math.min(least, a.x + ((b.x - a.x) * from) / (from - to)) : least;
  }, Infinity);
}

/**
 * Points between the last clear one and the first that is not. On a curve, the chord and the line through the last two
 * clear points fall on either side of the zero. The second also finds where a function starts to stay at zero.
 */
function closingIn(clear: readonly Probe[], end: Probe, isSlow: boolean): number[] {
  const last = clear[clear.length - 1];
  const middle = (last.x + end.x) / 2;
  if (!end.values) return [middle];
  const margin = (PRECISION * end.x) / 2;
  const estimates = [secant(last, end, end.reached), secant(clear.at(-2) ?? last, last, end.reached)]
    .filter((x) => x <= end.x + margin)
    .map((x) => Math.min(Math.max(x, last.x + margin), end.x - margin));
  if (Math.abs(estimates[0] - estimates[1]) < margin) estimates.pop();
  return isSlow || estimates.length === 0 ? [...estimates, middle] : estimates;
}

/** The middles of the stretches in which a function could reach zero and return, at the slope of a neighbouring one. */
function possibleDips(clear: readonly Probe[]): number[] {
  const value = (i: number, k: number): number => clear[i].values?.[k] ?? 0;
  // Across a sliver, a slope is mostly rounding.
  const width = (i: number): number => (i > 0 && i < clear.length ? clear[i].x - clear[i - 1].x : 0);
  const isWide = (i: number): boolean => width(i) > 0 && width(i) > EDGE_PRECISION * clear[i].x;
  const slope = (i: number, k: number): number => (isWide(i) ? Math.abs(value(i, k) - value(i - 1, k)) / width(i) : 0);
  return clear.flatMap(({ x, values = [] }, i) => {
    const mayDip = (k: number): boolean =>
      value(i - 1, k) + value(i, k) < (1 - EDGE_PRECISION) * Math.max(slope(i - 1, k), slope(i + 1, k)) * width(i);
    return isWide(i) && values.some((_, k) => mayDip(k)) ? x - width(i) / 2 : [];
  });
}

/** Points that leave no step longer than `longest`. */
function filling(clear: readonly Probe[], longest: number): number[] {
  return clear.slice(1).flatMap(({ x }, i) => between(clear[i].x, x, Math.ceil((x - clear[i].x) / longest)));
}

/**
 * The search for the least x ≥ 0 at which one of some functions reaches zero. It yields the points that it wants next,
 * so that many searches can share a pass, and reads all that are known from `probes`, in ascending order from 0. It
 * returns the first point that is not clear, or else the last. It steps outward, closes in on the first zero that it
 * passes, and then looks back for an earlier one: on an even grid, and wherever the slopes allow a dip.
 */
export function* firstZero(probes: () => readonly Probe[], search: FirstZeroSearch): Generator<number[], Probe> {
  let dipRounds = 0;
  let widthBefore = Infinity;
  for (;;) {
    const known = probes().filter(({ x }) => x <= search.limit);
    const stop = known.findIndex((probe) => !isClear(probe));
    if (stop === 0) return known[0];
    const [clear, end] = stop < 0 ? [known, undefined] : [known.slice(0, stop), known[stop]];
    const last = clear[clear.length - 1];
    const width = end ? end.x - last.x : 0;
    if (!end && last.x < search.limit) yield onward(last.x, search);
    else if (end && end.x > LEAST && width > (end.values ? PRECISION : EDGE_PRECISION) * end.x) {
      yield closingIn(clear, end, width > widthBefore / 2);
      widthBefore = width;
    } else {
      const gaps = end ? filling(clear, end.x / search.steps) : [];
      const wanted = gaps.length > 0 || dipRounds++ >= DIP_ROUNDS ? gaps : possibleDips(clear);
      if (wanted.length === 0) return end ?? last;
      yield wanted;
      widthBefore = Infinity;
    }
  }
}

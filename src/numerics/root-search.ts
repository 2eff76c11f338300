import { asinh, sinh } from "./elementary.js";
import { rootBetween } from "./roots.js";

/** The steps of the first grid. */
const STEPS = 64;
/** How often the search closes in on a peak that may reach the target between two steps. */
const REFINEMENTS = 14;

/** Steps are even up to about `unit`, and grow beyond it. */
export interface SearchRange {
  from: number;
  to: number;
  unit: number;
}

/** A function that need be neither monotone nor continuous. Both functions are called often for one x: cache them. */
export interface RootSearch {
  /** Changes sign at a root, and is exactly 0 within rounding of one. */
  gap(x: number): number;
  /** How far x is from the aim; Infinity where x cannot serve. */
  distance(x: number): number;
  range: SearchRange;
  /** Of several roots, the nearest to this is taken. It lies in the range. */
  start: number;
  /** Points at which the function may bend. */
  marks: readonly number[];
  /** A change of sign that leaves a larger gap is a jump, not a root. */
  largestGap: number;
  /** Distances that differ by no more count as equal. */
  sameDistance: number;
}

export interface NearestRoot {
  /** The root or, if there is none, the point of least distance. */
  value: number;
  isRoot: boolean;
  /** The other roots that were found, the nearest first. */
  others: number[];
}

function gridOf({ from, to, unit }: SearchRange, marks: readonly number[]): number[] {
  const [low, high] = [asinh(from / unit), asinh(to / unit)];
  const inner = Array.from({ length: STEPS - 1 }, (_, i) => unit * sinh(low + ((high - low) * (i + 1)) / STEPS));
  return [...new Set([from, to, ...inner, ...marks])].filter((x) => x >= from && x <= to).sort((a, b) => a - b);
}

/** By bisection, the end of a stretch on which `gap` is zero. It is zero at `inside`, and not at `outside`. */
function endOfZeros(gap: RootSearch["gap"], inside: number, outside: number): number {
  const width = Math.abs(outside - inside);
  let [zero, other] = [inside, outside];
  while (Math.abs(other - zero) > 1e-9 * width) {
    const middle = (zero + other) / 2;
    if (gap(middle) === 0) zero = middle;
    else other = middle;
  }
  return Math.abs(zero - inside) <= 1e-6 * width ? inside : zero;
}

/** Where `gap` is zero between neighbours. Of a stretch on which it stays zero, that is both ends. */
function rootsOn(grid: readonly number[], gap: RootSearch["gap"]): number[] {
  return grid.flatMap((x, i) => {
    if (i === 0) return gap(x) === 0 ? [x] : [];
    const last = grid[i - 1];
    if (gap(last) * gap(x) < 0) return [rootBetween(gap, last, x)];
    if ((gap(last) === 0) === (gap(x) === 0)) return [];
    return [gap(x) === 0 ? endOfZeros(gap, x, last) : endOfZeros(gap, last, x)];
  });
}

function thirds(from: number, to: number): number[] {
  return [(2 * from + to) / 3, (from + 2 * to) / 3];
}

/** Looks for every root on a grid, and then around the point that came closest. */
export function nearestRoot(search: RootSearch): NearestRoot {
  const { distance, range, start } = search;
  const tried = new Set<number>();
  const gap = (x: number): number => {
    tried.add(x);
    return search.gap(x);
  };
  const nearerFirst = (a: number, b: number): number => Math.abs(a - start) - Math.abs(b - start);
  const closest = (): number => {
    const least = Math.min(...[...tried].map(distance));
    return [...tried].filter((x) => distance(x) <= least + search.sameDistance).sort(nearerFirst)[0];
  };
  const solutions = (grid: readonly number[]): number[] =>
    rootsOn(grid, gap).filter((x) => Math.abs(gap(x)) <= search.largestGap && distance(x) < Infinity);

  let found = solutions(gridOf(range, [start, ...search.marks]));
  for (let round = 0; round < REFINEMENTS && found.length === 0; round++) {
    const sorted = [...tried].sort((a, b) => a - b);
    const best = sorted.indexOf(closest());
    const [left, middle, right] = [sorted[best - 1] ?? range.from, sorted[best], sorted[best + 1] ?? range.to];
    const finer = [left, ...thirds(left, middle), middle, ...thirds(middle, right), right];
    found = solutions(finer.map((x) => Math.min(Math.max(x, range.from), range.to)));
  }
  const startIsRoot = gap(start) === 0 && distance(start) < Infinity;
  const [value = closest(), ...others] = [...new Set(startIsRoot ? [start, ...found] : found)].sort(nearerFirst);
  return { value, others, isRoot: found.length > 0 };
}

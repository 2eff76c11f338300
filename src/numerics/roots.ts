import { square } from "./elementary.js";

/** The least integer in [low, high] at which a test holds that stays true from there on; `high` if there is none. */
export function firstWhere(low: number, high: number, holds: (i: number) => boolean): number {
  let from = low;
  let to = high;
  while (from < to) {
    const middle = Math.floor((from + to) / 2);
    if (holds(middle)) to = middle;
    else from = middle + 1;
  }
  return from;
}

/**
 * The search for one root between two points of opposite sign, by Chandrupatla's (1997) method. The caller evaluates
 * `x` and tells the value, so that many searches can share one vectorised evaluation.
 */
export class Bracket {
  /** The next point to evaluate or, once `done`, the root. */
  x: number;
  done = false;
  private readonly precision: number;
  private readonly nearZero: number;

  constructor(
    private a: number,
    private b: number,
    private fa: number,
    private fb: number,
  ) {
    this.precision = 1e-14 * Math.abs(b - a);
    this.nearZero = 1e-13 * Math.min(Math.abs(fa), Math.abs(fb));
    // A first secant step ends the search on a straight line.
    this.x = a + (fa / (fa - fb)) * (b - a);
  }

  tell(fx: number): void {
    const same = fx > 0 === this.fa > 0;
    const c = same ? this.a : this.b;
    const fc = same ? this.fa : this.fb;
    if (!same) {
      this.b = this.a;
      this.fb = this.fa;
    }
    this.a = this.x;
    this.fa = fx;
    const { a, b, fa, fb } = this;
    const least = (this.precision + 2e-16 * Math.abs(a)) / Math.abs(b - a);
    this.done = !(Math.abs(fx) > this.nearZero && least < 0.5);
    if (this.done) return;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    const t =
      phi * phi < xi && square(1 - phi) < 1 - xi
        ? ((fa / (fb - fa)) * fc) / (fb - fc) + ((((c - a) / (b - a)) * fa) / (fc - fa)) * (fb / (fc - fb))
        : 0.5;
    this.x = a + Math.min(Math.max(t, least), 1 - least) * (b - a);
  }
}

/** A root of f between two points at which its signs differ. Pass `atFrom` and `atTo` if f is already known there. */
export function rootBetween(
  f: (x: number) => number,
  from: number,
  to: number,
  atFrom: number = f(from),
  atTo: number = f(to),
): number {
  if (atFrom === 0 || atTo === 0) return atFrom === 0 ? from : to;
  const bracket = new Bracket(from, to, atFrom, atTo);
  while (!bracket.done) bracket.tell(f(bracket.x));
  return bracket.x;
}

/** The root of a rising function, found by doubling steps from `start`; undefined if there is none within `reach`. */
export function risingRoot(f: (x: number) => number, start: number, step: number, reach: number): number | undefined {
  let x = start;
  let fx = f(x);
  for (let stride = fx > 0 ? -step : step; fx !== 0 && Math.abs(x - start) <= reach; stride *= 2) {
    const next = f(x + stride);
    if (next > 0 !== fx > 0) return rootBetween(f, x, x + stride, fx, next);
    x += stride;
    fx = next;
  }
  return fx === 0 ? x : undefined;
}

/** The byte offset, in the kernels' memory, of float64 values unless a kernel says otherwise. */
type Address = number;

/** What kernels.as.ts exports. `n` counts values. A test holds these signatures to theirs. */
export interface Kernels {
  /** out = y + clamp(slope · (x − anchor), low, high) */
  addRamp(
    out: Address,
    y: Address,
    x: Address,
    n: number,
    slope: number,
    anchor: number,
    low: number,
    high: number,
  ): void;
  /** As `addRamp`, with the slope `below` under the anchor and `above` over it. */
  addRamps(
    out: Address,
    y: Address,
    x: Address,
    n: number,
    anchor: number,
    below: number,
    above: number,
    low: number,
    high: number,
  ): void;
  /** As `addRamps`, with the anchor at 0 and no lower bound. */
  addCapped(out: Address, y: Address, x: Address, n: number, below: number, above: number, high: number): void;
  /** out = a x + b */
  affine(out: Address, a: number, x: Address, b: number, n: number): void;
  /** out = y + a x */
  addScaled(out: Address, y: Address, a: number, x: Address, n: number): void;
  /** out = y + a x z */
  addProduct(out: Address, y: Address, a: number, x: Address, z: Address, n: number): void;
  multiply(out: Address, x: Address, y: Address, n: number): void;
  divide(out: Address, x: Address, y: Address, n: number): void;
  minimum(out: Address, x: Address, y: Address, n: number): void;
  maximum(out: Address, x: Address, y: Address, n: number): void;
  /** The standard normal quantile at u. */
  normalScore(u: number): number;
  /** Replaces probabilities by their standard normal quantiles. */
  normalScores(x: Address, n: number): void;
  /** Evaluates the groups of terms that a `Polynomial` laid out in the `size` bytes of `table`. */
  polynomial(out: Address, table: Address, size: number, n: number): void;
  /** Evaluates an even count of them together, as `evaluateTogether` lists them. */
  polynomials(list: Address, count: number, n: number): void;
  /** Writes the next doubles of the xor4096 stream whose state is in `words`. It returns 0 if one of them is 0. */
  uniforms(out: Address, words: Address, n: number): number;
  sum(x: Address, n: number): number;
  /** Σ w (from − x) */
  drop(w: Address, from: number, x: Address, n: number): number;
  /** With d = y − centre, adds Σ w d, Σ w d x and Σ w d² to the three values of `out`. */
  moments(out: Address, w: Address, x: Address, y: Address, centre: number, n: number): void;
  /** out[i] = x[rows[i]], where `rows` are 32-bit integers. */
  gather(out: Address, x: Address, rows: Address, n: number): void;
  /** Writes Σ w and Σ w x to `out`, over the values with |x| > relative · (|y| + scale). */
  beyond(out: Address, w: Address, x: Address, y: Address, relative: number, scale: number, n: number): void;
  /** The number of values strictly between `low` and `high`. */
  countBetween(x: Address, n: number, low: number, high: number): number;
  /** Reorders x so that the ranks [from, to) are in their sorted places. */
  sortRanks(x: Address, n: number, from: number, to: number): void;
  /** The value of a rank, counted from 0. It reorders x. */
  selectRank(x: Address, n: number, rank: number): number;
  /** Offers x to a collector of the `depth` lowest values, whose `state` is its threshold and the count held. */
  collect(state: Address, buffer: Address, capacity: number, depth: number, x: Address, n: number): void;
  /** Writes the positions of the values from `low` to `high` as 32-bit integers, and returns their count. */
  rowsBetween(rows: Address, x: Address, n: number, low: number, high: number): number;
}

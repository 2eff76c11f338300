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
  /** The line feeds among `n` bytes of text. */
  countLines(text: Address, n: number): number;
  /**
   * Finds up to `most` plain rows in `n` bytes of text that end with a line feed, and returns their count. `targets` has
   * a 32-bit integer for each column: from 0 up, where its numbers start among the `values`; −1 to skip it; below that,
   * minus the place of its start and end among a row's `bounds`. io/table/plain-rows.ts lays these out.
   */
  plainRows(
    text: Address,
    n: number,
    delimiter: number,
    mark: number,
    targets: Address,
    width: number,
    powers: Address,
    values: Address,
    bounds: Address,
    boundsInRow: number,
    most: number,
  ): number;
  /** Evaluates the groups of terms that `bindPolynomial` laid out in `table`. */
  polynomial(out: Address, table: Address, groups: number, n: number): void;
  sum(x: Address, n: number): number;
  /** Σ w (from − x) */
  drop(w: Address, from: number, x: Address, n: number): number;
  /** With d = y − centre, adds Σ w d, Σ w d x and Σ w d² to the three values of `out`. */
  moments(out: Address, w: Address, x: Address, y: Address, centre: number, n: number): void;
  /** out[i] = x[rows[i]], where `rows` are 32-bit integers. */
  gather(out: Address, x: Address, rows: Address, n: number): void;
  /** Writes Σ w and Σ w x to `out`, over the values with |x| > relative · (|y| + scale). */
  beyond(out: Address, w: Address, x: Address, y: Address, relative: number, scale: number, n: number): void;
  /**
   * out = drop / (base − x), the slope of a chord. It is `under` where x is within `still` of the base or lies from `low`
   * up to it, and `over` from there up to `high`.
   */
  chords(
    out: Address,
    x: Address,
    drop: Address,
    n: number,
    base: number,
    still: number,
    low: number,
    high: number,
    under: number,
    over: number,
  ): void;
  /** With d = x − centre, writes Σ d, Σ d² and Σ d y to `out`. */
  centredSums(out: Address, x: Address, centre: number, y: Address, n: number): void;
  greatest(x: Address, n: number): number;
  /** out = max(out, a |x − centre|) */
  widen(out: Address, a: number, x: Address, centre: number, n: number): void;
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

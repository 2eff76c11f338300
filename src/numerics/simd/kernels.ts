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
  /** Copies bytes, and may write up to 32 more. */
  copyApart(to: Address, from: Address, size: number): void;
  /** Unpacks Snappy's elements to just `size` bytes. Returns their count, or −1 on damage. */
  snappy(out: Address, size: number, packed: Address, packedSize: number): number;
  /** As `snappy`, but only writes where each 64 KiB starts, as 32-bit integers. −1 also if those depend on each other. */
  snappyPieces(starts: Address, size: number, packed: Address, packedSize: number): number;
  /** Unpacks an LZ4 block behind the first `from` of `size` bytes. Returns where it ends, or −1 on damage. */
  lz4(out: Address, from: number, size: number, packed: Address, packedSize: number): number;
  /** The room for what the blocks of a Zstandard frame hand on to each other. */
  zstdStateBytes(): number;
  /** Sets that state for a new frame. */
  zstdStart(state: Address): void;
  /** As `lz4`, for a compressed block of Zstandard. `out` is where its frame's output starts. */
  zstdBlock(state: Address, out: Address, from: number, size: number, packed: Address, packedSize: number): number;
  /** The lower half of XXH64 with seed 0, as a signed integer. */
  xxh64(bytes: Address, size: number): number;
  /** The CRC-32 of gzip, as a signed integer. `before` is that of the bytes that came before, or 0. */
  crc32(bytes: Address, size: number, before: number): number;
  /** Makes float64 of floats, or with `isWhole` 1 of signed integers, that have 4 or 8 bytes. */
  asFloat64(out: Address, x: Address, n: number, width: number, isWhole: number): void;
  /** Writes n bytes, `width` apart. */
  scatterBytes(out: Address, x: Address, n: number, width: number): void;
  /** Writes n values of Parquet's repeated and bit-packed runs as 32-bit integers. Returns 0 if there are too few. */
  unpackRuns(out: Address, skip: number, n: number, runs: Address, size: number, bits: number): number;
  /** Writes the least and the greatest of unsigned 32-bit integers to `out`. */
  indexRange(out: Address, indices: Address, n: number): void;
  /** out[i] = entries[indices[i] − first], for entries of `width` bytes. */
  lookUp(out: Address, entries: Address, first: number, indices: Address, n: number, width: number): void;
}

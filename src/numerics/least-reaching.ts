/** The values that are tried for each target in a round, which narrows its range sixteenfold. */
export const TRIALS = 15;

const float = new Float64Array(1);
const bits = new BigInt64Array(float.buffer);

/** Numbers the float64 values in their order, with 0 at zero. */
function placeOf(value: number): bigint {
  float[0] = Math.abs(value);
  return value < 0 ? -bits[0] : bits[0];
}

function valueAt(place: bigint): number {
  bits[0] = place < 0n ? -place : place;
  return place < 0n ? -float[0] : float[0];
}

/**
 * For each target, the very least float64 x with f(x) ≥ target, or Infinity if there is none. The function must never
 * fall. It is given `TRIALS` values for each target at a time.
 */
export function leastReaching(f: (xs: readonly number[]) => ArrayLike<number>, targets: readonly number[]): number[] {
  const ranges = targets.map(() => ({ short: placeOf(-Infinity), enough: placeOf(Infinity) }));
  while (ranges.some(({ short, enough }) => enough - short > 1n)) {
    const trials = ranges.flatMap(({ short, enough }) =>
      Array.from(
        { length: TRIALS },
        (_, k) => short + 1n + ((enough - short - 1n) * BigInt(k + 1)) / BigInt(TRIALS + 1),
      ),
    );
    const values = f(trials.map(valueAt));
    for (const [i, trial] of trials.entries()) {
      const target = Math.floor(i / TRIALS);
      const range = ranges[target];
      if (trial < range.enough) range[values[i] >= targets[target] ? "enough" : "short"] = trial;
    }
  }
  return ranges.map(({ enough }) => valueAt(enough));
}

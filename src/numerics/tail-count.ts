/** N·p, where p = 1 − confidence, taken from the confidence's decimal digits so that no rounding moves a rank. */
export interface TailCount {
  scenarios: number;
  probability: number;
  /** N·p */
  size: number;
  /** ⌈N·p⌉ */
  rank: number;
  /** The least N with N·p ≥ 1. */
  needed: number;
}

/** The size of the tail in exact arithmetic: 10,000 scenarios at 0.995 give rank 50, where floating point gives 51. */
export function tailCount(scenarios: number, confidence: number): TailCount {
  const [digits, exponent] = confidence.toExponential().replace(".", "").split("e");
  const scale = 10n ** BigInt(digits.length - 1 - Number(exponent));
  const tail = scale - BigInt(digits);
  const product = BigInt(scenarios) * tail;
  return {
    scenarios,
    probability: Number(tail) / Number(scale),
    size: Number(product / scale) + Number(product % scale) / Number(scale),
    rank: Number((product + scale - 1n) / scale),
    needed: Number((scale + tail - 1n) / tail),
  };
}

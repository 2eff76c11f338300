import { kernels, newVector, type Vector, withScratch } from "./scratch.js";

/** Every value below `threshold` that was offered, and perhaps some equal to it, in no order. */
export interface Candidates {
  values: Float64Array;
  threshold: number;
}

const FIRST_SAMPLE = 512;
const SPARE = 16;

/**
 * Keeps the `depth` lowest of a stream of `total` values. When speculative, it guesses from the values seen so far where
 * the tail will end, and keeps far fewer. A wrong guess cannot give a wrong answer: `mergeLowest` detects it.
 */
export class Lowest {
  /** The threshold and the count held. */
  private readonly state = newVector(2);
  private readonly buffer: Vector;
  private seen = 0;
  private nextGuess: number;

  constructor(
    private readonly depth: number,
    private readonly total: number,
    speculative: boolean,
  ) {
    this.buffer = newVector(Lowest.footprint(depth));
    this.state[0] = Infinity;
    this.state[1] = 0;

    this.nextGuess = speculative ? FIRST_SAMPLE : Infinity;
  }

  /** The float64 values that one collector reserves. */
  static footprint(depth: number): number {
    return Math.ceil(1.5 * depth) + 64 + SPARE;
  }

  get threshold(): number {
    return this.state[0];
  }

  offer(values: Vector, length: number): void {
    for (let done = 0; done < length; ) {
      const count = Math.min(length - done, this.nextGuess - this.seen);
      kernels.collect(
        this.state.byteOffset,
        this.buffer.byteOffset,
        this.buffer.length - SPARE,
        this.depth,
        values.byteOffset + 8 * done,
        count,
      );
      done += count;
      this.seen += count;
      if (this.seen === this.nextGuess) this.guess();
    }
  }

  /** A view of the kernels' memory: copy it to keep it. */
  candidates(): Candidates {
    return { values: this.buffer.subarray(0, this.state[1]), threshold: this.threshold };
  }

  /** Between what values the ranks [from, depth) of the whole stream will very likely lie. */
  likelyRange(from: number): [low: number, high: number] {
    const rankNear = (rank: number, deviations: number): number => {
      const expected = (rank * this.seen) / this.total;
      return Math.round(expected + deviations * (Math.sqrt(expected) + 1));
    };
    const valueAt = (rank: number, beyond: number): number =>
      rank >= 0 && rank < this.state[1] ? kernels.selectRank(this.buffer.byteOffset, this.state[1], rank) : beyond;
    return [valueAt(rankNear(from, -3), -Infinity), valueAt(rankNear(this.depth, 3), this.threshold)];
  }

  private guess(): void {
    this.nextGuess *= 4;
    const expected = (this.depth * this.seen) / this.total;
    const keep = Math.ceil(expected + 5 * Math.sqrt(expected) + 6);
    if (keep >= this.state[1] || keep >= this.depth) return;
    const { buffer } = this;
    const last = kernels.selectRank(buffer.byteOffset, this.state[1], keep - 1);
    // Just above the last value kept, so that values tied with it are still collected.
    const threshold = Math.min(this.threshold, last + Math.max(Math.abs(last) * Number.EPSILON, 1e-300));
    let count = keep;
    for (let i = keep, held = this.state[1]; i < held; i++) if (buffer[i] <= threshold) buffer[count++] = buffer[i];
    this.state[0] = threshold;
    this.state[1] = count;
  }
}

/**
 * The ascending values of ranks [from, depth), counted from 0, or undefined if a speculative collector kept too few.
 * The result is a view of the kernels' memory.
 */
export function mergeLowest(parts: readonly Candidates[], from: number, depth: number): Vector | undefined {
  return mergedFrom(parts, from, depth)?.subarray(from) as Vector | undefined;
}

/** As `mergeLowest`, with the values of the lower ranks before those, in no order. */
export function mergedFrom(parts: readonly Candidates[], from: number, depth: number): Vector | undefined {
  const all = newVector(parts.reduce((count, part) => count + part.values.length, 0));
  if (all.length < depth) return undefined;
  let end = 0;
  for (const { values } of parts) {
    all.set(values, end);
    end += values.length;
  }
  kernels.sortRanks(all.byteOffset, all.length, from, depth);
  return parts.every(({ threshold }) => all[depth - 1] <= threshold) ? (all.subarray(0, depth) as Vector) : undefined;
}

/** The ascending values of ranks [from, depth), counted from 0. The values must be finite. */
export function lowestOf(values: Float64Array, from: number, depth: number, speculative = true): Float64Array {
  const found = withScratch(() => {
    const lowest = new Lowest(depth, values.length, speculative);
    const block = newVector(4096);
    for (let start = 0; start < values.length; start += block.length) {
      const slice = values.subarray(start, start + block.length);
      block.set(slice);
      lowest.offer(block, slice.length);
    }
    return mergeLowest([lowest.candidates()], from, depth)?.slice();
  });
  if (!found && !speculative) throw new Error("Values that are not finite cannot be ranked.");
  return found ?? lowestOf(values, from, depth, false);
}

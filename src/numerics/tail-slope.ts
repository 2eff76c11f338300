import type { RankWeights } from "./rank-weights.js";
import { type Ranking, type Tail, tieStartsOf } from "./ranking.js";

/** The ties among a tail's rows. */
export interface Ties {
  ranks: RankWeights;
  /** For each row of the tail, the first rank of its tie, or −1 if it ties with no other. */
  starts: Int32Array;
}

/**
 * Finds which rows of a tail are tied, for `TailSlope`. The tail must have been made from this ranking and these ranks.
 */
export function tiesIn(ranking: Ranking, tail: Tail, ranks: RankWeights): Ties {
  return {
    ranks,
    starts: Int32Array.from(tieStartsOf(ranking, tail), (start) => (ranking.tieSize[start] > 1 ? start : -1)),
  };
}

/** The slope of a weighted sum of order statistics, from that of each row. Tied rows part in the order of their slopes. */
export class TailSlope {
  private sum = 0;
  /** For each tie, how many of its rows have each slope. */
  private readonly tied = new Map<number, Map<number, number>>();

  constructor(private readonly ties?: Ties) {}

  add(position: number, weight: number, slope: number): void {
    const start = this.ties?.starts[position] ?? -1;
    if (start < 0) {
      this.sum += weight * slope;
      return;
    }
    const counts = this.tied.get(start) ?? new Map<number, number>();
    this.tied.set(start, counts.set(slope, (counts.get(slope) ?? 0) + 1));
  }

  value(): number {
    const { first = 0, weights = [] } = this.ties?.ranks ?? {};
    let { sum } = this;
    for (const [start, counts] of this.tied) {
      let rank = start;
      for (const [slope, count] of [...counts].sort(([a], [b]) => a - b))
        for (const end = rank + count; rank < end; rank++) sum += slope * (weights[rank - first] ?? 0);
    }
    return sum;
  }
}

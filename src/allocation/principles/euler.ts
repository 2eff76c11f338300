import { endOf } from "../../numerics/rank-weights.js";
import { type Tail, tailsOf } from "../../numerics/ranking.js";
import { everyone } from "../coalitions.js";
import { type Answer, NoAnswer, type Portfolio, type Sample } from "../portfolio.js";
import { beta } from "./moments.js";

/** The weights of the headline method, on the rows that the order of the total gives them. */
export function eulerTail(sample: Sample): Tail {
  return tailsOf(sample.ranking(endOf(sample.weights)), sample.weights)[0];
}

/** For each set of weights on the same rows, each part's Σ weight · loss, added up in the order of the rows. */
export function weightedSums(sample: Sample, rows: Uint32Array, sets: readonly Float64Array[]): number[][] {
  const sums = sets.map((): number[] => []);
  sample.lossesAt(rows, (losses, offset) => {
    for (const [k, weights] of sets.entries())
      for (const [part, loss] of losses.entries()) {
        let sum = sums[k][part] ?? 0;
        for (let i = 0; i < loss.length; i++) sum += weights[offset + i] * loss[i];
        sums[k][part] = sum;
      }
  });
  return sums;
}

/** Allocates to each part its weighted mean loss over a tail. */
export function underWeights(sample: Sample, { rows, weights }: Tail): Answer {
  return { values: weightedSums(sample, rows, [weights])[0] };
}

/**
 * Each part's mean loss under the weights from the order of the total. The values add up to the measure of the total,
 * whatever capital was given.
 */
export function euler(portfolio: Portfolio): Answer | NoAnswer {
  const { sample, risk, ids, means } = portfolio;
  if (sample) return underWeights(sample, eulerTail(sample));
  const answer = beta(portfolio, risk(everyone(ids.length)));
  return answer instanceof NoAnswer ? { values: means } : answer;
}

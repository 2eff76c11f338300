import { endOf } from "../../numerics/rank-weights.js";
import { type Tail, tailMean, tailsOf } from "../../numerics/ranking.js";
import { everyone } from "../coalitions.js";
import { type Answer, NoAnswer, type Portfolio, type Sample } from "../portfolio.js";
import { beta } from "./moments.js";

/** The weights of the headline method, on the rows that the order of the total gives them. */
export function eulerTail(sample: Sample): Tail {
  return tailsOf(sample.ranking(endOf(sample.weights)), sample.weights)[0];
}

/** Allocates to each part its weighted mean loss over a tail. */
export function underWeights({ losses }: Sample, tail: Tail): Answer {
  return { values: losses.map((loss) => tailMean(tail, loss)) };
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

import { endOf, onRanks } from "../../numerics/rank-weights.js";
import { type Tail, tailMean, tailsOf } from "../../numerics/ranking.js";
import { everyone } from "../coalitions.js";
import { type Answer, NoAnswer, type Portfolio, type Sample } from "../portfolio.js";
import { beta } from "./moments.js";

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
  if (sample) return underWeights(sample, tailsOf(sample.ranking(endOf(sample.weights)), sample.weights)[0]);
  const answer = beta(portfolio, risk(everyone(ids.length)));
  return answer instanceof NoAnswer ? { values: means } : answer;
}

/** The band holds this many times the scenarios of the tail. */
const BAND = 15;

/** A straight line through the worst scenarios, read at the capital, is a weighted sum over them too. */
export function localLinear(portfolio: Portfolio): Answer | NoAnswer {
  const { sample, capital, noise } = portfolio;
  if (!sample) return beta(portfolio);
  const { total, tail } = sample;
  const depth = Math.min(Math.ceil(BAND * tail.size), total.length);
  const [{ rows, weights }] = tailsOf(
    sample.ranking(depth),
    onRanks(1, depth, () => 1),
  );
  const centre = tailMean({ rows, weights }, total);
  const variance = weights.reduce((sum, weight, i) => sum + weight * (total[rows[i]] - centre) ** 2, 0);
  if (variance <= noise ** 2) return new NoAnswer("the total does not vary among the worst scenarios");
  return underWeights(sample, {
    rows,
    weights: weights.map((weight, i) => weight * (1 + ((capital - centre) * (total[rows[i]] - centre)) / variance)),
  });
}

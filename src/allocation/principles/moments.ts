import { square } from "../../numerics/elementary.js";
import { total } from "../../numerics/statistics.js";
import { type Answer, NoAnswer, type Portfolio } from "../portfolio.js";

/** The reason given by a principle that would divide by a variance of zero. */
export const CONSTANT: NoAnswer = new NoAnswer("the total does not vary");

/** Cov(part, total) / Var(total) */
export function betasOf({ covariances, noise }: Portfolio): number[] | undefined {
  const variance = total(covariances);
  return variance > square(noise) + 1e-13 * total(covariances.map(Math.abs))
    ? covariances.map((value) => value / variance)
    : undefined;
}

/** Shares the capital in proportion to each part's covariance with the total. */
export function covariance(portfolio: Portfolio): Answer | NoAnswer {
  const betas = betasOf(portfolio);
  return betas ? { values: betas.map((share) => share * portfolio.capital) } : CONSTANT;
}

/** Each part's mean, and its beta's share of the rest. Under a normal law that is its mean given a total of `capital`. */
export function beta(portfolio: Portfolio, capital: number = portfolio.capital): Answer | NoAnswer {
  const { means } = portfolio;
  const betas = betasOf(portfolio);
  return betas ? { values: betas.map((share, part) => means[part] + share * (capital - total(means))) } : CONSTANT;
}

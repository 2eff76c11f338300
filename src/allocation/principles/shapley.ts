import { deviation, mean } from "../../numerics/statistics.js";
import { streamFor } from "../../scenarios/simulation/uniforms.js";
import { allCoalitions, type Coalition, everyone } from "../coalitions.js";
import type { Answer, Portfolio } from "../portfolio.js";

/** Up to this many parts, every coalition is measured. Beyond it, Shapley values and the audit use only some. */
export const EXACT_PARTS = 12;

/** Seeded orders of arrival. Each is also walked backwards, which cancels much of the noise. */
function ordersFor(size: number): number[][] {
  const random = streamFor("shapley");
  return Array.from({ length: Math.max(16, Math.min(200, Math.floor(4000 / size))) }, () => {
    const tickets = everyone(size).map(() => random.double());
    return everyone(size).sort((a, b) => tickets[a] - tickets[b]);
  });
}

/** The coalitions whose risk `shapley` will ask for, perhaps with repeats, so that they can share a pass. */
export function shapleyCoalitions(size: number): Coalition[] {
  if (size <= EXACT_PARTS) return allCoalitions(size);
  return ordersFor(size)
    .flatMap((order) => [order, order.toReversed()])
    .flatMap((order) => order.map((_, i) => order.slice(0, i + 1)));
}

function exact({ ids: { length: size }, risk }: Portfolio): Answer {
  const coalitions = allCoalitions(size);
  const risks = coalitions.map(risk);
  // The chance that exactly a given k parts arrive first is k! (n − k − 1)! / n!.
  const chances = [1 / size];
  for (let k = 1; k < size; k++) chances.push((chances[k - 1] * k) / (size - k));
  return {
    values: everyone(size).map((part) =>
      coalitions.reduce(
        (sum, { length }, mask) =>
          (mask >> part) & 1 ? sum : sum + chances[length] * (risks[mask | (1 << part)] - risks[mask]),
        0,
      ),
    ),
  };
}

/**
 * What each part adds to the risk of those before it, averaged over all orders of arrival. Beyond `EXACT_PARTS` the
 * orders are sampled, and the answer has standard errors.
 */
export function shapley(portfolio: Portfolio): Answer {
  const { ids, risk } = portfolio;
  if (ids.length <= EXACT_PARTS) return exact(portfolio);
  const draws = ids.map((): number[] => []);
  for (const [turn, order] of ordersFor(ids.length).entries()) {
    for (const way of [order, order.toReversed()]) {
      const risks = way.map((_, i) => risk(way.slice(0, i + 1)));
      for (const [i, part] of way.entries())
        draws[part][turn] = (draws[part][turn] ?? 0) + (risks[i] - (risks[i - 1] ?? 0)) / 2;
    }
  }
  return {
    values: draws.map(mean),
    standardErrors: draws.map((values) => deviation(values) / Math.sqrt(values.length)),
  };
}

import type { Diagnostics } from "../model/faults.js";
import type { Factor, Model } from "../model/model.js";
import type { Marginal } from "../model/risk/schema.js";
import { type Column, type Scenarios, wholeColumn } from "./scenarios.js";
import { movementsOf } from "./stress.js";

/** Words in a column's name for what may well fall below zero, though no scenario shows it. */
const SIGNED =
  /rate|yield|interest|spread|infl|swap|curve|[ei]bor|sofr|sonia|zins|taux|return|growth|change|\b(ir|rfr?|r)\b/i;
/** Words for what cannot, even if it is called a rate or is as small as one. */
const UNSIGNED = /price|equit|lapse|mortal|default|volatil|\bvol\b/i;
/** A column that stays below this looks like an interest rate, a spread or a return. */
const LARGEST_RATE = 0.25;
/** A simulated factor is reported when at least so many scenarios are expected below zero. */
const LEAST_EXPECTED = 0.5;

function isNeverNegative(marginal: Marginal): boolean {
  if (marginal.distribution === "uniform") return marginal.min >= 0;
  if (marginal.distribution === "empirical") return (marginal.sample?.[0] ?? marginal.percentiles?.[0][1] ?? 0) >= 0;
  return ["lognormal", "gamma", "pareto"].includes(marginal.distribution);
}

function looksNeverNegative(names: string, values: Float64Array): boolean {
  if (values.some((value) => value < 0)) return false;
  const words = names.replace(/[\d_]/g, " ");
  return UNSIGNED.test(words) || (!SIGNED.test(words) && values.some((value) => value > LARGEST_RATE));
}

/** The share of the scenarios in which a factor that cannot be negative is below a level; 0 for any other factor. */
async function shareBelow(level: number, factor: Factor, model: Model, scenarios: Scenarios): Promise<number> {
  const { name, input, marginal } = factor;
  if (marginal)
    return isNeverNegative(marginal)
      ? (await import("./simulation/marginals.js")).probabilityBelow(marginal, level)
      : 0;
  // A balance sheet may be negative.
  if (model.nodes.some(({ sheet }) => sheet?.input === input)) return 0;
  const values = wholeColumn(scenarios.columns[input] as Column, scenarios.count);
  if (!looksNeverNegative(`${name} ${model.inputs[input].name}`, values)) return 0;
  return values.reduce((below, value) => below + Number(value < level), 0) / values.length;
}

/** Warns of each `set` or `shift` that takes a price, or the like, below zero. An exchange rate is refused instead. */
export async function warnOfNegativeFactors(
  model: Model,
  scenarios: Scenarios,
  diagnostics: Diagnostics,
): Promise<void> {
  for (const stress of model.stresses) {
    const movements = movementsOf(model, stress);
    for (const factor of model.factors) {
      const fall = -(movements.get(factor.input)?.shift ?? 0);
      if (fall <= 0 || model.inputs[factor.input].isRate) continue;
      const share = await shareBelow(fall, factor, model, scenarios);
      if (share * scenarios.count < LEAST_EXPECTED) continue;
      const { name, base, marginal } = factor;
      const example = fall <= base ? `, as in scale: {${name}: ${Number((1 - fall / base).toPrecision(4))}}` : "";
      diagnostics.warn(
        "negative-factor",
        `The stress ${stress.name} takes ${Number(fall.toPrecision(4))} off ${name} in every scenario, which leaves it below zero in ${marginal ? "about " : ""}${Number((100 * share).toPrecision(2))}% of them. Unstressed, it is never negative. To move it in proportion, use scale${example}.`,
      );
    }
  }
}

import type { Diagnostics } from "../model/faults.js";
import type { Factor, Model } from "../model/model.js";
import type { Marginal } from "../model/risk/schema.js";
import { deviation, mean } from "../numerics/statistics.js";
import { type Column, type Scenarios, wholeColumn } from "./scenarios.js";
import { movementsOf } from "./stress.js";

/** Words for what cannot be negative, even if it is called a rate or is as small as one. */
const UNSIGNED =
  /price|equit|lapse|mortal|default|volatil|exchange|\b(vol|fx|fund|index|cpi)\b|\b((usd|eur|gbp|jpy|chf|cad|aud|cny) ?){2}\b/;
/** Words for an interest rate or the like, which may well fall below zero though no scenario shows it. */
const INTEREST = /yield|interest|spread|\binfl|swap|curve|ibor\b|zins|\b(sofr|sonia|ir|rfr?|r)\b/;
/** Words that fit both kinds: a rate may be one of exchange, and a return or growth may be a factor around 1. */
const EITHER = /\b(rates?|taux|returns?|growth|changes?)\b/;
const BASIS_POINTS = /spread|\bbps?\b/;
/** A column that stays below the first looks like a rate or a return, and one below the second may be one in percent. */
const LARGEST_RATE = 0.25;
const LARGEST_PERCENT = 25;
/** A price or an exchange rate deviates by less than this part of its mean. */
const STEADY = 0.25;
/** A simulated factor is reported when at least so many scenarios are expected below zero. */
const LEAST_EXPECTED = 0.5;

function isNeverNegative(marginal: Marginal): boolean {
  if (marginal.distribution === "uniform") return marginal.min >= 0;
  if (marginal.distribution === "empirical") return (marginal.sample?.[0] ?? marginal.percentiles?.[0][1] ?? 0) >= 0;
  return ["lognormal", "gamma", "pareto"].includes(marginal.distribution);
}

/** The words of names such as usdRate, EURSwap or swap_10y, in lower case with a space between them. */
function wordsOf(names: string): string {
  return names.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|\P{L}+/gu, " ").toLowerCase();
}

/** A name alone never excuses a column: its values must look like those of a rate too. */
function looksNeverNegative(names: string, values: Float64Array): boolean {
  if (values.some((value) => value < 0)) return false;
  const words = wordsOf(names);
  if (UNSIGNED.test(words)) return true;
  const largest = values.reduce((most, value) => Math.max(most, value), 0);
  if (largest <= LARGEST_RATE || BASIS_POINTS.test(words)) return false;
  if (largest > LARGEST_PERCENT) return true;
  return !INTEREST.test(words) && !(EITHER.test(words) && deviation(values) > STEADY * mean(values));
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

import { solvencyOf } from "../engine/results.js";
import { amountOf, type Funds, sumOf } from "../entities/tiers.js";
import type { SolvencySection } from "../model/model.js";
import type { Measurement } from "./measure.js";
import { type Consolidated, consolidate } from "./method1.js";
import { type Aggregated, aggregate } from "./method2.js";
import type { Cover } from "./results.js";
import type { RuleSet } from "./rule-sets.js";

/** A group by one method: all of it consolidated, all of it aggregated, or a part of each. */
export interface Calculation {
  consolidated?: Consolidated;
  aggregated?: Aggregated;
}

/** A group by every method. It files by `combination` if it has one, and otherwise by `method1`. */
export interface Methods {
  method1: { consolidated: Consolidated; aggregated?: undefined };
  method2: { aggregated: Aggregated };
  combination?: Required<Calculation>;
}

/**
 * The group by each method under one set of rules. It is arithmetic alone, and reads no scenario.
 * @example const { ratio } = coverOf(methodsOf(measurement, section, rulesOf(model).rules).method1);
 */
export function methodsOf({ positions, whole, part }: Measurement, section: SolvencySection, rules: RuleSet): Methods {
  const methods: Methods = {
    method1: { consolidated: consolidate(positions, whole, section, rules) },
    method2: { aggregated: aggregate(positions, rules) },
  };
  if (!part) return methods;
  const simulated = rules.hasCurrencyRiskOnMethod2 ? part.withCurrencyRisk : part.alone;
  const consolidated = consolidate(positions, simulated, section, rules, ({ method }) => method === 1);
  const added = positions.filter(({ method }) => method === 2);
  return { ...methods, combination: { consolidated, aggregated: aggregate(added, rules, consolidated) } };
}

/** All the eligible own funds of a calculation, by grade. */
export function eligibleIn({ consolidated, aggregated }: Calculation): Funds {
  return sumOf([consolidated?.eligible, consolidated?.sectoral, aggregated?.eligible].flatMap((funds) => funds ?? []));
}

/** A calculation's four figures. */
export function coverOf(calculation: Calculation): Cover {
  const scr = (calculation.consolidated?.scr ?? 0) + (calculation.aggregated?.scr ?? 0);
  const { ownFunds, surplus, ratio } = solvencyOf(amountOf(eligibleIn(calculation)), scr);
  return { scr, eligibleOwnFunds: ownFunds, surplus, ratio };
}

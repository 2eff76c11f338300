import type { Model } from "../model/model.js";
import { RULE_YEARS, type RuleYear } from "../model/solvency-schema.js";

/** Directive, Article 101(3), under both sets of rules. A statement under other settings carries a warning. */
export const LEGAL_MEASURE = { measure: "var", confidence: 0.995 } as const;

/** All in which the sets of rules differ. docs/solvency.md gives the article beside each step. */
export interface RuleSet {
  year: RuleYear;
  /** The first valuation date to which it applies. */
  from: string;
  /** The wording that a statement gives as its `ruleSet`. */
  name: string;
  /** Whether other sectors' requirements come on top of the floor, rather than count toward it (Article 230). */
  addsSectorsAfterFloor: boolean;
  /** Whether the lower tiers in another sector's surplus are left out, unless `restricted` speaks of them (Article 228(2)). */
  presumesSectorsRestricted: boolean;
  /** Whether a holding under method 2 bears currency risk in the consolidated part (Article 233a(3)). */
  hasCurrencyRiskOnMethod2: boolean;
}

export const RULE_SETS: Readonly<Record<RuleYear, RuleSet>> = {
  2016: {
    year: 2016,
    from: "2016-01-01",
    name: "Solvency II: Directive 2009/138/EC and Delegated Regulation (EU) 2015/35, before the amendments that apply from 30 January 2027",
    addsSectorsAfterFloor: false,
    presumesSectorsRestricted: false,
    hasCurrencyRiskOnMethod2: false,
  },
  2027: {
    year: 2027,
    from: "2027-01-30",
    name: "Solvency II as amended by Directive (EU) 2025/2 and Delegated Regulation (EU) 2026/269, which apply from 30 January 2027",
    addsSectorsAfterFloor: true,
    presumesSectorsRestricted: true,
    hasCurrencyRiskOnMethod2: true,
  },
};

/** What chose the rules: the option `rules`, the model's `solvency.rules`, its `date`, or nothing. */
export type RulesFrom = "option" | "model" | "date" | "assumed";

/** The rules that apply to a model. Without a date they are the earliest, so that no result depends on the clock. */
export function rulesOf({ solvency, date }: Model, asked?: RuleYear): { rules: RuleSet; from: RulesFrom } {
  if (asked) return { rules: RULE_SETS[asked], from: "option" };
  if (solvency?.rules) return { rules: RULE_SETS[solvency.rules], from: "model" };
  const year = RULE_YEARS.findLast((one) => RULE_SETS[one].from <= (date ?? "")) ?? RULE_YEARS[0];
  return { rules: RULE_SETS[year], from: date ? "date" : "assumed" };
}

/** The set of rules that a statement shows beside the one it follows. */
export function otherThan({ year }: RuleSet): RuleSet {
  return RULE_SETS[RULE_YEARS.findLast((one) => one !== year) ?? year];
}

import type { Basis, Result, Solvency } from "../engine/results.js";
import type { Treatment } from "../entities/perimeter.js";
import type { RuleYear } from "../model/solvency-schema.js";
import type { RulesFrom } from "./rule-sets.js";
import type { TemplateName } from "./templates/layout.js";

/** Eligible own funds by quality, in the model's currency. */
export interface Tiers {
  /** All that is in no lower tier, with the restricted tier 1 that is eligible. It can be negative. */
  tier1: number;
  /** With ancillary own funds, and restricted tier 1 above its limit. It counts up to half of the SCR. */
  tier2: number;
  /** It counts up to 15% of the SCR, within what tier 2 leaves of that half. */
  tier3: number;
}

/** One line of the way from one figure to another. Each total is the sum of all the steps above it. */
export interface BridgeLine {
  /** A short name for a program to look for, such as `nonAvailable`. It occurs once in its bridge. */
  id: string;
  /** The line's wording in the statement. */
  label: string;
  /** In the model's currency. A step that takes something away is negative. */
  amount: number;
  /** Whether the line is a total or a subtotal. Leave such lines out when adding up. */
  total: boolean;
}

/** An entity's part of the group SCR, and what the group may not count of its own funds. */
export interface Deductions {
  /** The id of its node in the hierarchy. */
  id: string;
  /**
   * Its part of the diversified SCR, which by Euler's rule can be negative. For an entity that is not consolidated, it
   * is the group's share of its `scr`.
   */
  contribution: number;
  /**
   * Its restricted own funds beyond its contribution, at the share that the method includes. It is deducted from the
   * group's own funds, and is 0 or more.
   */
  nonAvailable: number;
  /**
   * The outside owners' share of its eligible own funds beyond its contribution and `nonAvailable`. It is deducted too,
   * and is 0 unless the entity is fully consolidated.
   */
  minorityDeduction: number;
}

/**
 * A legal entity, taken without the entities that it owns. Amounts are in the model's currency at the base rate, and
 * its deductions are those of method 1.
 */
export interface EntityFigures extends Deductions {
  /** Its node's `name`; null if it has none. */
  name: string | null;
  /** `sectoral` is a bank or the like. A `holding` has a notional SCR and no MCR. */
  kind: "insurer" | "holding" | "sectoral";
  /**
   * How method 1 takes it in: consolidated in `full` or `proportional` to the group's share, or with its requirement
   * added undiversified, as an associate (`equity`) or under another sector's rules (`sectoral`).
   */
  treatment: Treatment;
  /** The method by which the `combination` takes it in. */
  method: 1 | 2;
  /** The group's share through every chain of ownership, as a fraction of 1. */
  share: number;
  /** Its base NAV at 100%, in which its `subordinated` debt is a liability. */
  nav: number;
  /** That NAV with the `subordinated` debt added back, before any tier limit or deduction. */
  ownFunds: number;
  /** What may cover its solo SCR: its own funds and ancillary own funds, within the tier limits. */
  eligibleOwnFunds: number;
  /** `eligibleOwnFunds` by tier. */
  tiers: Tiers;
  /** The part of `tiers.tier1` that is restricted tier 1. */
  restrictedTier1: number;
  /** Its solo SCR at 100%: the reported one if the model gives it, and otherwise `simulatedScr`. */
  scr: number;
  /** `standard-formula` is a reported SCR of an entity that has no scenarios, which is added to the group's. */
  scrFrom: "simulated" | "reported" | "standard-formula";
  /** Its loss in its own tail at 100%, after instruments and its own tax, under the headline method. */
  simulatedScr: number;
  /** `eligibleOwnFunds` / `scr`, so that 1.5 is 150%; null unless the SCR is above 0. */
  ratio: number | null;
  /** Its minimum capital requirement at 100%, as the model states it; 0 if it states none. */
  mcr: number;
  /** What may cover its MCR: tier 1, and tier 2 on the balance sheet up to 20% of the MCR. */
  eligibleForMcr: number;
  /** `eligibleForMcr` / `mcr`; null unless the MCR is above 0. */
  mcrRatio: number | null;
  /** The gravest requirement that it does not cover; null if it covers both, or is a holding. */
  breach: "mcr" | "scr" | null;
}

/** The group's eligible own funds against its SCR, in the model's currency. */
export interface Cover {
  /**
   * The group SCR. By method 1 it is the diversified SCR plus the requirements of associates and other sectors, and at
   * least the floor. By method 2 it is the sum of the group's shares of the solo SCRs, with that of `outside`.
   */
  scr: number;
  /** The own funds that may cover the SCR, after the deductions and the tier limits. */
  eligibleOwnFunds: number;
  /** Eligible own funds less the SCR. It is negative if they do not cover it. */
  surplus: number;
  /** Eligible own funds / SCR, so that 1.5 is 150%; null unless the SCR is above 0. */
  ratio: number | null;
}

/** The group's solvency by one method of the Directive. */
export interface MethodFigures extends Cover {
  /** The eligible own funds by tier, with those of other sectors, to which no limit applies. */
  tiers: Tiers;
  /** The part of `tiers.tier1` that is restricted tier 1. */
  restrictedTier1: number;
  /** From the entities' own funds at 100% to the eligible own funds. Some lines stand only where they are not 0. */
  ownFundsBridge: BridgeLine[];
}

/** The group's solvency by a method that consolidates some or all of it. */
export interface ConsolidatedFigures extends MethodFigures {
  /**
   * The least that the consolidated SCR may be: the sum of the insurers' MCRs, at 100% if fully consolidated and else
   * at the group's share.
   */
  floor: number;
  /** What may cover the floor: tier 1, and tier 2 up to 20% of the floor, without ancillary and other sectors' own funds. */
  eligibleForFloor: number;
  /** `eligibleForFloor` / `floor`; null unless the floor is above 0. */
  floorRatio: number | null;
  /** The simulated SCR of the consolidated entities together, with the balance sheets outside every entity. */
  simulatedScr: number;
  /** `simulatedScr` with the SCRs of the entities on the standard formula, added at the correlation `integration`. */
  diversifiedScr: number;
  /** The consolidated solo SCRs less the diversified SCR, so that a benefit is positive. */
  diversification: number;
  /** From the solo SCRs of what is consolidated to the group SCR. */
  scrBridge: BridgeLine[];
}

/** One cell of a reporting template. */
export interface TemplateCell {
  /** Such as "S.23.01.04". */
  template: TemplateName;
  /** A code such as "R0690". Where each undertaking has a row, it is that entity's id, or "Total" for the group. */
  row: string;
  /** A code such as "C0010". */
  column: string;
  /** The id of the entity that the row is about; null in a row about the group. */
  undertaking: string | null;
  /** An amount in the model's currency and unit, a ratio as a fraction, or a name. */
  value: number | string;
}

/**
 * The legal view of the group, in the model's currency. Transfer rules between entities do not apply in it: own funds
 * that are not available are deducted instead.
 */
export interface SolvencyResult extends Result, Basis {
  /** The valuation date, as 2026-12-31; null if the model has none. */
  date: string | null;
  /** The set of rules that the statement follows, by the year from which it applies. */
  rules: RuleYear;
  /** What chose it: the `option`, the `model`'s `solvency.rules` or its `date`. With none of them it is `assumed`. */
  rulesFrom: RulesFrom;
  /** The legal texts that the statement follows, in words. */
  ruleSet: string;
  /** The group under the other set of rules: by the combination if there is one, and otherwise by method 1. */
  otherRules: Cover & {
    /** The year of that set. */
    rules: RuleYear;
  };
  /**
   * How the diversified SCR is shared among the entities: by their losses in its tail, or pro rata to their solo SCRs.
   */
  contribution: "euler" | "pro-rata";
  /** The correlation between what is simulated and the entities on the standard formula. */
  integration: number;
  /** Accounting consolidation (Directive, Article 230), which gives credit for diversification between entities. */
  method1: ConsolidatedFigures;
  /** Deduction and aggregation (Directive, Article 233), which gives no credit for diversification between entities. */
  method2: MethodFigures;
  /** Method 1 without the entities of `method: 2`, which are added by method 2. Absent if there are none. */
  combination?: ConsolidatedFigures & {
    /** Each entity's contribution and deductions under the combination. */
    entities: Deductions[];
  };
  /** The legal entities, in the order of the model's `solvency.entities`. */
  entities: EntityFigures[];
  /**
   * The balance sheets outside every entity, such as holding debt, at the group's share. All is 0 if there are none.
   */
  outside: {
    /** Their base NAV. It is negative for net debt. */
    nav: number;
    /** That NAV with the `subordinated` debt among them added back. */
    ownFunds: number;
    /** Their simulated SCR, taken together. Method 2 adds it as that of one more entity. */
    scr: number;
    /** Their part of the diversified SCR. */
    contribution: number;
  };
  /** The holding's cash: the positive risk-free balance sheets that lie in no insurer or bank, nor below one. */
  cash: number;
  /** From the economic view of `run` to method 1. */
  reconciliation: {
    /** The group as `run` gives it, with the transfer rules applied in every scenario. */
    economic: Solvency;
    /** From the economic own funds to the eligible own funds of method 1. */
    ownFunds: BridgeLine[];
    /** From the economic SCR to the group SCR of method 1. */
    scr: BridgeLine[];
  };
  /** Which version of the templates the codes are from, in words. */
  templateVersion: string;
  /** The group's templates, by the combination if there is one and else by method 1. An unknown cell is not listed. */
  templates: TemplateCell[];
}

import type { Basis, Result, Solvency } from "../engine/results.js";
import type { Treatment } from "./perimeter.js";
import type { Tiers } from "./rule-set.js";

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

/** A legal entity, taken without the entities that it owns. Amounts are in the model's currency at the base rate. */
export interface EntityFigures {
  /** The id of its node in the hierarchy. */
  id: string;
  /**
   * How method 1 takes it in: consolidated in `full` or `proportional` to the group's share, or with its requirement
   * added undiversified, as an associate (`equity`) or under another sector's rules (`sectoral`).
   */
  treatment: Treatment;
  /** The group's share through every chain of ownership, as a fraction of 1. */
  share: number;
  /** Its base NAV at 100%, before any tier limit or deduction. */
  ownFunds: number;
  /** Its solo SCR at 100%: the reported one if the model gives it, and otherwise `simulatedScr`. */
  scr: number;
  /** Its loss in its own tail at 100%, after instruments and its own tax, under the headline method. */
  simulatedScr: number;
  /** `ownFunds` / `scr`, so that 1.5 is 150%; null unless the SCR is above 0. */
  ratio: number | null;
  /** Its minimum capital requirement at 100%, as the model states it; 0 if it states none. */
  mcr: number;
  /**
   * Its part of the diversified SCR, which by Euler's rule can be negative. For an entity that is not consolidated, it
   * is the group's share of its `scr`.
   */
  contribution: number;
  /**
   * Its restricted own funds beyond its contribution, at the share that method 1 includes. It is deducted from the
   * group's own funds, and is 0 or more.
   */
  nonAvailable: number;
  /**
   * The outside owners' share of its own funds beyond its contribution and `nonAvailable`. It is deducted too, and is 0
   * unless the entity is fully consolidated.
   */
  minorityDeduction: number;
}

/** The group's solvency by one method of the Directive. Amounts are in the model's currency. */
export interface MethodFigures {
  /**
   * The group SCR. By method 1 it is the diversified SCR plus the requirements of associates and other sectors, and at
   * least the floor. By method 2 it is the sum of the group's shares of the solo SCRs.
   */
  scr: number;
  /** The own funds that may cover the SCR, after the deductions and the tier limits. */
  eligibleOwnFunds: number;
  /** Eligible own funds less the SCR. It is negative if they do not cover it. */
  surplus: number;
  /** Eligible own funds / SCR, so that 1.5 is 150%; null unless the SCR is above 0. */
  ratio: number | null;
  /** The eligible own funds by tier. Every deduction comes out of tier 1. */
  tiers: Tiers;
  /** From the entities' own funds at 100% to the eligible own funds. */
  ownFundsBridge: BridgeLine[];
}

/**
 * The legal view of the group, in the model's currency. Transfer rules between entities do not apply in it: own funds
 * that are not available are deducted instead.
 */
export interface SolvencyResult extends Result, Basis {
  /** The legal texts that the statement follows, in words. */
  ruleSet: string;
  /**
   * How the diversified SCR is shared among the entities: by their losses in its tail, or pro rata to their solo SCRs.
   */
  contribution: "euler" | "pro-rata";
  /** Accounting consolidation (Directive, Article 230), which gives credit for diversification between entities. */
  method1: MethodFigures & {
    /**
     * The least that the group SCR may be: the sum of the MCRs, at 100% if fully consolidated and else at the group's
     * share.
     */
    floor: number;
    /** The own funds that may cover the floor: tier 1, and tier 2 up to 20% of the floor. */
    eligibleForFloor: number;
    /** The simulated SCR of the consolidated entities together, with the balance sheets outside every entity. */
    diversifiedScr: number;
    /** The consolidated solo SCRs less the diversified SCR, so that a benefit is positive. */
    diversification: number;
    /** From the solo SCRs of what is consolidated to the group SCR. */
    scrBridge: BridgeLine[];
  };
  /** Deduction and aggregation (Directive, Article 233), which gives no credit for diversification between entities. */
  method2: MethodFigures;
  /** The legal entities, in the order of the model's `solvency.entities`. */
  entities: EntityFigures[];
  /**
   * The balance sheets outside every entity, such as holding debt, at the group's share. All is 0 if there are none.
   */
  outside: {
    /** Their base NAV, which both methods count. It is negative for net debt. */
    ownFunds: number;
    /** Their simulated SCR, taken together. Method 1 counts their risk, and method 2 does not. */
    scr: number;
    /** Their part of the diversified SCR. */
    contribution: number;
  };
  /** From the economic view of `run` to method 1. */
  reconciliation: {
    /** The group as `run` gives it, with the transfer rules applied in every scenario. */
    economic: Solvency;
    /** From the economic own funds to the eligible own funds of method 1. */
    ownFunds: BridgeLine[];
    /** From the economic SCR to the group SCR of method 1. */
    scr: BridgeLine[];
  };
}

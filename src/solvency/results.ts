import type { Basis, Result, Solvency } from "../engine/results.js";
import type { Treatment } from "./perimeter.js";
import type { Tiers } from "./rule-set.js";

/** The lines above a `total` add up to it, counting from the total before. */
export interface BridgeLine {
  id: string;
  label: string;
  amount: number;
  total: boolean;
}

/** In the model's currency at the base rate. `ownFunds` and `scr` are at 100%, the rest at the share that method 1 includes. */
export interface EntityFigures {
  id: string;
  treatment: Treatment;
  share: number;
  ownFunds: number;
  scr: number;
  simulatedScr: number;
  ratio: number | null;
  mcr: number;
  contribution: number;
  nonAvailable: number;
  minorityDeduction: number;
}

export interface MethodFigures {
  scr: number;
  eligibleOwnFunds: number;
  surplus: number;
  ratio: number | null;
  /** The eligible amounts. */
  tiers: Tiers;
  ownFundsBridge: BridgeLine[];
}

export interface SolvencyResult extends Result, Basis {
  ruleSet: string;
  contribution: "euler" | "pro-rata";
  method1: MethodFigures & {
    floor: number;
    eligibleForFloor: number;
    diversifiedScr: number;
    /** The consolidated solo SCRs less the diversified SCR. */
    diversification: number;
    scrBridge: BridgeLine[];
  };
  method2: MethodFigures;
  entities: EntityFigures[];
  /** The balance sheets outside every entity, at the group's share. */
  outside: { ownFunds: number; scr: number; contribution: number };
  /** From the economic view of `run` to method 1. */
  reconciliation: { economic: Solvency; ownFunds: BridgeLine[]; scr: BridgeLine[] };
}

import type { Basis, GroupFigures, Result, RunResult, Solvency } from "../engine/results.js";
import type { Changes } from "../model/changes.js";
import type { LimitField } from "../model/rule-fields.js";

export interface ComparisonResult extends Result {
  set: Changes;
  before: RunResult;
  after: RunResult;
}

export interface CasesResult extends Result {
  before: RunResult;
  cases: { id: string; after: RunResult }[];
}

export interface SweepResult extends Result, Basis {
  before: GroupFigures;
  fields: string[];
  /** The last field changes fastest. */
  points: { set: Record<string, number>; group: GroupFigures }[];
}

export const TARGET_FIGURES = ["ratio", "surplus", "ownFunds", "scr"] as const;
export type TargetFigure = (typeof TARGET_FIGURES)[number];

export interface SolveResult extends Result, Basis {
  field: string;
  target: { figure: TargetFigure; value: number };
  range: [from: number, to: number];
  /** If false, `value` is where the figure comes closest. */
  met: boolean;
  /** Of several solutions, the nearest to the present value. */
  value: number;
  otherValues: number[];
  /** null where no limit is set. */
  present: number | null;
  before: GroupFigures;
  group: GroupFigures;
}

/** `value` and the trapped amounts are in the node's currency; `cost` and `perUnit` in the model's. */
export interface LimitFigures {
  id: string;
  currency: string | null;
  field: LimitField;
  value: number;
  bindingProbability: number;
  bindingInTail: number;
  /** What lifting the limit adds to the node's TNAV. It is negative where the limit protects the owners. */
  trappedAtBase: number;
  trappedInTail: number;
  /** The trapped amount in the tail, at the rate at which one more unit would reach the root: a first-order loss of surplus. */
  cost: number;
  /** The change for a small rise of the limit. */
  perUnit: { ownFunds: number; scr: number; surplus: number };
}

export interface LimitsResult extends Result, Basis {
  group: GroupFigures;
  /** With no rule at all. */
  fungible: GroupFigures;
  /** With tax and ownership as they are, but no share, limit or schedule. */
  unrestricted: GroupFigures;
  /** `unrestricted` less `group`. */
  cost: Solvency;
  limits: LimitFigures[];
}

export function difference(after: Solvency, before: Solvency): Solvency {
  return {
    ownFunds: after.ownFunds - before.ownFunds,
    scr: after.scr - before.scr,
    surplus: after.surplus - before.surplus,
    ratio: after.ratio === null || before.ratio === null ? null : after.ratio - before.ratio,
  };
}

export type WhatifResult = ComparisonResult | CasesResult | SweepResult | SolveResult | LimitsResult;

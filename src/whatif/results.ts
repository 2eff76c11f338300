import type { Basis, GroupFigures, Result, RunResult, Solvency } from "../engine/results.js";
import type { Changes } from "../model/changes.js";
import type { LimitField, StepField } from "../model/rule-fields.js";

/** The group before and after one set of changes, on the same scenarios. */
export interface ComparisonResult extends Result {
  /** The changes as they were given, by `NODE.field` or `INSTRUMENT.field`. */
  set: Changes;
  /** The whole run of the model as it stands. */
  before: RunResult;
  /** The whole run with all the changes made together. */
  after: RunResult;
}

/** The group as it stands and under each of some named cases, on the same scenarios. */
export interface CasesResult extends Result {
  /** The whole run of the model as it stands. */
  before: RunResult;
  /** The cases in the order given. Each starts from the model as it stands, and not from the case before. */
  cases: {
    /** The case's name. */
    id: string;
    /** The whole run under the case. Sales and hedges change the list of nodes, so match them with `before` by id. */
    after: RunResult;
  }[];
}

/** The group's figures over a range of values of one field, or a grid of two, on the same scenarios. */
export interface SweepResult extends Result, Basis {
  /** The group as it stands. */
  before: GroupFigures;
  /** The one or two fields that are swept, such as `Life.maxTransfer`. */
  fields: string[];
  /** One point for each combination of values. The last field changes fastest. */
  points: {
    /** The value of each of `fields` here: a share as a fraction of 1, and an amount in its node's currency. */
    set: Record<string, number>;
    /** The group with those values set. */
    group: GroupFigures;
  }[];
}

/** The group's figures for which a field can be solved. */
export const TARGET_FIGURES = ["ratio", "surplus", "ownFunds", "scr"] as const;
export type TargetFigure = (typeof TARGET_FIGURES)[number];

/**
 * The value of one field at which a figure of the group meets a target. Values of the field are in its own terms: a
 * share as a fraction of 1, and an amount in its node's currency.
 */
export interface SolveResult extends Result, Basis {
  /** The field that was solved for, such as `Life.maxTransfer`. */
  field: string;
  /** What was aimed at. */
  target: {
    /** Which of the group's figures is to meet it. */
    figure: TargetFigure;
    /** An amount in the model's currency, or a ratio such as 1.5 for 150%. */
    value: number;
  };
  /** The values of the field that were searched: the range that was given, or else all that can matter. */
  range: [from: number, to: number];
  /** Whether a solution was found. If not, `value` is where the figure comes closest. */
  met: boolean;
  /** The solution or, of several, the nearest to the present value. */
  value: number;
  /**
   * The other solutions that were found, nearest first. Where a whole stretch meets the target, they include its ends.
   */
  otherValues: number[];
  /** The field's value in the model as it stands; null for a limit that is not set. */
  present: number | null;
  /** The group as it stands. */
  before: GroupFigures;
  /** The group with the field at `value`. */
  group: GroupFigures;
}

/**
 * What one limit holds back. It binds where lifting it would change the node's TNAV. The tail is the group's, under the
 * headline method; under `biting`, the binding and trapped figures use the smoothed one.
 */
export interface LimitFigures {
  /** The id of the node whose rule has the limit. */
  id: string;
  /** The node's currency; null if the model names none. */
  currency: string | null;
  /** Which of the rule's limits it is. */
  field: LimitField;
  /** The limit as the rule sets it, in the node's currency. */
  value: number;
  /** The fraction of all scenarios in which it binds. */
  bindingProbability: number;
  /** The weight, from 0 to 1, in the group's tail of the scenarios in which it binds. */
  bindingInTail: number;
  /**
   * What lifting the limit adds to the node's base TNAV, in its currency. It is negative where the limit protects the
   * owners.
   */
  trappedAtBase: number;
  /** The same, as a weighted mean over the group's tail. */
  trappedInTail: number;
  /**
   * The trapped amount in the tail, at the rate at which one more unit would reach the root: a first-order loss of
   * surplus, in the model's currency. It is negative where the limit spares the group a loss.
   */
  cost: number;
  /** The slopes for a small rise of the limit, in the model's currency for each unit of the node's. */
  perUnit: {
    /** The change in the group's own funds, which is 0 unless the limit binds in the base case. */
    ownFunds: number;
    /** The change in its SCR. A looser cap can raise it, by adding own funds that are lost in the tail. */
    scr: number;
    /** `ownFunds` less `scr`. It is positive where the group gains from a higher limit. */
    surplus: number;
  };
}

/** A limit, a share below 100%, or a part of a schedule on which less than all passes, with what lifting it would change. */
export interface RestrictionFigures extends Omit<LimitFigures, "field" | "value" | "perUnit"> {
  /** The field of the rule. */
  field: StepField | "schedule";
  /** An amount in the node's currency, a share, or the slope of a part of a schedule. */
  value: number;
  /** The NAVs between which a part of a schedule lies, with null for an open end; null for any other field. */
  part: [from: number | null, to: number | null] | null;
  /** As for a limit. The unit of a share is 100 percentage points. null for a part of a schedule. */
  perUnit: LimitFigures["perUnit"] | null;
  /**
   * The change in the group's figures if this alone is lifted: a limit to none, a share to 100%, and a part of a
   * schedule to the slope 1. Its `ratio` is a difference of ratios.
   */
  lifted: Solvency;
  /** Whether `lifted` is only a first-order estimate, as it is for the lesser restrictions of a large group. */
  isEstimate: boolean;
}

/** What the restrictions on moving capital cost the group, all together and limit by limit. */
export interface LimitsResult extends Result, Basis {
  /** The group as it stands. */
  group: GroupFigures;
  /** The group with no rule at all, not even tax or `fullDeficit`. Ownership shares and instruments stay. */
  fungible: GroupFigures;
  /**
   * The group with tax rates, `fullDeficit` and ownership as they are, but no profit or loss share, limit or schedule.
   */
  unrestricted: GroupFigures;
  /** `unrestricted` less `group`, figure by figure. Its `ratio` is a difference of ratios, and null if either is. */
  cost: Solvency;
  /** Every restriction, by the surplus that lifting it would add, the most first. */
  restrictions: RestrictionFigures[];
  /** `cost` less the sum of the restrictions' `lifted`: what lifting them together does beyond lifting each alone. */
  interaction: Solvency;
  /** Those of the restrictions that are amounts, in the order of their first-order `cost`. */
  limits: LimitFigures[];
}

/**
 * `after` less `before`, figure by figure. A ratio that goes from 150% to 160% gives 0.1, and a null one gives null.
 */
export function difference(after: Solvency, before: Solvency): Solvency {
  return {
    ownFunds: after.ownFunds - before.ownFunds,
    scr: after.scr - before.scr,
    surplus: after.surplus - before.surplus,
    ratio: after.ratio === null || before.ratio === null ? null : after.ratio - before.ratio,
  };
}

/**
 * The answer to whichever question was asked. A field tells them apart: `set`, `cases`, `points`, `met` or `limits`.
 */
export type WhatifResult = ComparisonResult | CasesResult | SweepResult | SolveResult | LimitsResult;

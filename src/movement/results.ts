import type { Basis, Result, RunResult, Solvency } from "../engine/results.js";
import type { Restriction } from "../whatif/restrictions.js";

/** The steps from the old model to the new one, in their order. docs/compare.md says what each changes. */
export const STEP_IDS = [
  "disposals",
  "fx",
  "nav",
  "exposure",
  "scenarios",
  "rules",
  "structure",
  "reported",
  "settings",
] as const;
export type StepId = (typeof STEP_IDS)[number];

/** The id of the part that makes a step's parts add up to it. */
export const INTERACTION = "interaction";

/** The legal views of a group. `combination` is the one that it files, if an entity has `method: 2`. */
export const LEGAL_VIEWS = ["method1", "combination"] as const;
export type LegalView = (typeof LEGAL_VIEWS)[number];

/**
 * Something of each legal view that both models have. There, `ownFunds` are the eligible own funds. `method1` is
 * present if both have a `solvency` section, and `combination` if either then has an entity of method 2.
 */
export type InLaw<Figures> = { [View in LegalView]?: Figures };

/** A change in every view. */
export interface Change extends InLaw<{ change: Solvency }> {
  /** In the economic view: after less before, with the ratio as a difference of fractions. It is null if either is. */
  change: Solvency;
}

/** What one legal entity, child of the root or currency changes alone, from the start of its step. */
export interface MovementPart extends Change {
  /** The node's id, the currency's code, or `interaction` for the rest of the step. */
  id: string;
  /** The node's longer name; null if it has none. */
  name: string | null;
  /** Whether two sets of scenarios from one model could well differ by this much. */
  withinNoise: boolean;
  /** Only in `interaction`: how much of it comes from changing alone what lies in no other part, such as holding debt. */
  outside?: Change;
}

/** One step of the walk. */
export interface MovementStep extends Change {
  id: StepId;
  /** They add up to the step. `scenarios` and `settings` cannot be taken apart, and have only `interaction`. */
  parts: MovementPart[];
  /** Only in `scenarios`: the sampling deviation of the change in the economic SCR. It is 0 if there is none, and null if the tail is too thin. */
  standardError?: number | null;
  /** Whether two sets of scenarios from one model could well differ by this much. Only `exposure` and `scenarios` can. */
  withinNoise: boolean;
}

/** How a limit binds in one model. */
export interface LimitState {
  /** The limit in the node's currency or, for a part of a schedule, its slope. */
  value: number;
  /** Whether lifting it would change the node's TNAV in the base case. */
  bindsAtBase: boolean;
  /** The weight, from 0 to 1, in the group's tail of the scenarios in which it binds. */
  bindingInTail: number;
}

/** A limit that began or ceased to bind. It counts as binding in the tail if it does in half of it or more. */
export interface LimitChange extends Pick<Restriction, "field" | "part"> {
  /** The node's id in the new model, or in the old one if it is gone. */
  id: string;
  /** The node's longer name; null if it has none. */
  name: string | null;
  /** The part of the walk that the node lies in; null if it lies in none. */
  partOfWalk: string | null;
  /** Null if the old model has no such limit. */
  before: LimitState | null;
  /** Null if the new model has no such limit. */
  after: LimitState | null;
  /** What changed in the base case; null if nothing did. */
  atBase: "began" | "ceased" | null;
  /** What changed in the tail; null if nothing did. */
  inTail: "began" | "ceased" | null;
}

/** A node that only one of the models has a balance sheet for. */
export interface NamedNode {
  id: string;
  /** Its longer name; null if it has none. */
  name: string | null;
}

/** Where a view starts and ends. */
export interface Ends {
  /** The old model's figures. */
  before: Solvency;
  /** The new model's figures. */
  after: Solvency;
  /** `after` less `before`, which is the sum of the steps. */
  change: Solvency;
}

/** Why the figures moved from an old model to a new one. The `Basis` is the new model's, and `Ends` are economic. */
export interface MovementResult extends Result, Basis, Ends, InLaw<Ends> {
  /** The new model's valuation date; null if it has none. */
  date: string | null;
  /** The same of the old model. */
  previous: Pick<Basis, "name" | "scenarios" | "confidence" | "measure"> & { date: string | null };
  /** Every step, even if it changes nothing. */
  steps: MovementStep[];
  /** The limits that began or ceased to bind, in the economic view. */
  limits: LimitChange[];
  /** The balance sheets that only the old model has. */
  disposals: NamedNode[];
  /** The balance sheets that only the new model has. */
  acquisitions: NamedNode[];
}

/** The result of a run, which may have been given an earlier model. */
export interface RunAndMovement extends RunResult {
  /** Only with the option `previous`: why the figures moved since then. */
  movement?: MovementResult;
}

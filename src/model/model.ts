import type * as z from "zod/mini";
import type { Expression } from "./risk/expression.js";
import type { Marginal, SAMPLERS } from "./risk/schema.js";
import type { Rule } from "./rule-fields.js";
import type { instrumentSchema, MEASURES, ScenarioFile, VALUES } from "./schema.js";
import type { DEBT_TIERS, entitySchema, RuleYear } from "./solvency-schema.js";
import type { Path } from "./validate.js";

export type Measure = (typeof MEASURES)[number];
export type Values = (typeof VALUES)[number];

export interface Holding {
  id: string;
  share: number;
}

/**
 * A node's own balance sheet. In a scenario it is nav ± exposure · (v − reference), where v is what its column or
 * valuation gives, and the sign is minus for losses. `reference` is the v that means no change.
 */
export interface BalanceSheet {
  nav: number;
  reference: number;
  exposure: number;
  /** The position in `Model.inputs` of its column. */
  input?: number;
  valuation?: Expression;
}

export interface ModelNode {
  id: string;
  name?: string;
  /** The largest first; none for the root. */
  owners: Holding[];
  currency?: string;
  sheet?: BalanceSheet;
  /** The exposures that were set for its own balance sheet, and for it with all below it. The sheets have the product. */
  exposures?: { own?: number; branch?: number };
  rule: Rule;
}

/** One number of every scenario. `path` is where the model asks for it. */
export interface Input {
  name: string;
  path: Path;
  /** The entry of `scenarios.file` that holds it, as its node names that. */
  file?: string;
  /** What its file holds, where that differs from `Model.values`. */
  values?: Values;
  isRate?: boolean;
  isSimulated?: boolean;
  /** What stresses multiply it by. */
  scale?: number;
  /** What stresses add to it, after `scale`. */
  shift?: number;
}

/** Units of the model's currency for one unit of `currency`. It is fixed unless it has an input. */
export interface Rate {
  currency: string;
  base: number;
  input?: number;
}

export type Instrument = z.output<typeof instrumentSchema> & {
  id: string;
  /**
   * What the parties' balance sheets hold from later instruments that a sale ended, each in its own currency. This
   * instrument acts first, so it does not see those amounts.
   */
  settledLater?: { from: number; to: number };
};

/** Without a marginal, it is a column of the scenario file. */
export interface Factor {
  name: string;
  input: number;
  base: number;
  group?: string;
  marginal?: Marginal;
}

export interface Simulate {
  count?: number;
  seed: number;
  sampler: (typeof SAMPLERS)[number];
  /** Of a t copula. */
  df?: number;
  /** Positions in `Model.factors` of the copula's factors, those from the file first. */
  joined: number[];
  /** As written, in the order of `joined`. */
  correlation?: number[][];
  rank?: "spearman" | "kendall";
  repair?: "nearest";
}

/** How files that were drawn apart are put in order. The matrix is in the order of `Model.files`. */
export interface Join extends Pick<Simulate, "seed" | "df" | "rank" | "repair"> {
  correlation: number[][];
}

export interface Stress {
  name: string;
  /** `factor` is a position in `Model.factors`. */
  moves: { factor: number; how: "set" | "shift" | "scale"; value: number }[];
  /** The exchange rates that it multiplies, by position in `Model.rates`. */
  rates: { rate: number; scale: number }[];
  shocks: { id: string; amount: number }[];
}

/** A legal entity. Its amounts are in its own currency; `scr` is a reported one. */
export type Entity = z.output<typeof entitySchema> & { id: string };

/** The legal entities, and what else the solvency statement needs. */
export interface SolvencySection {
  contribution: "euler" | "pro-rata";
  /** In place of those that apply at `Model.date`. */
  rules?: RuleYear;
  /** The correlation between what is simulated and the entities on the standard formula. */
  integration: number;
  /** The nodes whose risk-free debts are own funds in law. */
  subordinated: { id: string; tier: (typeof DEBT_TIERS)[number] }[];
  entities: Entity[];
}

/** A solvency ratio that a node must reach, as it stands or under a stress. */
export interface Target {
  id: string;
  ratio: number;
  stress?: string;
}

export interface Plan {
  objective: "raise" | "dividend";
  targets: Target[];
  /** `cost` is the share that is lost on the way; `limit` is in the currency of `from`. */
  links: { from: string; to: string; cost: number; limit: number }[];
}

/** The name of the path that has no stress. */
export const BASE_PATH = "base";

/** The years ahead. Each list of numbers has one for each year, and amounts are in the currency of their node. */
export interface Projection {
  years: number;
  earnings: { id: string; values: number[] }[];
  growth: { id: string; values: number[] }[];
  dividend: number[];
  minimumCash: number[];
  /** Without the base path. A stress strikes at the start of its `year`, which counts from 1. */
  paths: { name: string; strikes: { stress: string; year: number }[] }[];
}

/** A checked model. It is plain data, so it can cross to another thread. */
export interface Model {
  name?: string;
  /** The valuation date, as 2026-12-31. */
  date?: string;
  currency?: string;
  unit?: string;
  confidence: number;
  measure: Measure;
  values: Values;
  /** In the order written. */
  nodes: ModelNode[];
  inputs: Input[];
  files: ScenarioFile[];
  /** The settings by which a table given in place of `files` is read. */
  tableSettings: Omit<ScenarioFile, "file">;
  factors: Factor[];
  simulate?: Simulate;
  join?: Join;
  stresses: Stress[];
  rates: Rate[];
  instruments: Instrument[];
  solvency?: SolvencySection;
  plan?: Plan;
  projection?: Projection;
}

/** Whether there is a balance sheet and it varies with the scenario, by a column or a valuation. */
export function isRisky(sheet: BalanceSheet | undefined): sheet is BalanceSheet {
  return sheet?.input !== undefined || sheet?.valuation !== undefined;
}

/** A balance sheet that is worth `nav` in the base case and in every scenario. */
export function riskFreeSheet(nav: number): BalanceSheet {
  return { nav, reference: 0, exposure: 1 };
}

/** The node with a sure amount added to its own balance sheet, in the base case and every scenario. */
export function withCash(node: ModelNode, amount: number): ModelNode {
  const sheet = node.sheet ?? riskFreeSheet(0);
  return { ...node, sheet: { ...sheet, nav: sheet.nav + amount } };
}

/** Whether a balance sheet's column or valuation gives levels, changes or losses. */
export function valuesOf({ inputs, values }: Model, sheet: Pick<BalanceSheet, "input"> | undefined): Values {
  return inputs[sheet?.input ?? -1]?.values ?? values;
}

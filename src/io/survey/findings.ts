import type { Values } from "../../model/model.js";
import type { ScenarioFile } from "../../model/schema.js";

/** What a finding bears on, which tells a writer where to show it. */
export type FindingSubject = "file" | "rows" | "columns" | "values" | "scale" | "nav" | "currency";

/** One thing that was found or is asked, with its evidence. */
export interface Finding {
  topic: FindingSubject;
  text: string;
  /** Set for a guess that changes numbers: the code of its warning. */
  warning?: string;
  /** The evidence without the question, for a page that asks in its own way. */
  evidence?: string;
}

/** The size and currency of a table's amounts, as far as some words state them. */
export interface Unit {
  /** 1000 for thousands. */
  multiple?: number;
  currency?: string;
}

/** A column, or in other layouts a node, in the file's own unit and without the base case. */
export interface ColumnFigures {
  heading: string;
  mean: number;
  /** The standard deviation. */
  spread: number;
  skew: number;
  least: number;
  /** Its value in the base row or at the opening step. */
  base?: number;
}

/** A column that holds the amounts of a balance sheet. */
export interface LeafColumn extends ColumnFigures, Unit {
  /** Today's NAV as the user states it, in the file's own unit. */
  nav?: number;
}

/** What one file, or one stack of files, holds, and how it is best read. */
export interface FileSurvey {
  /** The entity's name, from the file's. */
  name: string;
  /** Only an entity gives leaves. A file of risk factors may give rates. */
  kind: "entity" | "factors" | "other";
  /** Its entry under `scenarios.file`, with a path that can be opened as it is. */
  settings: ScenarioFile & { values?: Values };
  /** The number of scenarios. */
  count: number;
  /** Every heading or node, used or not. */
  headings: string[];
  leaves: LeafColumn[];
  /** The columns that seem to be exchange rates. */
  rates: ColumnFigures[];
  /** As the file states it, or as the other files suggest. */
  unit: Unit;
  /** The standard deviation of the sum of its leaves, in the file's own unit. */
  spread: number;
  findings: Finding[];
}

/** An entry of `fx`. */
export interface RateSurvey {
  currency: string;
  /** The model's currency for one unit of this one. */
  base: number;
  /** Undefined for a fixed rate. */
  column?: string;
  /** The `tableName` of the file that holds the column. */
  file?: string;
  /** Whether that file's base case gives `base`, with which a model must agree. */
  isOfBaseCase?: boolean;
  findings: Finding[];
}

/** Files whose scenarios show no dependence on the others. */
export interface ApartSurvey {
  /** Spearman's correlation of the total losses of the entities; null where it is within chance. */
  correlations: (number | null)[][];
  finding: Finding;
}

/** What some scenario tables show of the model that would fit them. It is plain data. */
export interface Survey {
  files: FileSurvey[];
  /** The model's currency and unit. */
  unit: Unit;
  rates: RateSurvey[];
  apart?: ApartSurvey;
  /** Those that concern no one file. */
  findings: Finding[];
}

/** A table's path, with its sheet if one is set. */
export function tableName({ file, sheet }: Pick<ScenarioFile, "file" | "sheet">): string {
  return sheet === undefined ? file : `${file}[${sheet}]`;
}

/** Whether the model reads a file: for its amounts, or for a rate. */
export function isUsed({ kind, settings }: FileSurvey, rates: readonly RateSurvey[]): boolean {
  return kind === "entity" || rates.some(({ file }) => file === tableName(settings));
}

/** A figure as evidence, to three digits. */
export function figure(x: number): string {
  return Number(x.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });
}

/** What a column of numbers is. Only amounts become leaves; "further" is another figure of one of them. */
export type Role = "amount" | "rate" | "factor" | "total" | "counter" | "further";

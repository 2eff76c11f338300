// What the guide tells the worker. Whatever is left out stands as `init` would guess it.
import type { Unit } from "../../io/survey/findings.js";
import type { TableSettings } from "../../io/survey/sources.js";
import type { Values } from "../../model/model.js";

/** What a table is used as. `entity` is scenarios that are never stacked with other files as batches. */
export type Use = "scenarios" | "entity" | "hierarchy" | "rules" | "none";

/** About one file, or one sheet of a workbook. */
export interface TableAnswers extends Omit<TableSettings, "sheet"> {
  use?: Use;
}

/** About the scenarios of one entity. */
export interface EntityAnswers extends Unit {
  values?: Values;
  /** The number of years behind a year-loss table. */
  years?: number;
  /** Today's NAVs by heading, in the file's own unit and currency. */
  navs?: Record<string, number | undefined>;
}

/** How files that were drawn apart depend on each other, as Spearman's rank correlation. */
export interface JoinAnswers {
  isApart?: boolean;
  /** For every pair that has no figure of its own. */
  correlation?: number;
  /** By `pairKey`. */
  pairs?: Record<string, number | undefined>;
  hasTailDependence?: boolean;
  /** The degrees of freedom of that t copula. */
  df?: number;
}

/** Tables and entities go by their labels. The unit is the model's. */
export interface Answers extends Unit {
  tables?: Record<string, TableAnswers>;
  entities?: Record<string, EntityAnswers>;
  /** Today's exchange rates, by the `pairKey` of a currency and the model's. */
  rates?: Record<string, number | undefined>;
  join?: JoinAnswers;
}

/** The worker's message: the paths of the given tables, and all answers so far. */
export interface SurveyOrder {
  tables: readonly string[];
  answers: Answers;
}

/** The key of an answer about two things, in this order. */
export function pairKey(first: string, second: string): string {
  return `${first}\n${second}`;
}

/** The user's own entry under a key, which may be any text, such as "constructor". */
export function answerFor<T>(answers: Record<string, T> | undefined, key: string): T | undefined {
  return answers && Object.hasOwn(answers, key) ? answers[key] : undefined;
}

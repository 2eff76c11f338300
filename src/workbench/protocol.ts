import type { RunResult } from "../engine/results.js";
import type { Method } from "../engine/settings.js";
import type { Changes } from "../model/changes.js";
import type { Fault } from "../model/faults.js";
import type { Renames } from "../movement/renames.js";
import type { MovementResult } from "../movement/results.js";
import type { Histogram } from "../numerics/histogram.js";
import type { SectionName, SectionResults, WithheldSection } from "../report/report.js";
import type { CasesResult, SweepResult } from "../whatif/results.js";

/** The model as it stands in its files, or in a draft. `revision` rises each time that it is read. */
export interface ModelState {
  revision: number;
  faults: readonly Fault[];
  method: Method;
  topics: SectionName[];
  hasStresses: boolean;
  /** In the order of the nodes. A lifted limit is null. */
  rules: Record<string, unknown>[];
  /** In the same order. `currency` is that of the node's amounts. */
  nodes: { id: string; name: string | null; currency: string | null }[];
  /** Under `serve --previous`: the paths of both models, as they were typed. */
  compared?: { old: string; next: string };
  /** Of the model's amounts, such as "millions". */
  unit: string | null;
  /** The model file's full path, under which the browser keeps its changes and cases. */
  path: string;
  /** Those of its own `set` and of `--set`, as they are typed. Any makes even the baseline a what-if. */
  changes: readonly string[];
  /** Every file that the last reading asked for, whether or not it was there. */
  files: string[];
  /** Whether a text from the page stands in the place of the model's file. */
  hasDraft: boolean;
  /** That text. */
  draft?: string;
  /** For each fault, the path of the value in the model that it concerns, or null. */
  faultPaths: (readonly PropertyKey[] | null)[];
  /** The model's file, as the places of faults name it. */
  file: string;
  /** The options that the model was opened with, and that bear on its figures. */
  options: { set?: Changes } & Record<string, unknown>;
}

/** A named case that was made on the page. */
export interface PageCase {
  id: string;
  set: Changes;
}

export interface CasesAnswer extends Pick<CasesResult, "before" | "cases"> {
  /** The cases that do not fit the model as it now stands. */
  refused: { id: string; reason: string }[];
}

export interface CompareAnswer {
  /** Absent if there are `faults`. */
  movement?: MovementResult;
  /** Of the old model, or of the pair. */
  faults: readonly Fault[];
  /** Every file that the old model asked for, whether or not it was there. */
  files: string[];
}

/** The most cases that a page compares or downloads. */
export const MOST_CASES = 50;

/** What every question carries. A newer question of the same `lane` cancels an older one. */
export interface Question {
  set: Changes;
  method: Method;
  lane?: string;
}

/** The page's questions, by route: what each adds to a `Question`, and its answer. */
export interface Routes {
  run: { ask: { stresses?: boolean }; answer: RunResult };
  node: { ask: { id: string }; answer: Histogram };
  sweep: { ask: { field: string; to: number }; answer: { field: string; points: SweepResult["points"] } };
  topic: {
    ask: { name: SectionName };
    answer: { name: SectionName; topic: SectionResults[SectionName] | WithheldSection };
  };
  cases: { ask: { cases: PageCase[] }; answer: CasesAnswer };
  /** The model's files, or its draft, as one text to edit. It is null without a file. A model with faults has one too. */
  text: { ask: { ofDraft?: boolean }; answer: { text: string | null } };
  compare: { ask: { rename?: Renames }; answer: CompareAnswer };
  download: {
    ask: { file: (typeof FILES)[number]; cases?: PageCase[]; rename?: Renames };
    answer: string | Uint8Array;
  };
}

/** The downloads that are what a command prints under `--format json`, or writes under `--out`. */
const RESULT_FILES = [
  "run.json",
  "limits.json",
  "solvency.json",
  "templates.csv",
  "breach.json",
  "plan.json",
  "planned-model.yaml",
  "projection.json",
  "comparison.json",
  "comparison.html",
  "comparison.xlsx",
] as const;
export type ResultFile = (typeof RESULT_FILES)[number];

export function isResultFile(file: string | undefined): file is ResultFile {
  return RESULT_FILES.some((one) => one === file);
}

/** The name under which the figures of a draft are shown and downloaded. */
export function draftName(name: string | null | undefined): string {
  return `${name ?? "Model"} (draft)`;
}

/** What can be downloaded. */
export const FILES = ["rules.yaml", "report.html", "report.xlsx", "cases.yaml", ...RESULT_FILES] as const;

/** Whether a question needs passes of its own. It is then answered on a thread apart, and can be cancelled. */
export function isHeavy(route: keyof Routes, asked: { stresses?: boolean; file?: string }): boolean {
  if (route === "run") return asked.stresses === true;
  if (route === "download") return isResultFile(asked.file) || !asked.file?.endsWith(".yaml");
  return route !== "node" && route !== "text";
}

/** A question for a thread, which holds a copy of the model, with the draft that it is about. */
export interface Order {
  route: keyof Routes;
  asked: Question;
  draft?: string;
}

export type Reply = { answer: unknown } | { faults: Fault[] } | { failure: string };

export const TOKEN_HEADER = "x-groupcap-token";

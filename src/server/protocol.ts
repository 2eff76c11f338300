import type { RunResult } from "../engine/results.js";
import type { Method } from "../engine/settings.js";
import type { Changes } from "../model/changes.js";
import type { Fault } from "../model/faults.js";
import type { Histogram } from "../numerics/histogram.js";
import type { SectionName, SectionResults, WithheldSection } from "../report/report.js";
import type { SweepResult } from "../whatif/results.js";

/** The model as it stands on disk. `revision` rises each time that it is read. */
export interface ModelState {
  revision: number;
  faults: readonly Fault[];
  method: Method;
  topics: SectionName[];
  hasStresses: boolean;
  /** In the order of the nodes. A lifted limit is null. */
  rules: Record<string, unknown>[];
}

/** What every question carries. A newer question of the same `lane` makes an older one stale. */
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
  download: { ask: { file: "rules.yaml" | "report.html" | "report.xlsx" }; answer: string | Uint8Array };
}

export const TOKEN_HEADER = "x-groupcap-token";

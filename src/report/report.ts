import type { AllocationResult } from "../allocation/results.js";
import type { Distribution } from "../engine/distribution.js";
import type { Result, RunResult } from "../engine/results.js";
import type { Fingerprint } from "../io/hashes.js";
import type { PlanResult } from "../planning/results.js";
import type { SolvencyResult } from "../solvency/results.js";
import type { LimitsResult } from "../whatif/results.js";
import type { Waterfall } from "../whatif/waterfall.js";

/** What an auditor needs to repeat a result. */
export interface Provenance {
  version: string;
  command: string;
  /** As they were given. */
  options: Record<string, unknown>;
  /** As they were used, with the defaults. */
  settings: Record<string, string | number | null>;
  inputs: Fingerprint[];
}

/** The topics of a report beyond the run itself. Each takes further passes over the scenarios. */
export interface SectionResults {
  capital: { waterfall: Waterfall; distribution: Distribution };
  limits: LimitsResult;
  solvency: SolvencyResult;
  factors: AllocationResult;
  plan: PlanResult;
}
export type SectionName = keyof SectionResults;

/** A topic that the model has, but that cannot be answered under these settings. */
export interface WithheldSection {
  withheld: string;
}

export type Report = { run: RunResult } & { [K in SectionName]?: SectionResults[K] | WithheldSection };

export function answered<T extends object>(topic: T | WithheldSection | undefined): T | undefined {
  return topic && !("withheld" in topic) ? topic : undefined;
}

/** The warnings of a topic that the run does not have too. */
export function ownWarnings(run: RunResult, topic: SectionResults[SectionName] | WithheldSection): Result["warnings"] {
  return "warnings" in topic
    ? topic.warnings.filter(({ message }) => !run.warnings.some((known) => known.message === message))
    : [];
}

/** The run's warnings, then each topic's under its name. */
export function warningsIn({ run, ...topics }: Report): Result["warnings"] {
  const further = Object.entries(topics).flatMap(([name, topic]) =>
    ("withheld" in topic
      ? [{ code: "topic-withheld", message: `not shown, as ${topic.withheld}` }]
      : ownWarnings(run, topic)
    ).map(({ code, message }) => ({ code, message: `${name}: ${message}` })),
  );
  return [...run.warnings, ...further];
}

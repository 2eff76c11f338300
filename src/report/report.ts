import type { AllocationResult } from "../allocation/results.js";
import type { BreachResult } from "../breach/results.js";
import type { Result, RunResult } from "../engine/results.js";
import type { Fingerprint } from "../io/host.js";
import { keysOf } from "../model/fields.js";
import type { PlanResult } from "../planning/results.js";
import type { ProjectionResult } from "../projection/results.js";
import type { SolvencyResult } from "../solvency/results.js";
import type { CapitalOrigin } from "../whatif/capital.js";
import type { LimitsResult } from "../whatif/results.js";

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

/** The sections of a report beyond the run itself. Each takes further passes over the scenarios. */
export interface SectionResults {
  capital: CapitalOrigin;
  limits: LimitsResult;
  solvency: SolvencyResult;
  breach: BreachResult;
  factors: AllocationResult;
  plan: PlanResult;
  projection: ProjectionResult;
}
export type SectionName = keyof SectionResults;

const POSITIONS: Record<SectionName, number> = {
  capital: 1,
  limits: 2,
  solvency: 3,
  breach: 4,
  factors: 5,
  plan: 6,
  projection: 7,
};
/** In the order of the report. */
export const SECTION_NAMES: readonly SectionName[] = keysOf(POSITIONS).sort((a, b) => POSITIONS[a] - POSITIONS[b]);

/** A section that the model has, but that cannot be answered under these settings. */
export interface WithheldSection {
  withheld: string;
}

/** A run, and the results of the sections that its model has. */
export type RunReport = { run: RunResult } & { [K in SectionName]?: SectionResults[K] | WithheldSection };

/** A section's result, unless it is absent or withheld. */
export function answered<T extends object>(section: T | WithheldSection | undefined): T | undefined {
  return section && !("withheld" in section) ? section : undefined;
}

/** The warnings of a section that the run does not have too. */
export function ownWarnings(
  run: RunResult,
  section: SectionResults[SectionName] | WithheldSection,
): Result["warnings"] {
  return "warnings" in section
    ? section.warnings.filter(({ message }) => !run.warnings.some((known) => known.message === message))
    : [];
}

/** The run's warnings, then each section's under its name. */
export function warningsIn({ run, ...sections }: RunReport): Result["warnings"] {
  const further = Object.entries(sections).flatMap(([name, section]) =>
    ("withheld" in section
      ? [{ code: "topic-withheld", message: `not shown, as ${section.withheld}` }]
      : ownWarnings(run, section)
    ).map(({ code, message }) => ({ code, message: `${name}: ${message}` })),
  );
  return [...run.warnings, ...further];
}

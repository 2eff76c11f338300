import { Diagnostics, refuse, shown, suggestion, type Warning } from "../model/faults.js";
import type { Model } from "../model/model.js";
import type { RankWeights } from "../numerics/rank-weights.js";
import type { FileDependence } from "../scenarios/dependence.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import { VERSION } from "../version.js";
import { compile } from "./compile.js";
import { type Estimators, estimatorsFor } from "./estimators.js";
import type { Group } from "./group.js";
import type { Basis, Result } from "./results.js";
import { sheetsRead } from "./results.js";
import type { Settings } from "./settings.js";

/** A group, its scenarios and the settings: all that a question to the engine needs. */
export interface Study {
  group: Group;
  scenarios: Scenarios;
  settings: Settings;
  estimators: Estimators;
  /** About the input. Every result repeats them. */
  warnings: readonly Warning[];
  /** Where the scenarios come from several files. */
  dependence?: FileDependence;
  /** The sheets of workbooks that the model was read from. */
  sheets?: readonly string[];
}

/** Compiles a checked model and sets up the estimators, without reading a scenario. It refuses too few of them. */
export function studyOf(
  model: Model,
  scenarios: Scenarios,
  settings: Settings,
  diagnostics = new Diagnostics(),
): Study {
  const estimators = estimatorsFor(scenarios.count, settings, diagnostics);
  return { group: compile(model), scenarios, settings, estimators, warnings: diagnostics.warnings };
}

/** The same scenarios and settings, for a changed model. */
export function withModel(study: Study, model: Model): Study {
  return { ...study, group: compile(model, study.group) };
}

/**
 * The fields that open a result: the version, the settings, and the study's warnings followed by those of
 * `diagnostics`.
 */
export function headingOf(
  { group: { model }, scenarios, settings, estimators, warnings, sheets }: Study,
  diagnostics?: Diagnostics,
): Result & Basis {
  const { confidence, measure, method, kernel } = settings;
  const plan = scenarios.simulator?.plan;
  return {
    version: VERSION,
    name: model.name ?? null,
    currency: model.currency ?? null,
    unit: model.unit ?? null,
    scenarios: scenarios.count,
    confidence,
    measure,
    method,
    kernel,
    bandwidth: estimators.bandwidth,
    simulation: plan ? { seed: plan.seed, sampler: plan.sampler } : null,
    ...sheetsRead(sheets),
    warnings: [...warnings, ...(diagnostics?.warnings ?? [])],
  };
}

/** The rank weights of the headline method. The biting scenario is built from the smoothed ones. */
export function headlineWeights({ settings, estimators }: Study): RankWeights {
  return settings.method === "quantile" ? estimators.quantile : estimators.smoothed;
}

/** The position of the node with this id. An unknown id is refused at `place`, with the nearest as a suggestion. */
export function nodeNamed({ nodes }: Group, id: string, place: string): number {
  const node = nodes.findIndex((candidate) => candidate.id === id);
  if (node < 0)
    refuse(
      place,
      `${shown(id)} is not in the hierarchy.${suggestion(
        id,
        nodes.map((candidate) => candidate.id),
        " Use the id of a node.",
      )}`,
    );
  return node;
}

/** For the questions that weigh many scenarios: one made-up scenario cannot answer them. */
export function refuseBiting({ settings }: Study, command: string): void {
  if (settings.method === "biting")
    refuse(
      "--method",
      `${command} needs a set of weighted scenarios, which the biting method does not give. Use smoothed or quantile.`,
    );
}

/** Another, independent set of scenarios. Set 0 is the model's own. */
export function withScenarioSet(study: Study, set: number | string): Study {
  const { scenarios } = study;
  return set === 0 ? study : { ...study, scenarios: { ...scenarios, simulator: scenarios.simulator?.another(set) } };
}

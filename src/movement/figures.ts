import type { Passes } from "../engine/all-passes.js";
import type { GroupFigures, Solvency } from "../engine/results.js";
import { type Study, withModel } from "../engine/study.js";
import { variantFigures } from "../engine/variant-figures.js";
import { variantOf } from "../engine/variants.js";
import type { Model } from "../model/model.js";
import { measureMany } from "../solvency/measure-many.js";
import { type Calculation, coverOf, methodsOf } from "../solvency/methods.js";
import type { RuleSet } from "../solvency/rule-sets.js";
import { difference } from "../whatif/results.js";
import { type Change, type InLaw, LEGAL_VIEWS, type LegalView } from "./results.js";

/** One set of scenarios, with the settings and the rules of law under which models are aggregated on it. */
export interface Ground {
  study: Study;
  passes: Passes;
  rules: RuleSet;
  /** The legal views that the comparison has. */
  views: readonly LegalView[];
}

/** A model's figures in every view. */
export interface Figures extends InLaw<Solvency> {
  economic: GroupFigures;
}

function inLaw(calculation: Calculation): Solvency {
  const { eligibleOwnFunds, scr, surplus, ratio } = coverOf(calculation);
  return { ownFunds: eligibleOwnFunds, scr, surplus, ratio };
}

async function aggregated(ground: Ground, like: Model, models: readonly Model[]): Promise<Figures[]> {
  const { passes, rules, views } = ground;
  const study = withModel(ground.study, like);
  const variants = models.map((model) => variantOf(study, model));
  const groups = variants.map(({ group }) => group);
  // A statement's pass finds the economic tail too.
  const measured = views.length > 0 ? await measureMany(study, groups, passes) : [];
  const sorted =
    views.length > 0
      ? measured.map(({ tails }) => tails.economic.sorted)
      : (await passes.variants(study, variants)).sorted.flat();
  return variants.map((variant, k) => {
    const { solvency } = models[k];
    const methods = solvency && measured[k] && methodsOf(measured[k], solvency, rules);
    const legal = methods ? views.map((view) => [view, inLaw(methods[view] ?? methods.method1)]) : [];
    return { economic: variantFigures(study, variant, sorted[k]), ...Object.fromEntries(legal) };
  });
}

/**
 * Aggregates models on one ground, in passes that they share and that report their progress as that of `step`. Those
 * that differ little from `like` cost little.
 */
export function figuresOf(ground: Ground, step: string, like: Model, models: readonly Model[]): Promise<Figures[]> {
  return ground.passes.during(`Comparing: ${step}`, () => aggregated(ground, like, models));
}

function combined(economic: Solvency, inView: (view: LegalView) => Solvency | undefined): Change {
  const legal = LEGAL_VIEWS.flatMap((view) => {
    const change = inView(view);
    return change ? [[view, { change }]] : [];
  });
  return { change: economic, ...Object.fromEntries(legal) };
}

/** `after` less `before`, in every view that both have. */
export function changeBetween(before: Figures, after: Figures): Change {
  return combined(difference(after.economic, before.economic), (view) => {
    const [from, to] = [before[view], after[view]];
    return from && to && difference(to, from);
  });
}

/** What is left of a change without some others. */
export function restOf(whole: Change, parts: readonly Change[]): Change {
  const rest = (of: (one: Change) => Solvency | undefined): Solvency | undefined =>
    parts.reduce((left, part) => left && difference(left, of(part) as Solvency), of(whole));
  return combined(rest(({ change }) => change) as Solvency, (view) => rest((one) => one[view]?.change));
}

import type { Passes } from "../engine/all-passes.js";
import type { GroupFigures, Solvency } from "../engine/results.js";
import { headingOf, refuseBiting, type Study, studyOf, withModel } from "../engine/study.js";
import { warnOfTail } from "../engine/tail-warnings.js";
import { Diagnostics, type Warning } from "../model/faults.js";
import type { Model } from "../model/model.js";
import { square } from "../numerics/elementary.js";
import { normalQuantile } from "../numerics/normal.js";
import { tolerance } from "../numerics/ranking.js";
import { rulesOf } from "../solvency/rule-sets.js";
import { difference } from "../whatif/results.js";
import { checkComparable } from "./comparable.js";
import { type Figures, figuresOf, type Ground } from "./figures.js";
import { type LimitStates, limitChanges, limitStates } from "./limit-changes.js";
import { Pair } from "./pair.js";
import { type Renames, renamed } from "./renames.js";
import type { Ends, LegalView, MovementResult, MovementStep, StepId } from "./results.js";
import { differByNoise, NO_SPREAD, type Spread, spreadsOf } from "./spreads.js";
import {
  asNewlyReported,
  atNewExposures,
  atNewNavs,
  atNewRates,
  disposed,
  onNewScenarios,
  type Takes,
  underNewRules,
} from "./steps.js";
import { restructured } from "./structure.js";
import { Walk } from "./walk.js";

/** A model with its scenarios, and the threads that can read them. */
export interface Side {
  study: Study;
  passes: Passes;
}

type Noise = Pick<MovementStep, "standardError" | "withinNoise">;

/** It lies two last places below the constant of `engine/interval.ts`, and released standard errors rest on it. */
const Z_975 = normalQuantile(0.975);

function viewsOf({ old, next }: Pair): LegalView[] {
  if (!old.solvency || !next.solvency) return [];
  const isCombined = [...old.solvency.entities, ...next.solvency.entities].some(({ method }) => method === 2);
  return isCombined ? ["method1", "combination"] : ["method1"];
}

/** An SCR's error, from the harmonic mean of its interval's arms, which one far outlier does not stretch. */
function errorOf({ quantileScr, interval: [low, high] }: GroupFigures): number | null {
  if (low === null || high === null) return null;
  const [below, above] = [quantileScr - low, high - quantileScr];
  return below + above > 0 ? (2 * below * above) / (below + above) / Z_975 : 0;
}

/** How a change in the SCR between two independent sets of scenarios stands to its sampling error. */
function noiseBetween(before: GroupFigures, after: GroupFigures): Noise {
  const [first, second] = [errorOf(before), errorOf(after)];
  if (first === null || second === null) return { standardError: null, withinNoise: false };
  const standardError = Math.sqrt(square(first) + square(second));
  return { standardError, withinNoise: Math.abs(after.scr - before.scr) < Z_975 * standardError };
}

function endsOf(before: Solvency, after: Solvency): Ends {
  const plain = ({ ownFunds, scr, surplus, ratio }: Solvency): Solvency => ({ ownFunds, scr, surplus, ratio });
  return { before: plain(before), after: plain(after), change: difference(after, before) };
}

/** How the limits of one model bind, and the doubts about its input and its tail. */
async function surveyOf({ study, passes }: Side): Promise<{ limits: LimitStates; warnings: Warning[] }> {
  const scanned = await passes.during("Comparing: limits", () => passes.scan(study, [study.group.root], true));
  const diagnostics = new Diagnostics();
  warnOfTail(study, scanned.rootNav, diagnostics);
  return { limits: limitStates(study, scanned), warnings: [...study.warnings, ...diagnostics.warnings] };
}

/** The steps on the old scenarios. */
async function walkOldScenarios(walk: Walk, pair: Pair, old: Side, next: Side): Promise<void> {
  const byEntity = { parts: pair.parts, partOf: pair.earlyPartOf };
  await walk.take({ id: "disposals", ...byEntity, apply: (model, takes) => disposed(model, pair, takes) });
  await walk.take({
    id: "fx",
    parts: [...new Set([...pair.next.rates, ...pair.old.rates].map(({ currency }) => currency))],
    partOf: (currency) => currency,
    apply: (model, takes) => atNewRates(model, pair, takes),
  });
  await walk.take({ id: "nav", ...byEntity, apply: (model, takes) => atNewNavs(model, pair, takes) });
  const spreadsOn = ({ study, passes }: Side): Promise<Map<string, Spread>> =>
    passes.during("Comparing: spreads", () => spreadsOf(study, passes.pass));
  const newSpreads = await spreadsOn(next);
  const spreads = new Map<string, [Spread, Spread]>();
  for (const [id, spread] of await spreadsOn(old))
    if (pair.keepsSheet(id)) spreads.set(id, [spread, newSpreads.get(id) ?? NO_SPREAD]);
  await walk.take({
    id: "exposure",
    ...byEntity,
    apply: (model, takes) => atNewExposures(model, spreads, takes),
    isNoise: (takes) => differByNoise([...spreads].flatMap(([id, both]) => (takes(id) ? [both] : []))),
  });
}

/** The steps on the new scenarios, but for the settings. */
async function walkNewScenarios(walk: Walk, pair: Pair): Promise<void> {
  const steps: [StepId, (model: Model, pair: Pair, takes: Takes) => Model | undefined][] = [
    ["rules", underNewRules],
    ["structure", restructured],
    ["reported", asNewlyReported],
  ];
  for (const [id, change] of steps) {
    const partOf = id === "rules" ? pair.earlyPartOf : pair.latePartOf;
    await walk.take({ id, parts: pair.parts, partOf, apply: (model, takes) => change(model, pair, takes) });
  }
}

function warnOfMissingRatio(steps: readonly MovementStep[], diagnostics: Diagnostics): void {
  const changes = steps.flatMap((step) => [step, ...step.parts]);
  if (changes.some(({ change, method1 }) => change.ratio === null || method1?.change.ratio === null))
    diagnostics.warn(
      "no-ratio",
      "On the way from the old model to the new one an SCR is not above zero, so some changes have no ratio. Read the surplus there.",
    );
}

/** Why the figures moved from one model to another, step by step and in both views. */
export async function movementBetween(given: Side, next: Side, renames: Renames = {}): Promise<MovementResult> {
  const newModel = next.study.group.model;
  const pair = new Pair(renamed(given.study.group.model, newModel, renames), newModel);
  const diagnostics = new Diagnostics();
  checkComparable(pair, diagnostics);
  const views = viewsOf(pair);
  if (views.length > 0) refuseBiting(next.study, "the regulatory view");
  const old = { ...given, study: withModel(given.study, pair.old) };
  const oldGround: Ground = { ...old, views, rules: rulesOf(pair.old).rules };
  const [before]: Figures[] = await figuresOf(oldGround, "the old model", pair.old, [pair.old]);

  const walk = new Walk(pair, oldGround, pair.old, before);
  await walkOldScenarios(walk, pair, old, next);
  const lastOnOld = walk.figures.economic;
  const asBefore = studyOf(newModel, next.study.scenarios, old.study.settings);
  const redrawn = await walk.leap(
    "scenarios",
    { ...oldGround, study: asBefore, passes: next.passes },
    onNewScenarios(walk.model, pair),
  );
  const isRedrawn = Math.abs(redrawn.change.scr) > tolerance(lastOnOld.scr, Math.abs(lastOnOld.ownFunds));
  Object.assign(redrawn, isRedrawn ? noiseBetween(lastOnOld, walk.figures.economic) : { standardError: 0 });
  // On the same scenarios, even a small change of exposure is one that the model makes.
  if (!isRedrawn) for (const one of walk.steps.flatMap((step) => [step, ...step.parts])) one.withinNoise = false;
  await walkNewScenarios(walk, pair);
  await walk.leap("settings", { ...next, views, rules: rulesOf(newModel).rules }, newModel);
  const { figures: after, steps } = walk;

  const [earlier, later] = [await surveyOf(old), await surveyOf(next)];
  warnOfMissingRatio(steps, diagnostics);
  const { name, scenarios, confidence, measure, sheets = [] } = headingOf(old.study);
  const allSheets = [...new Set([...sheets, ...(next.study.sheets ?? [])])];
  return {
    ...headingOf({ ...next.study, sheets: allSheets }),
    warnings: [
      ...later.warnings,
      ...earlier.warnings.map(({ code, message }) => ({ code, message: `In the old model: ${message}` })),
      ...diagnostics.warnings,
    ],
    date: newModel.date ?? null,
    previous: { name, date: pair.old.date ?? null, scenarios, confidence, measure },
    ...endsOf(before.economic, after.economic),
    ...Object.fromEntries(views.map((view) => [view, endsOf(before[view] as Solvency, after[view] as Solvency)])),
    steps,

    limits: limitChanges(pair, earlier.limits, later.limits),
    disposals: pair.onlyIn(pair.old),
    acquisitions: pair.onlyIn(newModel),
  };
}

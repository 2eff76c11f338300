import type { Passes } from "../engine/all-passes.js";
import { headingOf, refuseBiting, type Study } from "../engine/study.js";
import { perimeterOf } from "../entities/perimeter.js";
import { Diagnostics, refuse } from "../model/faults.js";
import { measure, warnOfMeasuredTails } from "../solvency/measure.js";
import { warnOfChances, warnOfStresses } from "./doubts.js";
import type { BreachResult } from "./results.js";
import { shortfallsOf } from "./shortfalls.js";
import { type Assessment, assess, isSupervised } from "./standing.js";
import { searchStresses } from "./stresses.js";

/** Who falls short within the year and how likely that is, and each stress with the multiple that first breaks a ratio. */
export async function breachesOf(study: Study, passes: Passes): Promise<BreachResult> {
  const { group } = study;
  refuseBiting(study, "breach");
  if (!perimeterOf(group).members.some(isSupervised))
    refuse(
      "breach",
      "the model names no insurer or bank. List the legal entities, as in solvency: {entities: {Life: {mcr: 20}}}, or give them targets, as in plan: {targets: {Life: 150%}}.",
    );
  const [measurement] = await passes.during("Measuring the entities", () => measure(study, [group], passes, "totals"));
  const today = assess(group, measurement);
  const shortfalls = await passes.during("Counting breaches", () =>
    shortfallsOf(study, passes.pass, measurement.positions),
  );
  const searches = await searchStresses(study, passes, today);
  const stresses = searches.map(({ stress, trials, result }) => ({
    id: stress.name,
    ...(trials.get(1) as Assessment).standing,
    reverse: result,
  }));
  const diagnostics = new Diagnostics();
  warnOfMeasuredTails(study, measurement, diagnostics);
  warnOfChances(study, measurement.positions, shortfalls, diagnostics);
  warnOfStresses(searches, [today.standing, ...stresses], diagnostics);
  return {
    ...headingOf(study, diagnostics),
    entitiesFrom: group.model.solvency ? "solvency" : "plan",
    ...today.standing,
    ...shortfalls,
    stresses,
  };
}

import type { RunResult, Solvency } from "../engine/results.js";
import { solvencyOf } from "../engine/results.js";
import { listed } from "../model/faults.js";
import type { SweepResult, WhatifResult } from "./results.js";
import { difference } from "./results.js";

/** Changes smaller than this share of the figures are rounding. */
const ROUNDING = 1e-9;
/** A surplus that rises by less than this share of the own funds that are given up has gained nothing. */
const NO_GAIN = 0.01;

/** Whether a change raises the ratio although it lowers the surplus, as trapping capital can. */
export function flattersRatio(after: Solvency, before: Solvency): boolean {
  const { surplus, ratio } = difference(after, before);
  return ratio !== null && ratio > ROUNDING && surplus < -ROUNDING * (Math.abs(before.ownFunds) + Math.abs(before.scr));
}

/** Whether a change raises the ratio only by giving up own funds, with the surplus no lower and hardly higher. */
function gainsNothing(after: Solvency, before: Solvency): boolean {
  const { ownFunds, surplus, ratio } = difference(after, before);
  return (
    ratio !== null && ratio > ROUNDING && ownFunds < 0 && surplus < -NO_GAIN * ownFunds && !flattersRatio(after, before)
  );
}

const opening = (where?: string): string => (where ? `${where}, the` : "The");

/** The sentence for a flattered ratio. `where` starts it, as in "In case (2)"; without it, there is one change. */
export function flatteryText(where?: string): string {
  return `${opening(where)} ratio rises although the surplus falls, so there is less capital to spare than before.`;
}

function noGainText(where?: string): string {
  return `${opening(where)} ratio rises with no gain in surplus to speak of: own funds fall with the SCR.`;
}

type Change = readonly [name: string, after: Solvency, before: Solvency];

/** The sentences for those of several changes that need one. Without a preposition, the changes are not named. */
function sentencesFor(changes: readonly Change[], preposition?: string): string | undefined {
  const about = (applies: typeof flattersRatio, text: typeof flatteryText): string[] => {
    const names = changes.filter(([, after, before]) => applies(after, before)).map(([name]) => name);
    return names.length > 0 ? [text(preposition && `${preposition} ${listed(names, 4)}`)] : [];
  };
  return [...about(flattersRatio, flatteryText), ...about(gainsNothing, noGainText)].join(" ") || undefined;
}

/** What is to be said of several named changes that flatter the ratio; undefined if none does. */
export function flatteryAmong(
  changes: readonly (readonly [name: string, after: Solvency])[],
  before: Solvency,
  preposition: string,
): string | undefined {
  return sentencesFor(
    changes.map(([name, after]) => [name, after, before]),
    preposition,
  );
}

/** The same for the figures under each stress, before and after a change or each case. */
export function flatteryUnderStresses(result: WhatifResult): string | undefined {
  const changes = (after: RunResult, before: RunResult, suffix = ""): Change[] =>
    after.stresses.map((stress, k) => [stress.id + suffix, stress, before.stresses[k]]);
  if ("cases" in result)
    return sentencesFor(
      result.cases.flatMap(({ id, after }) => changes(after, result.before, ` in ${id}`)),
      "Under",
    );
  return "after" in result ? sentencesFor(changes(result.after, result.before), "Under") : undefined;
}

/** What a what-if result has to say of a flattered ratio, if anything. */
export function flatteryIn(result: WhatifResult): string | undefined {
  if ("cases" in result)
    return flatteryAmong(
      result.cases.map(({ id, after }) => [id, after.group]),
      result.before.group,
      "In",
    );
  if ("points" in result) {
    const named = ({ set }: SweepResult["points"][number]): string =>
      Object.entries(set)
        .map(([key, value]) => `${key}=${Number(value.toPrecision(6))}`)
        .join(" and ");
    return flatteryAmong(
      result.points.map((point) => [named(point), point.group]),
      result.before,
      "At",
    );
  }
  if ("limits" in result) {
    const kept = (change: Solvency): boolean => {
      const lifted = solvencyOf(result.group.ownFunds + change.ownFunds, result.group.scr + change.scr);
      return flattersRatio(result.group, lifted) || gainsNothing(result.group, lifted);
    };
    const names = [
      ...result.restrictions.filter(({ lifted }) => kept(lifted)).map(({ id, field }) => `${id} ${field}`),
      ...(result.restrictions.length !== 1 && kept(result.cost) ? ["all restrictions together"] : []),
    ];
    return names.length > 0
      ? `Lifting ${listed([...new Set(names)], 4)} lowers the ratio but not the surplus: trapped capital flatters today's ratio.`
      : undefined;
  }
  const [after, before] = "met" in result ? [result.group, result.before] : [result.after.group, result.before.group];
  return sentencesFor([["", after, before]]);
}

/** The result with that sentence among its warnings, for those who read JSON or CSV. */
export function withFlatteryWarning<Outcome extends WhatifResult>(result: Outcome): Outcome {
  const message =
    "limits" in result ? undefined : [flatteryIn(result), flatteryUnderStresses(result)].filter(Boolean).join(" ");
  return message ? { ...result, warnings: [...result.warnings, { code: "ratio-up-surplus-down", message }] } : result;
}

import type { Solvency } from "../engine/results.js";
import { solvencyOf } from "../engine/results.js";
import { listed } from "../model/faults.js";
import type { SweepResult, WhatifResult } from "./results.js";
import { difference } from "./results.js";

/** Changes smaller than this share of the figures are rounding. */
const ROUNDING = 1e-9;

/** Whether a change raises the ratio although it lowers the surplus, as trapping capital can. */
export function flattersRatio(after: Solvency, before: Solvency): boolean {
  const { surplus, ratio } = difference(after, before);
  return ratio !== null && ratio > ROUNDING && surplus < -ROUNDING * (Math.abs(before.ownFunds) + Math.abs(before.scr));
}

/** The sentence for such a change. `where` starts it, as in "In case (2)"; without it, there is one change. */
export function flatteryText(where?: string): string {
  return `${where ? `${where}, the` : "The"} ratio rises although the surplus falls, so there is less capital to spare than before.`;
}

/** That sentence for those of several named changes that flatter the ratio; undefined if none does. */
export function flatteryAmong(
  changes: readonly (readonly [name: string, after: Solvency])[],
  before: Solvency,
  preposition: string,
): string | undefined {
  const names = changes.filter(([, after]) => flattersRatio(after, before)).map(([name]) => name);
  return names.length > 0 ? flatteryText(`${preposition} ${listed(names, 4)}`) : undefined;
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
    const kept = (change: Solvency): boolean =>
      flattersRatio(result.group, solvencyOf(result.group.ownFunds + change.ownFunds, result.group.scr + change.scr));
    const names = [
      ...result.restrictions.filter(({ lifted }) => kept(lifted)).map(({ id, field }) => `${id} ${field}`),
      ...(result.restrictions.length !== 1 && kept(result.cost) ? ["all restrictions together"] : []),
    ];
    return names.length > 0 ? flatteryText(`Through ${listed([...new Set(names)], 4)}`) : undefined;
  }
  const [after, before] = "met" in result ? [result.group, result.before] : [result.after.group, result.before.group];
  return flattersRatio(after, before) ? flatteryText() : undefined;
}

/** The result with that sentence among its warnings, for those who read JSON or CSV. */
export function withFlatteryWarning<Outcome extends WhatifResult>(result: Outcome): Outcome {
  const message = "limits" in result ? undefined : flatteryIn(result);
  return message ? { ...result, warnings: [...result.warnings, { code: "ratio-up-surplus-down", message }] } : result;
}

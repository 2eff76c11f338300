import { unitOfChange } from "../../model/changes.js";
import { looksLikeRate } from "../../model/rate-changes.js";
import type { SolveResult, SweepResult } from "../../whatif/results.js";
import { type Format, grid, prose, type Records, type View } from "../view.js";
import { beforeAndAfter, flat, magnitudeOf } from "./change.js";
import { percentage, SOLVENCY_COLUMNS, settingsLine, solvencyCells, titleOf } from "./common.js";

/** How the values of a swept field are shown. */
export function fieldFormat(key: string): Format {
  if (looksLikeRate(key)) return "number";
  const unit = unitOfChange(key);
  return unit === "share" ? "level" : unit === "factor" ? "factor" : "amount";
}

/** The group's figures at each point. */
export function sweepView(result: SweepResult): View {
  const { fields, points, before } = result;
  return {
    title: titleOf(result, "sweep"),
    subtitle: settingsLine(result),
    magnitude: magnitudeOf(points.map(({ group }) => group)),
    parts: [
      grid(
        undefined,
        [...fields.map((key) => [key, fieldFormat(key)] as const), ...SOLVENCY_COLUMNS],
        [
          ...points.map(({ set, group }) => [...fields.map((key) => set[key]), ...solvencyCells(group)]),
          { strong: true, cells: [...fields.map((_, i) => (i === 0 ? "As it stands" : "")), ...solvencyCells(before)] },
        ],
      ),
    ],
  };
}

/** A row for each point. */
export function sweepRecords({ points }: SweepResult): Records {
  return points.map(({ set, group }) => ({ ...set, ...flat(group) }));
}

/** The value that was found, with the figures before and at it. */
export function solveView(result: SolveResult): View {
  const { field, target, met, value, present, range, before, group } = result;
  const text = (x: number): string =>
    unitOfChange(field) === "share" ? percentage(Number(x.toPrecision(6))) : String(Number(x.toPrecision(8)));
  const aim = `${{ ratio: "a ratio", surplus: "a surplus", ownFunds: "own funds", scr: "an SCR" }[target.figure]} of ${target.figure === "ratio" ? percentage(target.value) : target.value}`;
  const reached = group[target.figure];
  const now = `It is now ${present === null ? "none" : text(present)}.`;
  return {
    title: titleOf(result, "solve"),
    subtitle: settingsLine(result),
    magnitude: magnitudeOf([before, group]),
    parts: [
      prose(
        met
          ? `${field} = ${text(value)} gives ${aim}. ${now}`
          : `No value of ${field} from ${text(range[0])} to ${text(range[1])} was found to give ${aim}. ${reached === null ? "No value gives a ratio at all, since the SCR is not above zero." : `The closest is ${text(value)}, which gives ${target.figure === "ratio" ? percentage(reached) : Number(reached.toPrecision(8))}.`} ${now}`,
      ),
      beforeAndAfter(before, group),
    ],
  };
}

/** One row. */
export function solveRecords({ field, value, met, group }: SolveResult): Records {
  return [{ field, value, met, ...flat(group) }];
}

import type { Solvency } from "../../engine/results.js";
import { difference } from "../../whatif/results.js";
import { type Grid, grid, largest, type Records, type Value } from "../view.js";
import { SOLVENCY_COLUMNS, solvencyCells } from "./common.js";

/**
 * A labelled row of `after` less `before`, for `SOLVENCY_COLUMNS`: signed amounts, and the ratio in percentage points.
 */
export function changeCells(label: string, after: Solvency, before: Solvency): Value[] {
  const { ownFunds, scr, surplus, ratio } = difference(after, before);
  return [
    label,
    ...[ownFunds, scr, surplus].map((value): Value => ({ value, format: "change" })),
    { value: ratio, format: "points" },
  ];
}

/** Own funds, SCR, surplus and ratio in three rows: before, after, and the change. */
export function beforeAndAfter(before: Solvency, after: Solvency): Grid {
  return grid(
    undefined,
    [["", "text"], ...SOLVENCY_COLUMNS],
    [
      ["Before", ...solvencyCells(before)],
      ["After", ...solvencyCells(after)],
      { strong: true, cells: changeCells("Change", after, before) },
    ],
  );
}

/** The four figures alone, for a row of CSV, without any id or interval that came with them. */
export const flat = ({ ownFunds, scr, surplus, ratio }: Solvency): Records[number] => ({
  ownFunds,
  scr,
  surplus,
  ratio,
});

/** The largest own funds or SCR among the groups, for a view's `magnitude`. */
export const magnitudeOf = (groups: readonly Solvency[]): number =>
  largest(groups.flatMap(({ ownFunds, scr }) => [ownFunds, scr]));

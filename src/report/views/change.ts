import type { Solvency } from "../../engine/results.js";
import { difference } from "../../whatif/results.js";
import { type Grid, grid, largest, type Records, type Value } from "../view.js";
import { SOLVENCY_COLUMNS, solvencyCells } from "./common.js";

export function changeCells(label: string, after: Solvency, before: Solvency): Value[] {
  const { ownFunds, scr, surplus, ratio } = difference(after, before);
  return [
    label,
    ...[ownFunds, scr, surplus].map((value): Value => ({ value, format: "change" })),
    { value: ratio, format: "points" },
  ];
}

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

export const flat = ({ ownFunds, scr, surplus, ratio }: Solvency): Records[number] => ({
  ownFunds,
  scr,
  surplus,
  ratio,
});

export const magnitudeOf = (groups: readonly Solvency[]): number =>
  largest(groups.flatMap(({ ownFunds, scr }) => [ownFunds, scr]));

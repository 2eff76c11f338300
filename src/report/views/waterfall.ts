import type { Waterfall } from "../../whatif/waterfall.js";
import { type Grid, grid } from "../view.js";

export interface WaterfallStep {
  label: string;
  from: number;
  to: number;
  isLevel: boolean;
}

/**
 * The bars of a waterfall: levels, which start at zero, and the steps between them. The steps for outside owners and
 * for tax are left out where they change nothing.
 */
export function stepsOf({ standalone, atShare, fungible, unrestricted, group }: Waterfall): WaterfallStep[] {
  const level = (label: string, to: number): WaterfallStep => ({ label, from: 0, to, isLevel: true });
  const step = (label: string, from: number, to: number): WaterfallStep => ({ label, from, to, isLevel: false });
  const ifAny = (one: WaterfallStep): WaterfallStep[] =>
    Math.abs(one.to - one.from) > 1e-9 * Math.abs(standalone) ? [one] : [];
  return [
    level("Standalone capital", standalone),
    ...ifAny(step("Outside owners' share", standalone, atShare)),
    step("Diversification", atShare, fungible),
    level("SCR with no rules", fungible),
    ...ifAny(step("Tax and full deficits", fungible, unrestricted)),
    step("Transfer rules and limits", unrestricted, group),
    level("Group SCR", group),
  ];
}

/** The waterfall as a table, with the levels in bold and a step that lowers the capital negative. */
export function waterfallGrid(waterfall: Waterfall): Grid {
  return grid(
    "From standalone capital to the group SCR",
    [
      ["Step", "text"],
      ["Amount", "amount"],
    ],
    stepsOf(waterfall).map(({ label, from, to, isLevel }) => ({ cells: [label, to - from], strong: isLevel })),
  );
}

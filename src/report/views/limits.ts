import type { Basis, Solvency } from "../../engine/results.js";
import { counted } from "../../model/faults.js";
import { RULE_FIELDS } from "../../model/rule-fields.js";
import { totalOf } from "../../numerics/statistics.js";
import { flatteryIn } from "../../whatif/flattery.js";
import type { LimitsResult, RestrictionFigures } from "../../whatif/results.js";
import type { Value } from "../view.js";
import { type Grid, grid, prose, type Records, type View } from "../view.js";
import { changeCells, magnitudeOf } from "./change.js";
import { nodeLabel, prefixed, SOLVENCY_COLUMNS, settingsLine, solvencyCells, titleOf } from "./common.js";

const ROWS = 40;

/** The group as modelled and without restrictions, and the gap. A row for no rule at all follows if that differs. */
export function restrictionsGrid({ group, unrestricted, fungible }: LimitsResult): Grid {
  const hasTax = (["ownFunds", "scr"] as const).some((figure) => fungible[figure] !== unrestricted[figure]);
  return grid(
    undefined,
    [["", "text"], ...SOLVENCY_COLUMNS],
    [
      ["As modelled", ...solvencyCells(group)],
      [hasTax ? "Fully fungible, with tax and deficits as now" : "Fully fungible", ...solvencyCells(unrestricted)],
      { strong: true, cells: changeCells("Cost of all restrictions", unrestricted, group) },
      ...(hasTax ? [["With no rule at all, not even tax", ...solvencyCells(fungible)]] : []),
    ],
  );
}

/** The part of a schedule that a restriction is, such as ", 40 to 60"; nothing for any other. */
export function partText({ part }: RestrictionFigures): string {
  const [from, to] = part ?? [null, null];
  return from === null ? (to === null ? "" : `, below ${to}`) : to === null ? `, above ${from}` : `, ${from} to ${to}`;
}

/** A restriction in a few words, such as "Life maxTransfer" or "Life schedule, 40 to 60". */
export function restrictionLabel(restriction: RestrictionFigures, basis: Pick<Basis, "currency">): string {
  return `${nodeLabel(restriction, basis)} ${restriction.field}${partText(restriction)}`;
}

const isAmountField = ({ field }: RestrictionFigures): boolean => RULE_FIELDS[field].unit === "amount";

/** The rows of a list that is cut: those that would move the surplus most either way, in the order of the list. */
function shownOf({ restrictions }: LimitsResult, most: number): RestrictionFigures[] {
  const size = ({ lifted }: RestrictionFigures): number => Math.abs(lifted.surplus);
  const chosen = new Set(restrictions.toSorted((a, b) => size(b) - size(a)).slice(0, most));
  return restrictions.filter((restriction) => chosen.has(restriction));
}

/** What lifting each restriction alone would change. With the interaction, the rows add up to the cost of all. */
export function limitsGrid(result: LimitsResult, most: number = ROWS): Grid {
  const { restrictions, interaction, cost } = result;
  const shown = shownOf(result, most);
  const cells = ({ ownFunds, scr, surplus, ratio }: Solvency): Value[] => [ownFunds, scr, surplus, ratio];
  const others = restrictions.filter((restriction) => !shown.includes(restriction));
  const ofOthers = (figure: keyof Solvency): number => totalOf(others, ({ lifted }) => lifted[figure] ?? Number.NaN);
  const rest = (["ownFunds", "scr", "surplus", "ratio"] as const).map((figure) =>
    Number.isNaN(ofOthers(figure)) ? null : ofOthers(figure),
  );
  const hasEstimates = restrictions.some(({ isEstimate }) => isEstimate);
  const mark = (isEstimate: boolean): string => (isEstimate ? " ~" : "");
  const notes = [
    "Each row lifts one restriction alone: a limit to none, a share to 100%. One that costs less than nothing shields the owners from a loss. The interaction is what lifting them together adds, as where one limit stands behind another.",
    hasEstimates ? "~ marks a first-order estimate, which may be far off; --set gives the exact figure." : "",
    others.length > 0 ? `--depth all lists all ${restrictions.length}.` : "",
    flatteryIn(result) ?? "",
  ];
  return grid(
    "What lifting each would change",
    [
      ["Limit", "text"],
      ["Value", "amount"],
      ["Own funds", "change"],
      ["SCR", "change"],
      ["Surplus", "change"],
      ["Ratio", "points"],
    ],
    [
      ...shown.map((one): Value[] => [
        restrictionLabel(one, result) + mark(one.isEstimate),
        { value: one.value, format: isAmountField(one) ? "amount" : "percent" },
        ...cells(one.lifted),
      ]),
      ...(others.length > 0
        ? [[counted(others.length, "other") + mark(others.some(({ isEstimate }) => isEstimate)), "", ...rest]]
        : []),
      [`Interaction${mark(hasEstimates)}`, "", ...cells(interaction)],
      { strong: true, cells: ["All together", "", ...cells(cost)] },
    ],
    notes.filter(Boolean).join(" "),
  );
}

/** How often each restriction binds, what it traps, and what a small rise of it is worth. */
export function bindingGrid(result: LimitsResult, most: number = ROWS): Grid {
  const rows = shownOf(result, most).map((one) => [
    restrictionLabel(one, result),
    one.bindingProbability,
    one.bindingInTail,
    one.trappedAtBase,
    one.trappedInTail,
    ...(["ownFunds", "scr", "surplus"] as const).map((figure) =>
      one.perUnit ? one.perUnit[figure] / (isAmountField(one) ? 1 : 100) : "",
    ),
  ]);
  return grid(
    "How each binds",
    [
      ["Limit", "text"],
      ["All", "percent", "Binds in"],
      ["Tail", "percent", "Binds in"],
      ["Base", "amount", "Trapped"],
      ["Tail", "amount", "Trapped"],
      ["Funds", "factor", "One more unit"],
      ["SCR", "factor", "One more unit"],
      ["Surplus", "factor", "One more unit"],
    ],
    rows,
    "Trapped is what lifting it adds to the node's TNAV, in the base case and in the group's present tail. One more unit of a share is a percentage point.",
  );
}

/** The cost of all restrictions, and then of each. */
export function limitsView(result: LimitsResult, showAll = false): View {
  const most = showAll ? Infinity : ROWS;
  return {
    title: titleOf(result, "what the limits cost"),
    subtitle: settingsLine(result),
    magnitude: magnitudeOf([result.group, result.fungible]),
    parts: [
      restrictionsGrid(result),
      ...(result.restrictions.length > 0
        ? [limitsGrid(result, most), bindingGrid(result, most)]
        : [prose("No rule of the model holds capital back.")]),
    ],
  };
}

/** A row for each restriction. */
export function limitsRecords({ restrictions }: LimitsResult): Records {
  return restrictions.map(({ perUnit, lifted, part, isEstimate, ...rest }) => ({
    ...rest,
    ...prefixed("perUnit", perUnit ?? { ownFunds: null, scr: null, surplus: null }),
    ...prefixed("lifted", lifted),
    isEstimate,
    ...prefixed("part", { from: part?.[0] ?? null, to: part?.[1] ?? null }),
  }));
}

import type { LimitsResult } from "../../whatif/results.js";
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

/** The `most` costliest limits: how often each binds, what it traps, and what one more unit of it would bring. */
export function limitsGrid(result: LimitsResult, most: number = ROWS): Grid {
  const { limits } = result;
  const rows = limits
    .slice(0, most)
    .map((limit) => [
      `${nodeLabel(limit, result)} ${limit.field}`,
      limit.value,
      limit.cost,
      limit.bindingProbability,
      limit.bindingInTail,
      limit.trappedAtBase,
      limit.trappedInTail,
      limit.perUnit.ownFunds,
      limit.perUnit.scr,
      limit.perUnit.surplus,
    ]);
  return grid(
    undefined,
    [
      ["Limit", "text"],
      ["Value", "amount"],
      ["Cost", "amount"],
      ["All", "percent", "Binds in"],
      ["Tail", "percent", "Binds in"],
      ["Base", "amount", "Trapped"],
      ["Tail", "amount", "Trapped"],
      ["Funds", "factor", "One more unit"],
      ["SCR", "factor", "One more unit"],
      ["Surplus", "factor", "One more unit"],
    ],
    rows,
    `Trapped is what lifting the limit adds to the node's TNAV; it is negative where the limit shields the owners. Cost is the part of that in the tail which would reach the root: a first-order loss of surplus. Setting the limit to none gives the exact figure.${limits.length > most ? ` These are the ${most} costliest of ${limits.length}: --depth all lists every one.` : ""}`,
  );
}

/** The cost of all restrictions together, and then limit by limit: the 40 costliest, unless `showAll`. */
export function limitsView(result: LimitsResult, showAll = false): View {
  return {
    title: titleOf(result, "what the limits cost"),
    subtitle: settingsLine(result),
    magnitude: magnitudeOf([result.group, result.fungible]),
    parts: [
      restrictionsGrid(result),
      result.limits.length > 0
        ? limitsGrid(result, showAll ? Infinity : ROWS)
        : prose("The model has no maxTransfer, maxSupport, retain or maxTaxRelief."),
    ],
  };
}

/** A row for each limit, the costliest first. */
export function limitsRecords({ limits }: LimitsResult): Records {
  return limits.map(({ perUnit, ...limit }) => ({ ...limit, ...prefixed("perUnit", perUnit) }));
}

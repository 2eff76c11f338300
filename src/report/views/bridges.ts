import type { BridgeLine, SolvencyResult } from "../../solvency/results.js";
import { type Grid, grid, type Value } from "../view.js";

const TERMS = "Bridge terms";

/** What the bridges add up, for a workbook. The last row is what lies outside the entities, at the group's share. */
export function bridgeTerms({ entities, outside }: SolvencyResult): Grid {
  const rows = entities.map(
    ({ id, treatment, share, nav, ownFunds, scr, nonAvailable, minorityDeduction }): Value[] => [
      ...[id, treatment, share, treatment === "full" ? 1 : share],
      ...[nav, ownFunds, scr, nonAvailable, minorityDeduction],
    ],
  );
  return {
    ...grid(
      "what the bridges add up",
      [
        ["Entity", "text"],
        ["Treatment", "text"],
        ["Group's share", "percent"],
        ["Taken in", "percent", "Method 1"],
        ["NAV", "amount"],
        ["Own funds", "amount"],
        ["Solo SCR", "amount"],
        ["Non-available", "amount", "Method 1"],
        ["Minority", "amount", "Method 1"],
      ],
      [...rows, ["(outside)", "", "", "", outside.nav, outside.ownFunds, outside.scr]],
      "These are the run's figures, at 100% and base exchange rates. A step of a bridge that is no formula, such as diversification or a tier limit, is the run's figure too.",
    ),
    name: TERMS,
  };
}

type BridgeName = "method1" | "method2" | "combination" | "reconciledFunds" | "reconciledScr";

/** For each bridge, the steps that follow from `bridgeTerms`, by id. In a sheet, a table's first row is row 3. */
export function stepFormulas({ entities }: SolvencyResult): Record<BridgeName, Record<string, string>> {
  const outsideRow = 3 + entities.length;
  const [treatment, share, taken, nav, funds, scr, nonAvailable, minority] = [..."BCDEFGHI"].map(
    (column) => `'${TERMS}'!${column}3:${column}${outsideRow - 1}`,
  );
  const [outsideNav, outsideFunds, outsideScr] = [..."EFG"].map((column) => `'${TERMS}'!${column}${outsideRow}`);
  const required = (kind: string): string => `SUMPRODUCT((${treatment}="${kind}")*${taken}*${scr})`;
  const opening = { entities: `SUM(${funds})`, outside: outsideNav, subordinated: `${outsideFunds}-${outsideNav}` };
  const deductions = { nonAvailable: `-SUM(${nonAvailable})`, minorities: `-SUM(${minority})` };
  const added = { equity: required("equity"), sectoral: required("sectoral") };
  return {
    method1: {
      ...opening,
      ...deductions,
      ...added,
      othersShare: `SUMPRODUCT((${taken}-1)*${funds})`,
      solo: `${required("full")}+${required("proportional")}+${outsideScr}`,
    },
    method2: { ...opening, othersShare: `SUMPRODUCT((${share}-1)*${funds})` },
    combination: opening,
    reconciledFunds: {
      ...deductions,
      rules: `SUMPRODUCT(${share}*${nav})+${outsideNav}-B3`,
      consolidation: `SUMPRODUCT((${taken}-${share})*${nav})`,
      subordinated: `SUMPRODUCT(${taken}*(${funds}-${nav}))+${opening.subordinated}`,
    },
    reconciledScr: added,
  };
}

/** A bridge as a table. In a workbook its totals are formulas, and so are the steps that `formulas` has. */
export function bridgeGrid(
  title: string,
  lines: readonly BridgeLine[],
  formulas: Record<string, string>,
  note?: string,
): Grid {
  // A total adds the steps since the total before to that total.
  const startOf = (i: number): number =>
    Math.max(
      lines.slice(0, i).findLastIndex(({ total }) => total),
      0,
    );
  return grid(
    undefined,
    [
      [title, "text"],
      ["", "amount"],
    ],
    lines.map(({ id, label, amount, total }, i) => ({
      cells: [total ? `= ${label}` : label, amount],
      strong: total,
      formula: total ? `SUM(B${3 + startOf(i)}:B${2 + i})` : formulas[id],
    })),
    note,
  );
}

import type { Cell } from "write-excel-file/universal";
import type { TailRow } from "../../engine/distribution.js";
import type { RunResult } from "../../engine/results.js";
import { totalOf } from "../../numerics/statistics.js";
import type { View } from "../view.js";
import { check, formula } from "./formulas.js";
import { amountWidth, BOLD, cellOf, heading, numberFormat, text, type Worksheet } from "./sheets.js";

/** Somewhat under a sheet's 1,048,576 rows. */
const MOST_ROWS = 1_000_000;
/** Of a list of scenarios or ranks, which may run to thousands. */
export const PRINTED_ROWS = 120;
export const WEIGHT_FORMAT = "0.00000000";

/** The sentence that a list needs if it does not print whole. */
export function printNote(rows: number): string {
  return rows > PRINTED_ROWS ? ` Only the first ${PRINTED_ROWS} rows print.` : "";
}

/** The group's NAV and the weights in each scenario of the tail, and both SCRs from those. */
export function tailSheet({ nodes, group }: RunResult, rows: readonly TailRow[], view: View): Worksheet {
  const wide = amountWidth(view.magnitude) + 3;
  const sheet = {
    sheet: "Tail",
    columns: [26, 11, 9, wide, wide, wide, wide].map((width) => ({ width })),
    stickyRowsCount: 7,
    printed: { rows: 7 + PRINTED_ROWS },
  };
  if (rows.length > MOST_ROWS)
    return { ...sheet, data: [[text(`The tail has ${rows.length} scenarios, which is more than a sheet holds.`)]] };
  const root = nodes.find(({ id }) => id === group.id) as RunResult["nodes"][number];
  const amount = (value: number): Cell => cellOf(value, "amount", view.magnitude);
  const range = (column: string): string => `${column}8:${column}${7 + rows.length}`;
  const line = (label: string, cell: (column: string, method: "smoothed" | "quantile") => Cell): Cell[] => [
    text(label),
    ...[null, null, null, null, cell("F", "smoothed"), cell("G", "quantile")],
  ];
  return {
    ...sheet,
    data: [
      [text(`${view.title}: the group's tail`, BOLD)],
      [text(`Loss is own funds less NAV. Tied scenarios share their weight equally.${printNote(rows.length)}`)],
      line("SCR as reported", (_, method) => amount(root[method].scr)),
      line("SCR by SUMPRODUCT", (column, method) =>
        formula(`SUMPRODUCT(${range("E")},${range(column)})`, root[method].scr, {
          format: numberFormat("amount", view.magnitude),
        }),
      ),
      line("Sum of weights", (column, method) =>
        formula(
          `SUM(${range(column)})`,
          totalOf(rows, (row) => row[method]),
          { format: numberFormat("factor", 0) },
        ),
      ),
      line("Check", (column) => check(`${column}4`, `${column}3`, view.magnitude)),
      ["Scenario", "Scenarios", "Rank", "Group NAV", "Loss", "Smoothed weight", "Quantile weight"].map((words, i) =>
        heading(words, i > 0 ? "right" : "left"),
      ),
      ...rows.map(({ id, count, rank, nav, smoothed, quantile }): Cell[] => [
        text(id ?? "(tied)"),
        count,
        rank,
        amount(nav),
        amount(group.ownFunds - nav),
        ...[smoothed, quantile].map((value): Cell => ({ type: Number, value, format: WEIGHT_FORMAT })),
      ]),
    ],
  };
}

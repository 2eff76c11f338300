import type { Cell, Row as Cells } from "write-excel-file/universal";
import { type RunResult, solvencyOf } from "../../../engine/results.js";
import type { Scan } from "../../../engine/scan.js";
import { headlineWeights, type Study } from "../../../engine/study.js";
import { counted } from "../../../model/faults.js";
import { endOf } from "../../../numerics/rank-weights.js";
import { tolerance } from "../../../numerics/ranking.js";
import { type Format, largest, type View } from "../../view.js";
import { AGREES, check, columnName, DIFFERS, formula, verdict } from "../formulas.js";
import { amountWidth, BOLD, cellOf, heading, numberFormat, text, type Worksheet } from "../sheets.js";
import { PRINTED_ROWS, printNote, WEIGHT_FORMAT } from "../tail.js";
import { type Case, casesAt } from "./cases.js";
import { parametersOf } from "./parameters.js";
import { BASE_COLUMN, FIRST, Steps } from "./steps.js";
import { CHECK_COLUMN, caseSheets, WORKINGS } from "./workings.js";

/** The size up to which the workbook has formulas. Those of Workings count: its lines times its cases. */
const MOST = { nodes: 1000, formulas: 50_000, scenarios: 2000 };
/** Scenarios beyond those with weight are listed as far as this many formulas, since a change may bring them in. */
const SPARE_FORMULAS = 30_000;
const LEAST_SCENARIOS = 100;
/** The row of Trace that has the own funds. The SCR, surplus and ratio follow. */
const FUNDS_ROW = 3;

const HOW_TO_READ = [
  "Parameters has the model's numbers, and Tail inputs has the scenarios' changes by balance sheet. Workings takes each case through instruments, tax, transfer rules, holdings and currencies. This is the economic view.",
  `Until it is calculated, each formula shows the run's own figure, and each check "${AGREES}". Excel calculates once editing is enabled; in LibreOffice, press Ctrl+Shift+F9. After a parameter is changed, "${DIFFERS}" marks the lines that it moves.`,
];
const WHAT_A_CHANGE_PROVES =
  "After a change, the own funds and the listed scenarios' NAVs are exact. The SCR may be too low, and the surplus and ratio too high, because scenarios that are not listed may then enter the tail. Run groupcap with the change, by --set, for the true figures.";

function traceSheet(view: View, body: Cells[], printedRows?: number): Worksheet {
  const wide = amountWidth(view.magnitude) + 4;
  return {
    sheet: "Trace",
    data: [[text(`${view.title}: from the balance sheets to the SCR`, BOLD)], ...body],
    columns: [32, wide, wide, wide].map((width) => ({ width })),
    stickyRowsCount: 1,
    printed: { rows: printedRows },
  };
}

/** The headline figures by formula, beside the run's. `scrFormula` is absent where the tail is not listed. */
function figureRows(study: Study, run: RunResult, steps: Steps, view: View, scrFormula?: string): Cells[] {
  const { root, nodes } = study.group;
  const { base, scale } = nodes[root];
  const method = study.settings.method === "quantile" ? "quantile" : "smoothed";
  const rounding = tolerance(base.nav, scale);
  const { ownFunds, scr, surplus, ratio } = solvencyOf(base.nav, run.nodes[root][method].scr, rounding);
  const [funds, required] = [`B${FUNDS_ROW}`, `B${FUNDS_ROW + 1}`];
  const ratioFormula = `IF(${required}>${rounding.toExponential(0).toUpperCase()},${funds}/${required},"n/a")`;
  const lines: [label: string, expression: string, value: number | null, format: Format][] = [
    ["Own funds", `${WORKINGS}!${BASE_COLUMN}${steps.navRows[root]}`, ownFunds, "amount"],
  ];
  if (scrFormula)
    lines.push(
      [study.settings.method === "biting" ? "Smoothed SCR" : "SCR", scrFormula, scr, "amount"],
      ["Surplus", `${funds}-${required}`, surplus, "amount"],
      ["Ratio", ratioFormula, ratio, "percent"],
    );
  const checks = `${WORKINGS}!${CHECK_COLUMN}${FIRST.row}:${CHECK_COLUMN}${FIRST.row + steps.rows.length - 1}`;
  return [
    [heading("Figure", "left"), ...["By formula", "As reported", "Check"].map((words) => heading(words))],
    ...lines.map(([label, expression, value, format], i): Cells => {
      const [calculated, reported] = [`B${FUNDS_ROW + i}`, `C${FUNDS_ROW + i}`];
      const size = largest([scale, scr]) * (format === "percent" ? (1 + Math.abs(value ?? 0)) / scr : 1);
      return [
        text(label),
        formula(expression, value ?? "n/a", { ...BOLD, align: "right", format: numberFormat(format, view.magnitude) }),
        cellOf(value, format, view.magnitude),
        value === null ? verdict(`${calculated}=${reported}`) : check(calculated, reported, size),
      ];
    }),
    [text("Every line of Workings"), null, null, verdict(`COUNTIF(${checks},"${DIFFERS}")=0`)],
  ];
}

/** The weighted ranks. Each takes its NAV from Workings by size, so the order follows a change. */
function rankRows(study: Study, steps: Steps, cases: readonly Case[], top: number, view: View): Cells[] {
  const { root } = study.group;
  const { first, weights } = headlineWeights(study);
  const navRow = steps.navRows[root];
  const navs = `${WORKINGS}!$${columnName(FIRST.column + 1)}$${navRow}:$${columnName(FIRST.column + cases.length - 1)}$${navRow}`;
  const style = { format: numberFormat("amount", view.magnitude) };
  return Array.from(weights, (weight, i): Cell[] => {
    const [rank, row] = [first + i + 1, top + i];
    const nav = cases[rank].nav[root];
    return [
      { type: Number, value: rank, align: "left" },
      formula(`SMALL(${navs},A${row})`, nav, style),
      formula(`$B$${FUNDS_ROW}-B${row}`, cases[0].nav[root] - nav, style),
      { type: Number, value: weight, format: WEIGHT_FORMAT },
    ];
  });
}

const paragraphs = (texts: readonly string[]): Cells[] => texts.map((words) => [text(words)]);

function wholeTrace(study: Study, run: RunResult, steps: Steps, cases: readonly Case[], view: View): Worksheet {
  const { scenarios, settings } = study;
  const { length } = headlineWeights(study).weights;
  const listed = cases.length - 1;
  const notes = paragraphs([
    ...HOW_TO_READ,
    listed < scenarios.count
      ? `The worst ${listed} of ${counted(scenarios.count, "scenario")} are listed. ${WHAT_A_CHANGE_PROVES}`
      : "Every scenario is listed, so the SCR is exact after a change too.",
    ...(settings.method === "biting"
      ? ["The run's headline SCR is that of the biting scenario, which is not traced. This is the smoothed SCR."]
      : []),
    `The SCR is the weighted sum of the losses below. The weights belong to ranks, and no parameter changes them.${printNote(length)}`,
  ]);
  // Four figures and a check, a gap, the notes, a gap and the headings come before the first rank.
  const top = FUNDS_ROW + 5 + 1 + notes.length + 2;
  const range = (column: string): string => `${column}${top}:${column}${top + length - 1}`;
  const body = [
    ...figureRows(study, run, steps, view, `SUMPRODUCT(${range("C")},${range("D")})`),
    ...[[], ...notes, []],
    [heading("Rank, from the worst", "left"), ...["Group NAV", "Loss", "Weight"].map((words) => heading(words))],
    ...rankRows(study, steps, cases, top, view),
  ];
  return traceSheet(view, body, top - 1 + PRINTED_ROWS);
}

/**
 * The sheets that work the SCR out again by formula. Where the tail is too large they follow only the base case and
 * the scenario at the quantile, and where the group is too large only a note is left.
 */
export function traceSheets(study: Study, scanned: Scan, run: RunResult, view: View): Worksheet[] {
  const { group, scenarios, estimators } = study;
  const instead = "Tail rebuilds the SCR from the group's NAVs, and groupcap explain follows any one scenario.";
  const none = (why: string): Worksheet[] => [traceSheet(view, paragraphs([`${why} ${instead}`]))];
  if (group.nodes.length > MOST.nodes)
    return none(
      `Formulas are given for up to ${counted(MOST.nodes, "node")}, and this group has ${counted(group.nodes.length, "node")}.`,
    );
  const { sheet: parameters, addresses } = parametersOf(group.model, view);
  const steps = new Steps(group, addresses);
  const lines = steps.rows.filter((row) => typeof row !== "string").length;
  const scenariosWithin = (formulas: number): number => Math.min(Math.floor(formulas / lines) - 1, MOST.scenarios);
  const needed = endOf(headlineWeights(study));
  if (needed <= scenariosWithin(MOST.formulas)) {
    const wanted = Math.min(Math.max(2 * needed, LEAST_SCENARIOS), scenariosWithin(SPARE_FORMULAS), scenarios.count);
    const cases = casesAt(study, scanned, 1, Math.max(needed, wanted));
    return [wholeTrace(study, run, steps, cases, view), parameters, ...caseSheets(steps, cases, view)];
  }
  const why = `The SCR needs ${counted(needed, "scenario")} of ${counted(lines, "line")} each, and a workbook is given at most ${counted(MOST.formulas, "formula")} and ${counted(MOST.scenarios, "scenario")}.`;
  if (scenariosWithin(MOST.formulas) < 1) return none(why);
  const { rank } = estimators.tail;
  const notes = [
    `${why} So the formulas follow only the base case and the scenario at rank ${rank}, and stop short of the SCR. After a change, another scenario may take that rank. ${instead}`,
    ...HOW_TO_READ,
  ];
  return [
    traceSheet(view, [...figureRows(study, run, steps, view), [], ...paragraphs(notes)]),
    parameters,
    ...caseSheets(steps, casesAt(study, scanned, rank, rank), view),
  ];
}

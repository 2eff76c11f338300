import type { Cell, Row as Cells } from "write-excel-file/universal";
import { widthOf } from "../../terminal-text.js";
import { largest, type View } from "../../view.js";
import { check, columnName, series } from "../formulas.js";
import { amountWidth, BOLD, heading, numberFormat, text, type Worksheet } from "../sheets.js";
import type { Case } from "./cases.js";
import { RATE_FORMAT } from "./parameter-sheet.js";
import { BASE_COLUMN, FIRST, type Line, type Steps, TAIL_INPUTS } from "./steps.js";

export const WORKINGS = "Workings";
export const CHECK_COLUMN = columnName(FIRST.column - 1);
const ENGINE = "Engine values";
const PRINTED_SCENARIOS = 6;
/** In characters. A longer label is wrapped. */
const WIDEST_LABEL = 42;

function labelsOf({ subject, label, currency, isTotal }: Line): Cell[] {
  const style = { ...(isTotal && BOLD), wrap: true };
  return [text(subject, style), text(label, style), currency ? text(currency) : null];
}

/**
 * The inputs, the formulas, and the engine's figures against which those are checked. A case has the same column in
 * all three sheets.
 */
export function caseSheets({ inputs, rows }: Steps, cases: readonly Case[], view: View): Worksheet[] {
  const letters = cases.map((_, i) => columnName(FIRST.column + i));
  const amount = numberFormat("amount", view.magnitude);
  const formatOf = ({ scale }: Line): string | undefined => (scale === undefined ? RATE_FORMAT : amount);
  const figures = (line: Line, some: readonly Case[]): Cell => series(some.map(line.value), { format: formatOf(line) });
  const subjects = largest(rows.map((row) => (typeof row === "string" ? 0 : widthOf(row.subject))));
  const widths = [Math.min(Math.max(subjects, 10) + 3, WIDEST_LABEL), WIDEST_LABEL, 10, 14];
  const sheetOf = (sheet: string, note: string, fourth: string, body: Cells[]): Worksheet => ({
    sheet,
    data: [
      [text(`${view.title}: ${sheet.toLowerCase()}`, BOLD)],
      [text(note)],
      [null, text("Rank in the run, above the scenario's id"), null, null, ...cases.map(({ rank }) => rank)],
      [
        ...["Of", "Line", "Currency"].map((words) => heading(words, "left")),
        ...[fourth, ...cases.map(({ name }) => name)].map((words) => heading(words)),
      ],
      ...body,
    ],
    columns: [...widths, ...cases.map(() => amountWidth(view.magnitude))].map((width) => ({ width })),
    stickyRowsCount: FIRST.row - 1,
    stickyColumnsCount: 2,
    printed: { columns: FIRST.column + 1 + PRINTED_SCENARIOS },
  });
  const cut = cases.length > 1 + PRINTED_SCENARIOS ? ` Only the first ${PRINTED_SCENARIOS} scenarios print.` : "";
  const workings = rows.map((step, i): Cells => {
    if (typeof step === "string") return [text(step, { ...BOLD, textColor: "#1F4E79" })];
    const range = `${BASE_COLUMN}${FIRST.row + i}:${letters.at(-1)}${FIRST.row + i}`;
    const values = cases.map(step.value);
    const style = { format: formatOf(step), ...(step.isTotal && { ...BOLD, topBorderStyle: "thin" }) };
    return [
      ...labelsOf(step),
      check(range, `'${ENGINE}'!${range}`, largest(values) + (step.scale ?? 0)),
      series(values, style, letters.map(step.formula)),
    ];
  });
  const given = inputs.map(
    (line): Cells => [
      ...labelsOf(line),
      text(line.source, { align: "right", wrap: true }),
      null,
      figures(line, cases.slice(1)),
    ],
  );
  const reported = rows.map((step) =>
    typeof step === "string" ? [] : [...labelsOf(step), null, figures(step, cases)],
  );
  return [
    sheetOf(
      TAIL_INPUTS,
      `A column is a scenario. A change is from the base NAV, before instruments.${cut}`,
      "Source",
      given,
    ),
    sheetOf(
      WORKINGS,
      `Read down a column, from the balance sheets to the group. Every figure is a formula.${cut}`,
      "Check",
      workings,
    ),
    {
      ...sheetOf(
        ENGINE,
        "The run's own figure for each cell of Workings, for the checks. They do not print.",
        "",
        reported,
      ),
      printed: { rows: 2, columns: FIRST.column + 1 },
    },
  ];
}

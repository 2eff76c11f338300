import writeExcelFile, { type Cell } from "write-excel-file/universal";
import type { TailRow } from "../../engine/distribution.js";
import type { RunResult } from "../../engine/results.js";
import type { Warning } from "../../model/faults.js";
import { SECTIONS } from "../page/sections.js";
import type { SectionName, SectionResults, WithheldSection } from "../report.js";
import { answered, type Provenance, type RunReport, SECTION_NAMES, warningsIn } from "../report.js";
import { withChangesListed } from "../subject.js";
import type { Grid } from "../view.js";
import { type Format, grid, type Value, type View } from "../view.js";
import { provenanceGrids } from "../views/provenance.js";
import { runRecords, runView } from "../views/run.js";
import {
  BOLD,
  cellOf,
  gridSheet,
  HEADER,
  numberFormat,
  summaryRows,
  text,
  viewSheets,
  type Worksheet,
  withValidNames,
} from "./sheets.js";

/** Somewhat under a sheet's 1,048,576 rows. */
const MOST_ROWS = 1_000_000;

function tailSheet({ nodes, group }: RunResult, rows: readonly TailRow[], view: View): Worksheet {
  const sheet = {
    sheet: "Tail",
    columns: [26, 12, 12, 16, 16, 20, 20].map((width) => ({ width })),
    stickyRowsCount: 7,
  };
  if (rows.length > MOST_ROWS)
    return { ...sheet, data: [[text(`The tail has ${rows.length} scenarios, which is more than a sheet holds.`)]] };
  const root = nodes.find(({ id }) => id === group.id) as RunResult["nodes"][number];
  const amount = (value: number): Cell => cellOf(value, "amount", view.magnitude);
  const range = (column: string): string => `${column}8:${column}${7 + rows.length}`;
  const formula = (value: string, format: Format): Cell => ({
    type: "Formula",
    value,
    format: numberFormat(format, view.magnitude),
  });
  const line = (label: string, cells: Cell[]): Cell[] => [text(label), null, null, null, null, ...cells];
  return {
    ...sheet,
    data: [
      [text(`${view.title}: the group's tail`, BOLD)],
      [text("Loss is own funds less NAV. Tied scenarios share their weight equally.")],
      line("SCR as reported", [amount(root.smoothed.scr), amount(root.quantile.scr)]),
      line(
        "SCR by SUMPRODUCT",
        ["F", "G"].map((column) => formula(`SUMPRODUCT(${range("E")},${range(column)})`, "amount")),
      ),
      line(
        "Sum of weights",
        ["F", "G"].map((column) => formula(`SUM(${range(column)})`, "factor")),
      ),
      [],
      ["Scenario", "Scenarios", "Rank", "Group NAV", "Loss", "Smoothed weight", "Quantile weight"].map((heading, i) =>
        text(heading, { ...HEADER, align: i > 0 ? "right" : "left" }),
      ),
      ...rows.map(({ id, count, rank, nav, smoothed, quantile }): Cell[] => [
        text(id ?? "(tied)"),
        count,
        rank,
        amount(nav),
        amount(group.ownFunds - nav),
        ...[smoothed, quantile].map((value): Cell => ({ type: Number, value, format: "0.00000000" })),
      ]),
    ],
  };
}

function nodeSheet(run: RunResult, view: View): Worksheet {
  const records = runRecords(run);
  const fields = Object.keys(records[0]);
  const isText = (field: string): boolean => ["id", "name", "parent", "currency", "binding"].includes(field);
  const rows = records.map((record) => fields.map((field) => (record[field] ?? (isText(field) ? "" : null)) as Value));
  return {
    ...gridSheet(
      "Nodes",
      grid(
        "every figure of every node",
        fields.map((field) => [field, isText(field) ? "text" : "amount"] as const),
        rows,
      ),
      view,
    ),
    stickyColumnsCount: 1,
  };
}

async function book(
  views: readonly View[],
  sheets: readonly Worksheet[],
  warnings: readonly Warning[],
  provenance: Provenance,
): Promise<Uint8Array> {
  const notes =
    warnings.length > 0 ? [[text("Warnings", BOLD)], ...warnings.map(({ message }) => [text(message)])] : [];
  const summary: Worksheet = {
    sheet: "Summary",
    data: [...views.flatMap(summaryRows), ...notes],
    columns: [{ width: 34 }, { width: 18 }],
    stickyRowsCount: 1,
  };
  const audit = provenanceGrids(provenance).map((one) =>
    gridSheet(one.title ?? "", one, { title: "To repeat this result", magnitude: 0 }),
  );
  const file = await writeExcelFile(withValidNames([summary, ...sheets, ...audit])).toBlob();
  return new Uint8Array(await file.arrayBuffer());
}

/** The workbook of any other command. */
export function viewWorkbook(view: View, warnings: readonly Warning[], provenance: Provenance): Promise<Uint8Array> {
  return book([view], viewSheets("Result", view), warnings, provenance);
}

/** A section's tables and its view, if the report has that section. */
function sectionParts<Name extends SectionName>(
  name: Name,
  found: SectionResults[Name] | WithheldSection | undefined,
): { tab: string; grids: [string, Grid][]; view?: View } {
  const { tab, grids, view } = SECTIONS[name];
  const result = answered(found);
  return { tab, grids: Object.entries((result && grids?.(result)) ?? {}), view: result && view?.(result) };
}

/** The workbook of a run, with its tail and every section of its report. */
export function runWorkbook(report: RunReport, tail: readonly TailRow[], provenance: Provenance): Promise<Uint8Array> {
  const { run } = report;
  const main = withChangesListed(runView(run, Infinity), provenance.changes);
  const sections = SECTION_NAMES.map((name) => sectionParts(name, report[name]));
  const [tree, ...others] = viewSheets("Tree", main);
  const sheets = [
    tree,
    nodeSheet(run, main),
    tailSheet(run, tail, main),
    ...sections.flatMap(({ grids }) => grids.map(([name, one]) => gridSheet(name, one, main))),
    ...others,
    ...sections.flatMap(({ tab, view }) => (view ? viewSheets(tab, view) : [])),
  ];
  return book([main, ...sections.flatMap(({ view }) => view ?? [])], sheets, warningsIn(report), provenance);
}

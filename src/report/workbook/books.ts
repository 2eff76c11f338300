import { tailRows } from "../../engine/distribution.js";
import type { RunResult } from "../../engine/results.js";
import type { Scan } from "../../engine/scan.js";
import type { Study } from "../../engine/study.js";
import type { Warning } from "../../model/faults.js";
import { SECTIONS } from "../page/sections.js";
import type { SectionName, SectionResults, WithheldSection } from "../report.js";
import { answered, type Provenance, type RunReport, SECTION_NAMES, warningsIn } from "../report.js";
import { whatIfTitle, withChangesListed } from "../subject.js";
import type { Grid } from "../view.js";
import { grid, type Value, type View } from "../view.js";
import { provenanceGrids } from "../views/provenance.js";
import { runRecords, runView } from "../views/run.js";
import { workbookFile } from "./file.js";
import { amountWidth, BOLD, gridSheet, summaryRows, text, viewSheets, type Worksheet } from "./sheets.js";
import { tailSheet } from "./tail.js";
import { traceSheets } from "./trace/trace.js";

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

function book(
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
    columns: [{ width: 70 }, { width: amountWidth(views[0].magnitude) + 5 }],
    stickyRowsCount: 1,
  };
  const audit = provenanceGrids(provenance).map((one) =>
    gridSheet(one.title ?? "", one, { title: "To repeat this result", magnitude: 0 }),
  );
  return workbookFile([summary, ...sheets, ...audit], views[0].title);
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

/** The workbook of a run, with its tail, the formulas up to its SCR, and every section of its report. */
export function runWorkbook(
  report: RunReport,
  study: Study,
  scanned: Scan,
  provenance: Provenance,
): Promise<Uint8Array> {
  const { run } = report;
  const main = withChangesListed(runView(run, Infinity), provenance.changes);
  const isWhatIf = (provenance.changes?.length ?? 0) > 0;
  const sections = SECTION_NAMES.map((name) => sectionParts(name, report[name])).map(({ view, ...rest }) => ({
    ...rest,
    view: view && isWhatIf ? { ...view, title: whatIfTitle(view.title) } : view,
  }));
  const [tree, ...others] = viewSheets("Tree", main);
  const sheets = [
    tree,
    nodeSheet(run, main),
    tailSheet(run, tailRows(study, scanned), main),
    ...traceSheets(study, scanned, run, main),
    ...sections.flatMap(({ grids }) => grids.map(([name, one]) => gridSheet(name, one, main))),
    ...others,
    ...sections.flatMap(({ tab, view }) => (view ? viewSheets(tab, view) : [])),
  ];
  return book([main, ...sections.flatMap(({ view }) => view ?? [])], sheets, warningsIn(report), provenance);
}

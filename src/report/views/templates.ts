import { keysOf } from "../../model/fields.js";
import type { SolvencyResult, TemplateCell } from "../../solvency/results.js";
import { LAYOUTS, type Layout, RATIO_ROWS, type TemplateName, TOTAL_ROW } from "../../solvency/templates/layout.js";
import { csvText } from "../csv.js";
import type { Provenance } from "../report.js";
import { type Grid, grid, type Row, type Value } from "../view.js";
import { provenanceColumns } from "./provenance.js";

function rowsOf({ rows, columns }: Layout, cells: readonly TemplateCell[]): Row[] {
  const valuesOf = (own: readonly TemplateCell[]): Value[] =>
    Object.keys(columns).map((code) => {
      const { row = "", value = "" } = own.find(({ column }) => column === code) ?? {};
      return rows && RATIO_ROWS.includes(row) ? { value: value as number, format: "percent" } : value;
    });
  if (rows)
    return Object.entries(rows).map(([code, label]) => ({
      cells: [code, label, ...valuesOf(cells.filter(({ row }) => row === code))],
    }));
  return [...new Set(cells.map(({ undertaking }) => undertaking))].map((id) => ({
    cells: [id ?? TOTAL_ROW, ...valuesOf(cells.filter(({ undertaking }) => undertaking === id))],
    strong: id === null,
  }));
}

function templateGrid(name: TemplateName, { templates, templateVersion, rules }: SolvencyResult): Grid {
  const layout: Layout = LAYOUTS[name];
  const cells = templates.filter(({ template }) => template === name);
  const isText = (code: string): boolean => cells.some((one) => one.column === code && typeof one.value === "string");
  return {
    ...grid(
      `${name}, ${layout.title.toLowerCase()}`,
      [
        ["Row", "text"],
        ...(layout.rows ? [["Item", "text"] as const] : []),
        ...Object.entries(layout.columns).map(
          ([code, label]) => [label, isText(code) ? "text" : "amount", code] as const,
        ),
      ],
      rowsOf(layout, cells),
      `Under the rules of ${rules}. ${templateVersion} What is empty or not shown is not known.`,
    ),
    name,
  };
}

/** Each template as a table under its row and column codes. */
export function templateGrids(result: SolvencyResult): Grid[] {
  return keysOf(LAYOUTS).map((name) => templateGrid(name, result));
}

/** A line for each cell that is known. */
export function templatesCsv({ templates, templateVersion, rules }: SolvencyResult, provenance: Provenance): string {
  const stamp = { rules, templateVersion, ...provenanceColumns(provenance) };
  return csvText(
    templates.map(({ template, row, column, value, undertaking }) => {
      const { rows, columns }: Layout = LAYOUTS[template];
      const label = rows ? `${rows[row]}: ${columns[column]}` : columns[column];
      return { template, row, column, value, undertaking, label, ...stamp };
    }),
  );
}

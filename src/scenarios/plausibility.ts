import { type Diagnostics, listed, shown } from "../model/faults.js";
import type { Model, ModelNode } from "../model/model.js";
import { deviation, mean, total } from "../numerics/statistics.js";
import { type Column, type Scenarios, scenarioId, wholeColumn } from "./scenarios.js";

interface Valued {
  node: ModelNode;
  nav: number;
  column: Column;
}

const SUMMARY_IDS = [
  "base",
  "Base",
  "BASE",
  "baseline",
  "Baseline",
  "Base case",
  "Base Case",
  "BaseCase",
  "Best estimate",
  "Best Estimate",
  "BE",
  "t0",
  "T0",
  "Opening",
  "Central",
  "total",
  "Total",
  "TOTAL",
  "Grand Total",
  "Sum",
  "SUM",
  "Summe",
  "Gesamt",
  "mean",
  "Mean",
  "Average",
  "average",
];

const digits = (x: number): number => Number(x.toPrecision(4));

function slice(column: Column, start: number, length: number): Float64Array {
  const values = new Float64Array(length);
  column.read(start, length, values);
  return values;
}

/** Far means beyond half the base value and beyond one standard deviation. */
function isFar(values: Float64Array, nav: number, { values: kind }: Model): boolean {
  const gap = Math.abs(mean(values) - (kind === "nav" ? nav : 0));
  if (gap <= Math.abs(nav) / 2 || (kind !== "nav" && nav === 0)) return false;
  return gap > deviation(values);
}

function warnOfFarMeans(model: Model, count: number, valued: readonly Valued[], diagnostics: Diagnostics): void {
  const size = Math.min(count, 64);
  const far: string[] = [];
  for (const { node, nav, column } of valued) {
    // A sample clears most columns cheaply; a suspect is judged on all its values.
    if (far.length > 3 || !isFar(slice(column, Math.floor((count - size) / 2), size), nav, model)) continue;
    const values = wholeColumn(column, count);
    if (isFar(values, nav, model)) far.push(`${node.id} (mean ${digits(mean(values))}, nav ${digits(nav)})`);
  }
  if (far.length === 0) return;
  const meaning =
    model.values === "nav"
      ? "levels of NAV; if they are changes or losses, set scenarios.values to change or loss"
      : `${model.values === "loss" ? "losses" : "changes"}; if they are levels, set scenarios.values to nav`;
  diagnostics.warn(
    "far-from-base",
    `The scenarios lie far from the base value for ${listed(far.slice(0, 3))}${far.length > 3 ? " and more" : ""}. They are read as ${meaning}. Check the unit too.`,
  );
}

function isBaseRow(model: Model, valued: readonly Valued[], row: number): boolean {
  return valued.every(({ nav, column }) => slice(column, row, 1)[0] === (model.values === "nav" ? nav : 0));
}

function isSummaryRow(count: number, valued: readonly Valued[], row: number): boolean {
  return valued.slice(0, 4).every(({ column }) => {
    const values = wholeColumn(column, count);
    const own = values[row];
    const others = total(values) - own;
    return (
      own !== 0 &&
      (Math.abs(others - own) <= 1e-4 * Math.abs(own) || Math.abs(others / (count - 1) - own) <= 1e-9 * Math.abs(own))
    );
  });
}

function warnOfOddRows(model: Model, scenarios: Scenarios, valued: readonly Valued[], diagnostics: Diagnostics): void {
  const { count, ids } = scenarios;
  const odd = new Set(SUMMARY_IDS.flatMap((id) => ids?.rowOf(id) ?? []));
  if (count >= 50 && valued.length > 0) {
    // A scenario without loss is ordinary in loss data, unless it stands alone at the top.
    if (
      isBaseRow(model, valued, 0) &&
      (model.values === "nav" || ![1, 2, 3, 4, 5, 6, 7, 8].some((row) => isBaseRow(model, valued.slice(0, 1), row)))
    )
      odd.add(0);
    if (model.values === "nav" && isBaseRow(model, valued, count - 1)) odd.add(count - 1);
    // Summing a column is only worth it at the sizes that a spreadsheet, where such rows come from, can hold.
    if (count <= 2 ** 20 && valued[0].column.checked)
      for (const row of [0, count - 1]) if (isSummaryRow(count, valued, row)) odd.add(row);
  }
  for (const row of odd) {
    const name = shown(scenarioId(scenarios, row));
    diagnostics.warn(
      "not-a-scenario",
      `Scenario ${name} looks like a base, total or average row, but is counted as a scenario. If it holds the base values, set scenarios.baseRow to ${name}; if it is a summary, remove it.`,
    );
  }
}

/** Warns of data that is valid, but probably not what the model takes it for. */
export function warnOfImplausibleData(model: Model, scenarios: Scenarios, diagnostics: Diagnostics): void {
  const valued = model.nodes.flatMap((node) => {
    const column = scenarios.columns[node.sheet?.input ?? -1];
    return column && node.sheet ? [{ node, nav: node.sheet.nav, column }] : [];
  });
  if (scenarios.count >= 10) warnOfFarMeans(model, scenarios.count, valued, diagnostics);
  warnOfOddRows(model, scenarios, valued, diagnostics);
}

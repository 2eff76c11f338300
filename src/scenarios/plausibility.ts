import { type Diagnostics, listed, shown } from "../model/faults.js";
import type { Model, ModelNode, Values } from "../model/model.js";
import { valuesOf } from "../model/model.js";
import { deviation, mean, total } from "../numerics/statistics.js";
import { type Column, type Scenarios, scenarioId, wholeColumn } from "./scenarios.js";

interface Valued {
  node: ModelNode;
  nav: number;
  column: Column;
  kind: Values;
}

const digits = (x: number): number => Number(x.toPrecision(4));

function slice(column: Column, start: number, length: number): Float64Array {
  const values = new Float64Array(length);
  column.read(start, length, values);
  return values;
}

/** Far means beyond half the base value and beyond one standard deviation. */
function isFar(values: Float64Array, nav: number, kind: Values): boolean {
  const gap = Math.abs(mean(values) - (kind === "nav" ? nav : 0));
  if (gap <= Math.abs(nav) / 2 || (kind !== "nav" && nav === 0)) return false;
  return gap > deviation(values);
}

function warnOfFarMeans(count: number, valued: readonly Valued[], diagnostics: Diagnostics): void {
  const size = Math.min(count, 64);
  const far: string[] = [];
  let read: Values | undefined;
  for (const { node, nav, column, kind } of valued) {
    // A sample clears most columns cheaply; a suspect is judged on all its values.
    if (far.length > 3 || !isFar(slice(column, Math.floor((count - size) / 2), size), nav, kind)) continue;
    const values = wholeColumn(column, count);
    if (!isFar(values, nav, kind) || (read ?? kind) !== kind) continue;
    read = kind;
    far.push(`${node.id} (mean ${digits(mean(values))}, nav ${digits(nav)})`);
  }
  if (far.length === 0) return;
  const meaning =
    read === "nav"
      ? "levels of NAV; if they are changes or losses, set scenarios.values to change or loss"
      : `${read === "loss" ? "losses" : "changes"}; if they are levels, set scenarios.values to nav`;
  diagnostics.warn(
    "far-from-base",
    `The scenarios lie far from the base value for ${listed(far.slice(0, 3))}${far.length > 3 ? " and more" : ""}. They are read as ${meaning}. Check the unit too.`,
  );
}

function isBaseRow(valued: readonly Valued[], row: number): boolean {
  return valued.every(({ nav, column, kind }) => slice(column, row, 1)[0] === (kind === "nav" ? nav : 0));
}

/** A block of statistics without labels is no longer than this. */
const MOST_SUMMARY_ROWS = 12;

/** Whether a value is the count, sum, mean or deviation of the others, as far as rounding shows, or just their least or greatest. */
function statisticsOf(others: Float64Array): (value: number, hasPeers: boolean) => boolean {
  const [sum, spread, { length }] = [total(others), deviation(others), others];
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < length; i++) {
    least = Math.min(least, others[i]);
    most = Math.max(most, others[i]);
  }
  const isClose = (value: number, statistic: number, within: number): boolean =>
    Math.abs(value - statistic) <= within * Math.abs(value);
  return (value, hasPeers) =>
    value !== 0 &&
    spread > 0 &&
    (isClose(value, sum, 1e-4) ||
      (hasPeers && value === length) ||
      [sum / length, spread, spread * Math.sqrt(1 - 1 / length)].some((statistic) =>
        isClose(value, statistic, hasPeers ? 1e-5 : 1e-9),
      ) ||
      (hasPeers && [least, most].some((end) => value === end && others.indexOf(end) === others.lastIndexOf(end))));
}

/** The first row, and the last few, where each of several columns holds a statistic of the rest. */
function summaryRows(count: number, valued: readonly Valued[]): number[] {
  const columns = valued.slice(0, 4).map(({ column }) => wholeColumn(column, count));
  const hasPeers = columns.length > 1;
  const isSummary = (row: number, from: number, to: number): boolean =>
    columns.every((values) => statisticsOf(values.subarray(from, to))(values[row], hasPeers));
  // Each pass over a column is dear in a long table, where a block of statistics weighs least.
  const deepest = count > 100_000 ? 1 : MOST_SUMMARY_ROWS;
  const below = Array.from({ length: deepest }, (_, i) => count - deepest + i).find((row) => isSummary(row, 0, row));
  return [...(isSummary(0, 1, count) ? [0] : []), ...(below === undefined ? [] : [below])];
}

/** Rows that have no label to give them away. */
function warnOfOddRows(scenarios: Scenarios, valued: readonly Valued[], diagnostics: Diagnostics): void {
  const { count } = scenarios;
  if (count < 50 || valued.length === 0) return;
  const areLevels = valued.some(({ kind }) => kind === "nav");
  // Going through a column is only worth it at the sizes that a spreadsheet, where such rows come from, can hold.
  const odd = new Set(count <= 2 ** 20 && valued[0].column.checked ? summaryRows(count, valued) : []);
  // A scenario without loss is ordinary in loss data, unless it stands alone at the top.
  if (
    isBaseRow(valued, 0) &&
    (areLevels || ![1, 2, 3, 4, 5, 6, 7, 8].some((row) => isBaseRow(valued.slice(0, 1), row)))
  )
    odd.add(0);
  if (areLevels && isBaseRow(valued, count - 1)) odd.add(count - 1);
  for (const row of odd) {
    const name = shown(scenarioId(scenarios, row));
    diagnostics.warn(
      "not-a-scenario",
      `Scenario ${name} looks like a base row or a statistic of the others, but is counted as a scenario. If it holds the base values, set scenarios.baseRow to ${name}; if it is a summary, remove it and any that follow.`,
    );
  }
}

/** Warns of data that is valid, but probably not what the model takes it for. */
export function warnOfImplausibleData(model: Model, scenarios: Scenarios, diagnostics: Diagnostics): void {
  const valued = model.nodes.flatMap((node) => {
    const column = scenarios.columns[node.sheet?.input ?? -1];
    return column && node.sheet ? [{ node, nav: node.sheet.nav, column, kind: valuesOf(model, node.sheet) }] : [];
  });
  if (scenarios.count >= 10) warnOfFarMeans(scenarios.count, valued, diagnostics);
  warnOfOddRows(scenarios, valued, diagnostics);
}

import { listed, refuse } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { mean } from "../../numerics/statistics.js";
import { wholeColumn } from "../../scenarios/scenarios.js";
import { ColumnStore, columnOf, type StoredColumn } from "../column-store.js";
import type { InputFiles } from "../input-files.js";
import { numericColumns } from "../table/kinds.js";
import { looksNumeric } from "../table/number-style.js";
import { Headings, isIndexName } from "../table/records.js";
import { type Table, textOf } from "../table/table.js";
import { WEIGHT_NAMES } from "../table/usual-names.js";
import { idColumn } from "./file-columns.js";
import { longColumns } from "./long.js";
import { readFile } from "./read-file.js";

/** What a scenario table shows of the model that would fit it. */
export interface Survey {
  layout: ScenarioFile["layout"];
  count: number;
  baseRow?: string;
  leaves: { id: string; mean: number }[];
}

const BASE_IDS = ["Base", "base", "BASE", "Baseline", "baseline"];
const TOTAL_NAMES = /^((grand|sub|group)[\s_.-]?)?(total|sum|summe|gesamt|totaal|totale)\b|[\s_.]total$/i;
const OTHER_NAMES = /^(date|year|time|period|month|quarter|seed|rank)$/i;

async function namesIn(table: Table, column: number): Promise<string[]> {
  const names = new Set<string>();
  for await (const { cells } of table.batches({ numbers: [], cells: [column] }))
    for (const cell of cells[0]) if (names.size <= 20_000) names.add(textOf(cell));
  return [...names].filter(Boolean);
}

async function candidates(table: Table): Promise<{ layout: Survey["layout"]; names: string[] }> {
  const { columns } = table;
  const numeric = await numericColumns(table);
  const { id, node, value } = longColumns(table, {});
  if (id !== undefined && node !== undefined && value !== undefined && !numeric[node])
    return { layout: "long", names: await namesIn(table, node) };
  const numbered = columns.length > 20 && columns.slice(1).every((name) => /\d$/.test(name));
  if (
    !numeric[0] &&
    ((numbered && (await table.sample()).length < Math.min(columns.length, 100)) ||
      (columns.length > 2 && columns.slice(1).every(looksNumeric)))
  )
    return { layout: "across", names: await namesIn(table, 0) };
  const ids = idColumn(new Headings(table.label, columns), {}, () => false);
  return { layout: undefined, names: columns.filter((name, i) => numeric[i] && i !== ids && !isIndexName(name)) };
}

/** Columns that are the sum of all the others, or of a run of their neighbours, to within rounding. */
function totalsAmong(samples: readonly Float64Array[]): Set<number> {
  const totals = new Set<number>();
  const sumsUp = (column: number, step: 1 | -1): boolean => {
    const target = samples[column];
    const size = Math.max(...target.map(Math.abs)) - Math.min(...target.map(Math.abs));
    const left = target.slice();
    for (let other = column + step, parts = 0; size > 0 && samples[other] && parts < 500; other += step) {
      if (totals.has(other) || samples[other].every((x) => x === 0)) continue;
      for (let row = 0; row < left.length; row++) left[row] -= samples[other][row];
      if (++parts > 1 && left.every((rest) => Math.abs(rest) <= 2e-3 * size)) return true;
    }
    return false;
  };
  for (let column = 0; column < samples.length; column++) if (sumsUp(column, -1)) totals.add(column);
  for (let column = samples.length - 1; column >= 0; column--) if (sumsUp(column, 1)) totals.add(column);
  return totals;
}

/** Reads a table without a model, to find its layout and the columns that could be leaves. */
export async function surveyScenarios(table: Table, inputFiles: InputFiles): Promise<Survey> {
  const { layout, names } = await candidates(table);
  const kept = names.filter(
    (name) => names.length === 1 || ![TOTAL_NAMES, OTHER_NAMES, WEIGHT_NAMES].some((pattern) => pattern.test(name)),
  );
  if (kept.length === 0)
    refuse(
      table.label,
      `no column holds numbers that could be a node's values. The columns are ${listed(table.columns)}.`,
    );
  const { count, ids, columns } = await readFile({
    table,
    settings: { file: table.label, layout: layout ?? "wide", keep: BASE_IDS },
    wanted: kept,
    store: new ColumnStore(inputFiles),
    diagnostics: inputFiles.diagnostics,
  });
  const column = (position: number): ReturnType<typeof columnOf> => columnOf(columns.get(position) as StoredColumn);
  const samples = kept.map((_, position) => wholeColumn(column(position), Math.min(count, 40)));
  const totals = count >= 4 ? totalsAmong(samples) : new Set<number>();
  const isCounter = (values: Float64Array): boolean =>
    values.length >= 10 && kept.length > 1 && values.every((x, row) => x === values[0] + row);
  const leaves = kept.flatMap((id, position) =>
    totals.has(position) || isCounter(samples[position])
      ? []
      : [{ id, mean: mean(wholeColumn(column(position), count)) }],
  );
  const leftOut = names.filter((name) => !leaves.some(({ id }) => id === name));
  if (leftOut.length > 0)
    inputFiles.diagnostics.warn(
      "columns-left-out",
      `${table.label}: left out ${listed(leftOut, 20)} as totals, ids or weights. Add any that is a node to the hierarchy.`,
    );
  return {
    layout,
    count,
    leaves,
    baseRow: BASE_IDS.find((id) => ids?.rowOf(id) !== undefined),
  };
}

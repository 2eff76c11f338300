import type { ScenarioFile } from "../../model/schema.js";
import { IdList } from "../../scenarios/ids.js";
import { idColumn, idOf } from "../scenarios/file-columns.js";
import { longColumns } from "../scenarios/long.js";
import { RowLabels } from "../scenarios/row-labels.js";
import { numericColumns } from "../table/kinds.js";
import { looksNumeric } from "../table/number-style.js";
import { Headings, isIndexName } from "../table/records.js";
import { type Cell, type Table, textOf } from "../table/table.js";
import { ID_NAMES, PERIOD_NAMES, STEP_NAMES, WEIGHT_NAMES } from "../table/usual-names.js";

/** How a table is laid out, from its labels alone. Columns are given by position. */
export interface Shape {
  layout: NonNullable<ScenarioFile["layout"]>;
  /** The settings without which the reader would not find the columns. */
  settings: Partial<ScenarioFile>;
  id?: number;
  /** The heading of the values of a long table. */
  valueHeading?: string;
  /** The columns or nodes that hold numbers. */
  names: string[];
  /** The labels that look like scenarios, and on how many rows they stand. */
  ids: IdList;
  rows: number;
  /** Labels of rows with numbers that are no plain scenarios, and the id 0, each with its number of rows. */
  odd: Map<string, { rows: number; isBase: boolean; isFirst: boolean }>;
  /** The column of a projection's steps, and its values in order. */
  steps?: { heading: string; values: string[] };
}

const MOST_NODES = 20_000;
const MOST_STEPS = 1500;
const MOST_ODD = 30;
const DATE_NAMES = /^((valuation|projection)[\s_.]?)?(date|datum|horizon)$/i;
const BASE_WORDS = /^(base|basis|best[\s_.-]?est|opening|central|initial|ausgang|no[\s_.-]?(stress|shock))/i;

const distinct = (sample: readonly Cell[][], column: number): number =>
  new Set(sample.map((row) => textOf(row[column]))).size;

/** Ids under an unusual heading: a first column of distinct labels, or one that counts. */
function holdsIds(sample: readonly Cell[][], isNumeric: boolean): boolean {
  const labels = sample.map((row) => idOf(row[0]));
  if (!isNumeric) return distinct(sample, 0) >= 0.95 * sample.length;
  const counting = labels.filter((label, i) => /^\d+$/.test(label) && Number(label) === Number(labels[i - 1]) + 1);
  return sample.length >= 10 && counting.length > 0.8 * sample.length;
}

/** A simulated year is the id, unless a column of scenarios stands beside it. */
function idOfTable(table: Table, sample: readonly Cell[][], numeric: readonly boolean[]): number | undefined {
  const { label, columns } = table;
  const named = idColumn(new Headings(label, columns), {}, () => false);
  if (named !== undefined && ID_NAMES[0].test(columns[named])) return named;
  const year = columns.findIndex((name, i) => PERIOD_NAMES.test(name) && distinct(sample, i) > 1);
  const isRowCount = named === undefined || distinct(sample, named) === sample.length;
  if (year >= 0 && isRowCount && (named === undefined || columns.some((name) => /loss|event/i.test(name)))) return year;
  return named ?? (columns.length > 1 && holdsIds(sample, numeric[0]) ? 0 : undefined);
}

function isAcross({ columns }: Table, sample: readonly Cell[][], numeric: readonly boolean[]): boolean {
  const numbered = columns.slice(1).filter((name) => /\d$/.test(name)).length;
  const isNumbered = numbered >= Math.max(20, 0.8 * columns.length) && sample.length < Math.min(columns.length, 100);
  return !numeric[0] && (isNumbered || (columns.length > 2 && columns.slice(1).every(looksNumeric)));
}

/** The node and value columns of a long table: by their usual names, or as the only text and numbers beside repeated ids. */
function longRoles(
  table: Table,
  sample: readonly Cell[][],
  numeric: readonly boolean[],
  taken: readonly (number | undefined)[],
): { node: number; value: number } | undefined {
  const usual = longColumns(table, {});
  if (usual.node !== undefined && usual.value !== undefined && !numeric[usual.node])
    return { node: usual.node, value: usual.value };
  const free = [...table.columns.keys()].filter((i) => !taken.includes(i) && !isIndexName(table.columns[i]));
  const values = free.filter((i) => numeric[i] && !WEIGHT_NAMES.test(table.columns[i]));
  const texts = free.filter((i) => !numeric[i]);
  const varying = texts.filter((i) => distinct(sample, i) > 1);
  const nodes = varying.length > 0 ? varying : texts;
  return values.length === 1 && nodes.length === 1 ? { node: nodes[0], value: values[0] } : undefined;
}

/** Every step has as many rows, but the opening one may have fewer. */
function stepsAmong(rows: ReadonlyMap<string, number>): string[] | undefined {
  const values = [...rows.keys()].sort((a, b) => Number(a) - Number(b) || a.localeCompare(b, "en", { numeric: true }));
  const sizes = values.slice(1).map((value) => rows.get(value) as number);
  const isEven = sizes.every((size) => size > 1 && Math.abs(size - sizes[0]) <= 1);
  return values.length > 1 && values.length <= MOST_STEPS && isEven ? values : undefined;
}

function labelTally(sample: readonly Cell[]): Pick<Shape, "ids" | "rows" | "odd"> & { add(cell: Cell): void } {
  const labels = new RowLabels(sample, []);
  return {
    ids: new IdList(),
    rows: 0,
    odd: new Map(),
    add(cell) {
      const [id, kind] = [idOf(cell), labels.kindOf(cell)];
      const isBase = kind === "base" || (kind === "unlike" && BASE_WORDS.test(id));
      if (isBase || id === "0" || (kind === "unlike" && this.odd.size <= MOST_ODD)) {
        const { rows = 0, isFirst = this.rows === 0 } = this.odd.get(id) ?? {};
        this.odd.set(id, { rows: rows + 1, isBase, isFirst });
      } else if (kind === "scenario") {
        this.ids.add(id);
        this.rows++;
      }
    },
  };
}

async function acrossShape(table: Table, numeric: readonly boolean[]): Promise<Shape> {
  const headings = table.columns.filter((_, column) => numeric[column]);
  const tally = labelTally(headings.slice(0, 100));
  for (const heading of headings) tally.add(heading);
  const names = new Set<string>();
  for await (const { cells } of table.batches({ numbers: [], cells: [0, Math.max(numeric.lastIndexOf(true), 0)] }))
    for (const [row, cell] of cells[0].entries())
      if (names.size <= MOST_NODES && looksNumeric(cells[1][row])) names.add(textOf(cell));
  return { ...tally, layout: "across", settings: { layout: "across" }, names: [...names].filter(Boolean) };
}

/** Goes once through the labels of a table, to find its layout, its ids and its time steps. */
export async function shapeOf(table: Table): Promise<Shape> {
  const { label, columns } = table;
  const [sample, numeric] = [await table.sample(), await numericColumns(table)];
  if (isAcross(table, sample, numeric)) return acrossShape(table, numeric);
  const id = idOfTable(table, sample, numeric);
  const [step] = [STEP_NAMES, PERIOD_NAMES, DATE_NAMES]
    .map((pattern) => columns.findIndex((name, i) => i !== id && pattern.test(name)))
    .filter((column) => column >= 0);
  const long = id === undefined ? undefined : longRoles(table, sample, numeric, [id, step]);
  const names = columns.filter((name, i) => numeric[i] && i !== id && i !== step && !isIndexName(name));
  const witness = long?.value ?? columns.indexOf(names.at(-1) ?? columns[0]);
  const cells = [...new Set([witness, id, step, long?.node].flatMap((column) => column ?? []))];
  const tally = labelTally(sample.map((row) => row[id ?? -1] ?? null));
  const [nodes, stepRows] = [new Set<string>(), new Map<string, number>()];
  for await (const batch of table.batches({ numbers: [], cells, keepsBadRows: true })) {
    const [values, ids, steps, nodeNames] = [witness, id, step, long?.node].map(
      (column): Cell[] | undefined => batch.cells[cells.indexOf(column ?? -1)],
    );
    for (let row = 0; row < batch.length; row++) {
      if (!looksNumeric(values?.[row])) continue;
      if (ids) tally.add(ids[row]);
      else tally.rows++;
      if (nodeNames && nodes.size <= MOST_NODES) nodes.add(textOf(nodeNames[row]));
      const at = idOf(steps?.[row] ?? null).replace(",", ".");
      if (at !== "" && stepRows.size <= MOST_STEPS) stepRows.set(at, (stepRows.get(at) ?? 0) + 1);
    }
  }
  const repeats = tally.rows / Math.max(tally.ids.length, 1);
  const values = id === undefined || repeats > 1 || stepRows.has("0") ? stepsAmong(stepRows) : undefined;
  nodes.delete("");
  const isNamedLong = long && long.node === longColumns(table, {}).node && long.value === longColumns(table, {}).value;
  const isLong = long && (isNamedLong || (nodes.size > 1 && nodes.size <= 2 * repeats));
  const isFound = id === idColumn(new Headings(label, columns), {}, () => false);
  const settings: Shape["settings"] = {
    layout: isLong ? "long" : undefined,
    id: isFound || id === undefined ? undefined : columns[id],
    ...(isLong && !isNamedLong ? { nodeColumn: columns[long.node], valueColumn: columns[long.value] } : {}),
  };
  return {
    ...tally,
    id,
    settings,
    layout: isLong ? "long" : "wide",
    names: isLong ? [...nodes] : names,
    valueHeading: isLong ? columns[long.value] : undefined,
    steps: values && { heading: columns[step], values },
  };
}

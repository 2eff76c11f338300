import type { Diagnostics } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import type { IdList } from "../../scenarios/ids.js";
import type { Scenarios } from "../../scenarios/scenarios.js";
import type { ColumnStore, StoredColumn } from "../column-store.js";
import { columnOf } from "../column-store.js";
import { type Headings, isIndexName } from "../table/records.js";
import type { Table } from "../table/table.js";
import { type Cell, textOf } from "../table/table.js";
import { ID_NAMES, PERIOD_NAMES } from "../table/usual-names.js";

/** What a reader of one layout is given. */
export interface FileRequest {
  table: Table;
  settings: ScenarioFile;
  /** The names of the columns, or nodes, to read. */
  wanted: readonly string[];
  store: ColumnStore;
  diagnostics: Diagnostics;
}

/** What one table gives to the model, whatever its layout. */
export interface FileColumns {
  label: string;
  count: number;
  ids?: IdList;
  /** Set when the ids are only R's or pandas' row numbers. */
  idsAreIndex?: boolean;
  /** By position among the wanted names. */
  columns: Map<number, StoredColumn>;
  /** The names that the table has and the model does not use. */
  unused: string[];
  /** The positions of the columns that were written as percentages. */
  inPercent?: number[];
}

/** The column of scenario ids: the one that the settings name, else one with a usual name, else an index column. */
export function idColumn(
  headings: Headings,
  { id, count }: Pick<ScenarioFile, "id" | "count">,
  isTaken: (column: number) => boolean,
): number | undefined {
  if (id !== undefined) return id.toLowerCase() === "none" ? undefined : headings.need(id);
  const tests = [
    ...[...(count ? [PERIOD_NAMES] : []), ...ID_NAMES].map((pattern) => (name: string) => pattern.test(name)),
    (name: string, i: number) => isIndexName(name) && (i === 0 || name !== ""),
  ];
  return tests
    .map((test) => headings.names.findIndex((name, i) => test(name, i) && !isTaken(i)))
    .find((column) => column >= 0);
}

/** pandas may write the id 7 as 7.0, R writes 100000 as 1e+05, and a spreadsheet 10 as 1.00E+01. */
export function idOf(cell: Cell): string {
  const text = textOf(cell);
  return /^(\d+\.0|\d(\.\d+)?[eE]\+\d\d)$/.test(text) && Number.isSafeInteger(Number(text))
    ? String(Number(text))
    : text;
}

/** A copy of the file in which row i is its row `rows[i]`. `how` tells that order in the place of a fault. */
export function inOrder(file: FileColumns, rows: ArrayLike<number>, store: ColumnStore, how: string): FileColumns {
  const ordered = new Float64Array(file.count);
  const values = new Float64Array(file.count);
  const columns = [...file.columns].map(([position, column]): [number, StoredColumn] => {
    columnOf(column).read(0, file.count, values);
    for (let row = 0; row < ordered.length; row++) ordered[row] = values[rows[row]];
    const { label, checked } = column;
    return [position, { label: checked ? label : `${label} ${how}`, checked, extents: [store.add(ordered)] }];
  });
  return { ...file, columns: new Map(columns) };
}

/** One file's columns alone, which must be keyed by their positions in `Model.inputs`. */
export function scenariosOfFile({ count, columns }: FileColumns): Scenarios {
  const scenarios: Scenarios = { count, columns: [] };
  for (const [position, column] of columns) scenarios.columns[position] = columnOf(column);
  return scenarios;
}

import { listed, refuse, shown } from "../../model/faults.js";
import { IdList } from "../../scenarios/ids.js";
import { checkCapacity, checkCapacityAhead } from "../capacity.js";
import type { StoredColumn } from "../column-store.js";
import { checkRowCount } from "../table/columnar.js";
import { Headings, isIndexName } from "../table/records.js";
import type { Batch } from "../table/table.js";
import { CellFaults, columnName } from "../table/table.js";
import { CountedScenarios } from "./counted.js";
import type { FileColumns, FileRequest } from "./file-columns.js";
import { idColumn, idOf } from "./file-columns.js";
import { columnsInPlace, liesPlain, settleInPlace, withAllFaults } from "./in-place.js";
import { scenarioRows } from "./scenario-rows.js";
import { adviceOnTwins, TimeColumn, WholeNumbers } from "./years-and-steps.js";

/** Which columns of a wide table hold what. */
interface Roles {
  /** For each wanted name, its column if the table has it. */
  sources: (number | undefined)[];
  values: number[];
  id?: number;
  /** The column by which rows that are no scenarios are known. */
  labels?: number;
  unused: string[];
}

function rolesOf({ table, settings, wanted, diagnostics }: FileRequest): Roles {
  const { label, columns } = table;
  const headings = new Headings(label, columns, new Set(wanted));
  const sources = wanted.map((name) => headings.find(name));
  const values = new Set(sources.flatMap((column) => column ?? []));
  const chosen = new Set(Object.keys(settings.where ?? {}).map((name) => headings.need(name)));
  const named = idColumn(headings, settings, (column) => values.has(column) || chosen.has(column));
  if (named !== undefined && values.has(named))
    diagnostics.fault(
      label,
      `${columnName(columns, named)} is both the scenario id and the column of a node. Set scenarios.id to another column.`,
    );
  const id = named !== undefined && values.has(named) ? undefined : named;
  const isUsed = (name: string, i: number): boolean =>
    values.has(i) || chosen.has(i) || i === id || (isIndexName(name) && (i === 0 || name !== ""));
  return {
    sources,
    values: [...values],
    id,
    labels:
      id ??
      [...columns.keys()].find((column) => !values.has(column) && !chosen.has(column) && !liesPlain(table, column)),
    unused: columns.flatMap((name, i) => (isUsed(name, i) ? [] : [columnName(columns, i)])),
  };
}

async function readCounted(
  { table, settings, store, diagnostics }: FileRequest,
  count: number,
  roles: Roles,
): Promise<FileColumns> {
  const { sources, values, id, labels, unused } = roles;
  if (id === undefined)
    refuse(
      table.label,
      `count needs the column that numbers the scenarios. Name it with id; the columns are ${listed(table.columns)}.`,
    );
  const scenarios = new CountedScenarios(table.label, count);
  const targets = sources.flatMap((column, position) =>
    column === undefined ? [] : [{ slot: values.indexOf(column), sums: scenarios.of(position) }],
  );
  for await (const batch of scenarioRows(
    table,
    { numbers: values, cells: [id] },
    { ...settings, labels, baseRow: undefined },
    diagnostics,
  ))
    for (let i = 0; i < batch.length; i++) {
      const row = scenarios.rowOf(batch.cells[0][i], table.columns[id], () => batch.place(i));
      if (row !== undefined) for (const { slot, sums } of targets) sums[row] += batch.numbers[slot][i];
    }
  return scenarios.finish(store, unused);
}

/** The ids of a table's rows as they come. R's and pandas' own row numbers are given up if they repeat. */
class IdsInOrder {
  list: IdList | undefined = new IdList();
  readonly range = new WholeNumbers();
  readonly repeated: { place: string; id: string }[] = [];

  constructor(
    readonly areIndex: boolean,
    private readonly baseRow: string | undefined,
  ) {}

  add(batch: Batch): void {
    for (let row = 0; this.list && row < batch.length && this.repeated.length <= 20; row++) {
      const id = idOf(batch.cells[0][row]);
      const next = this.list.length;
      if (id !== this.baseRow) this.range.add(Number(id));
      if (id !== "" && this.list.add(id) === next) continue;
      if (this.areIndex && (id !== "" || next === 0)) this.list = undefined;
      else this.repeated.push({ place: batch.place(row), id });
    }
  }
}

async function refuseRepeated(
  { table }: FileRequest,
  ids: IdsInOrder,
  { id = 0, values }: Roles,
  time?: TimeColumn,
): Promise<void> {
  if (ids.repeated.length === 0) return;
  const name = columnName(table.columns, id);
  const advice = await adviceOnTwins(table, id, time, (column) => values.includes(column));
  const faults = new CellFaults(table.label);
  // The advice is the same for each twin, so a few will do.
  for (const { place, id: twin } of ids.repeated.slice(0, 3))
    faults.add(
      place,
      twin === ""
        ? `${name} is empty; each scenario needs its own id. Fill it in, or remove the row if it is a total.`
        : `${name} is ${shown(twin)}, as in an earlier row; each scenario needs its own id. ${advice}`,
    );
  faults.stopIfAny();
}

/** `inPlace` leaves columns that lie in the file as numbers where they are, which holds only if every row is read. */
async function readRows(request: FileRequest, roles: Roles, inPlace: boolean): Promise<FileColumns> {
  const { table, settings, store, diagnostics } = request;
  const { label } = table;
  const { sources, values, id, labels, unused } = roles;
  const left = columnsInPlace(request, inPlace ? values : []);
  const stored = new Map(values.map((column) => [column, left.get(column) ?? { label, extents: [], checked: true }]));
  const numbers = values.filter((column) => !left.has(column));
  const ids =
    id === undefined
      ? undefined
      : new IdsInOrder(settings.id === undefined && isIndexName(table.columns[id]), settings.baseRow);
  const time = TimeColumn.in(table, settings, (column) => stored.has(column) || column === id);
  const cells = [id, time?.column].flatMap((column) => column ?? []);
  let count = table.count ?? 0;
  if (numbers.length + cells.length > 0 || labels !== undefined || !inPlace || table.count === undefined) {
    count = 0;
    for await (const batch of scenarioRows(
      table,
      { numbers, cells },
      { ...settings, labels, isDescription: id === undefined && labels !== 0 },
      diagnostics,
    )) {
      count += batch.length;
      checkRowCount(count, label);
      checkCapacity(store.inputFiles, label, { scenarios: count, columns: values.length, count: "so far" });
      for (const [i, column] of numbers.entries()) stored.get(column)?.extents.push(store.add(batch.numbers[i]));
      ids?.add(batch);
      time?.add(batch.cells[cells.length - 1]);
      if (ids && ids.repeated.length > 20) break;
    }
    if (ids) await refuseRepeated(request, ids, roles, time);
    if (numbers.length < values.length && count !== table.count) return readRows(request, roles, false);
  }
  settleInPlace(request, left);
  time?.judge(label, count, diagnostics);
  if (ids && !ids.list)
    diagnostics.warn(
      "index-ignored",
      `${label}: the unnamed index column repeats itself or has gaps, so scenarios are known by their position.`,
    );
  else if (ids && !ids.areIndex) ids.range.warnOfGaps(count, label, table.columns[id ?? 0], diagnostics);
  const columns = sources.flatMap((column, position): [number, StoredColumn][] =>
    column === undefined ? [] : [[position, stored.get(column) as StoredColumn]],
  );
  return { label, count, ids: ids?.list, idsAreIndex: ids?.areIndex, columns: new Map(columns), unused };
}

/** A row for each scenario and a column for each node. */
export async function readWide(request: FileRequest): Promise<FileColumns> {
  const { table, settings } = request;
  const roles = rolesOf(request);
  checkCapacityAhead(request, roles.values.length);
  const file = await (settings.count
    ? readCounted(request, settings.count, roles)
    : withAllFaults(table, roles.values, (inPlace) => readRows(request, roles, inPlace && !settings.where)));
  const parts = table.parts ?? [table];
  const inPercent = [...file.columns.keys()].filter((position) =>
    parts.some(({ style }) => style.inPercent.has(roles.sources[position])),
  );
  return { ...file, inPercent };
}

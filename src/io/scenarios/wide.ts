import { type Diagnostics, shown } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { IdList } from "../../scenarios/ids.js";
import type { ColumnStore, StoredColumn } from "../column-store.js";
import { checkRowCount } from "../table/columnar.js";
import { Headings, isIndexName } from "../table/records.js";
import { type Batch, CellFaults, columnName, type Table } from "../table/table.js";
import { type FileColumns, idColumn, idOf } from "./file-columns.js";

/** Adds a batch's ids. Returns false at a blank or a twin if there is nowhere to report it. */
function addIds(ids: IdList, batch: Batch, name: string, faults: CellFaults | undefined): boolean {
  for (let row = 0; row < batch.length; row++) {
    const id = idOf(batch.cells[0][row]);
    const next = ids.length;
    if (id !== "" && ids.add(id) === next) continue;
    if (!faults) return false;
    const what = id === "" ? "is empty" : `is ${shown(id)}, as in an earlier row`;
    faults.add(
      batch.place(row),
      `${name} ${what}; each scenario needs its own id. Mend the row or, if this column holds no ids, set scenarios.id to another or to none.`,
    );
  }
  return true;
}

/** A row for each scenario and a column for each node. */
export async function readWide(
  table: Table,
  settings: ScenarioFile,
  wanted: readonly string[],
  store: ColumnStore,
  diagnostics: Diagnostics,
): Promise<FileColumns> {
  const { label } = table;
  const headings = new Headings(label, table.columns, new Set(wanted));
  const sources = wanted.map((name) => headings.find(name));
  const stored = new Map<number, StoredColumn>();
  const numbers: number[] = [];
  for (const column of sources) {
    if (column === undefined || stored.has(column)) continue;
    const extents = table.extents?.(column);
    stored.set(column, { label, extents: extents ?? [], checked: !extents });
    if (!extents) numbers.push(column);
  }
  const id = idColumn(headings, settings, (column) => stored.has(column));
  if (id !== undefined && stored.has(id))
    diagnostics.fault(
      label,
      `${columnName(table.columns, id)} is both the scenario id and the column of a node. Set scenarios.id to another column.`,
    );
  const idsAreIndex = id !== undefined && settings.id === undefined && isIndexName(table.columns[id]);
  let ids = id === undefined || stored.has(id) ? undefined : new IdList();
  const faults = new CellFaults(label);
  let count = table.count ?? 0;
  if (numbers.length > 0 || ids || table.count === undefined) {
    count = 0;
    for await (const batch of table.batches({ numbers, cells: id !== undefined && ids ? [id] : [] })) {
      count += batch.length;
      checkRowCount(count, label);
      for (const [i, column] of numbers.entries()) stored.get(column)?.extents.push(store.add(batch.numbers[i]));
      if (ids && !addIds(ids, batch, columnName(table.columns, id ?? 0), idsAreIndex ? undefined : faults)) {
        diagnostics.warn(
          "index-ignored",
          `${label}: the unnamed index column repeats itself or has gaps, so scenarios are known by their position.`,
        );
        ids = undefined;
      }
    }
  }
  faults.stopIfAny();
  return {
    label,
    count,
    ids,
    idsAreIndex,
    columns: new Map(
      sources.flatMap((column, position) =>
        column === undefined ? [] : [[position, stored.get(column) as StoredColumn]],
      ),
    ),
    unused: table.columns.flatMap((name, i) =>
      stored.has(i) || i === id || (isIndexName(name) && (i === 0 || name !== ""))
        ? []
        : [columnName(table.columns, i)],
    ),
  };
}

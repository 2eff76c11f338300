import { refuse, shown } from "../../model/faults.js";
import { IdList } from "../../scenarios/ids.js";
import { checkCapacity } from "../capacity.js";
import { isBlank, SAMPLE_ROWS } from "../table/header.js";
import { isMissingMark } from "../table/kinds.js";
import { looksNumeric } from "../table/number-style.js";
import { Headings } from "../table/records.js";
import type { Table } from "../table/table.js";
import { CellFaults, columnName, nameKey, textOf } from "../table/table.js";
import type { FileColumns, FileRequest } from "./file-columns.js";
import { idOf } from "./file-columns.js";
import { LeftOut } from "./left-out.js";
import { RowLabels } from "./row-labels.js";
import { conditionsOf } from "./where.js";

/** The names of the nodes stand in one of the first columns. */
const LEADING_COLUMNS = 8;

/** The first column that holds one of the wanted names, if the table's first rows show one. */
export async function nodeColumnOf(table: Table, wanted: readonly string[]): Promise<number | undefined> {
  const keys = new Set(wanted.map(nameKey));
  const leading = [...table.columns.keys()].slice(0, LEADING_COLUMNS);
  const sample = await table.sample(leading);
  return leading.find((column) =>
    sample.some((row) => typeof row[column] === "string" && keys.has(nameKey(row[column]))),
  );
}

/** The columns to the right of the nodes' names that are scenarios, by their headings and by what they hold. */
async function scenarioColumns(
  { table, settings, wanted, diagnostics }: FileRequest,
  node: number,
  chosen: readonly number[],
): Promise<number[]> {
  const { label, columns } = table;
  const keys = new Set(wanted.map(nameKey));
  const rows = (await table.sample()).filter((row) => keys.has(nameKey(textOf(row[node]))));
  const candidates = [...columns.keys()].filter((column) => column > node && !chosen.includes(column));
  const labels = new RowLabels(
    candidates.slice(0, SAMPLE_ROWS).map((column) => columns[column]),
    [...(settings.keep ?? []), ...(settings.baseRow === undefined ? [] : [settings.baseRow])],
  );
  const leftOut = new LeftOut(label, "column");
  const kept = candidates.filter((column) => {
    const heading = idOf(columns[column]);
    const kind = labels.kindOf(heading);
    if (settings.skip?.includes(heading)) return false;
    const holdsText = rows.length > 0 && !rows.some((row) => looksNumeric(row[column]) || isMissingMark(row[column]));
    if (kind === "summary" || kind === "base" || kind === "units") leftOut.skip(kind, heading);
    else if (holdsText && (kind !== "scenario" || (!labels.usual && rows.some((row) => !isBlank(row[column])))))
      leftOut.skip("note", columnName(columns, column));
    else {
      if (kind === "unlike") leftOut.doubt(heading, label);
      return true;
    }
    return false;
  });
  leftOut.report(kept.length, diagnostics);
  return kept;
}

/** A row for each node, and to the right of the node's name a column for each scenario. */
export async function readAcross(request: FileRequest): Promise<FileColumns> {
  const { table, settings, wanted, store } = request;
  const { label } = table;
  if (settings.count)
    refuse(
      label,
      "count is for tables with a row for each loss, and this one has a column for each scenario. Remove count.",
    );
  const node =
    settings.nodeColumn === undefined
      ? ((await nodeColumnOf(table, wanted)) ?? 0)
      : new Headings(label, table.columns).need(settings.nodeColumn);
  const conditions = conditionsOf(table, settings.where);
  const cells = [...new Set([node, ...conditions.map(({ column }) => column)])];
  const numbers = await scenarioColumns(request, node, cells);
  const ids = new IdList();
  for (const [row, column] of numbers.entries())
    if (table.columns[column] === "" || ids.add(idOf(table.columns[column])) !== row)
      refuse(
        label,
        `the heading of column ${column + 1} is ${shown(table.columns[column])}; each scenario needs its own id. Mend the header.`,
      );
  const names = new Headings("the model", wanted);
  const result: FileColumns = { label, count: ids.length, ids, columns: new Map(), unused: [] };
  const faults = new CellFaults(label);
  for await (const batch of table.batches({ numbers, cells, keepsBadRows: true })) {
    for (const [row, name] of batch.cells[0].map(textOf).entries()) {
      if (!conditions.every((condition) => condition.holds(batch.cells[cells.indexOf(condition.column)][row])))
        continue;
      const position = names.find(name);
      if (position === undefined) {
        result.unused.push(name || "a row without a name");
        continue;
      }
      for (const { message } of batch.bad?.get(row) ?? []) faults.add(batch.place(row), message);
      if (result.columns.has(position))
        faults.add(batch.place(row), `${name} has a second row. Keep one, or choose with where.`);
      checkCapacity(store.inputFiles, label, {
        scenarios: ids.length,
        columns: result.columns.size + 1,
        count: "whole",
      });
      const values = Float64Array.from(batch.numbers, (column) => column[row]);
      result.columns.set(position, { label, checked: true, extents: [store.add(values)] });
    }
  }
  faults.stopIfAny();
  for (const condition of conditions) condition.refuseIfUnmet();
  return result;
}

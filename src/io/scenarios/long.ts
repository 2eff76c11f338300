import { counted, listed, refuse, shown } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { IdList } from "../../scenarios/ids.js";
import { checkCapacity } from "../capacity.js";
import { checkRowCount } from "../table/columnar.js";
import { Headings } from "../table/records.js";
import { CellFaults, type Table, textOf } from "../table/table.js";
import { CountedScenarios } from "./counted.js";
import type { FileRequest } from "./file-columns.js";
import { type FileColumns, idColumn, idOf } from "./file-columns.js";
import { scenarioRows } from "./scenario-rows.js";
import { TimeColumn, WholeNumbers } from "./years-and-steps.js";

const NODE_NAMES = /^(node|entity|line|lob|product|portfolio|unit|name|variable|key)$/i;
const VALUE_NAMES = /^(value|nav|loss|change|amount)$/i;
const PAGE = 16_384;

/** The columns of a long table, as far as the settings name them or they have usual names. */
export function longColumns(
  { label, columns }: Table,
  settings: Partial<ScenarioFile>,
): { id?: number; node?: number; value?: number } {
  const headings = new Headings(label, columns);
  const pick = (named: string | undefined, usual: RegExp, setting: string): number | undefined => {
    if (named !== undefined) return headings.need(named);
    const found = columns.filter((name) => usual.test(name));
    if (found.length > 1 && (settings.layout === "long" || setting === "valueColumn"))
      refuse(label, `${listed(found)} could each be the ${setting} of a long table. Set scenarios.${setting}.`);
    return found.length === 1 ? columns.indexOf(found[0]) : undefined;
  };
  const node = pick(settings.nodeColumn, NODE_NAMES, "nodeColumn");
  const value = node === undefined ? undefined : pick(settings.valueColumn, VALUE_NAMES, "valueColumn");
  return { node, value, id: idColumn(headings, settings, (column) => column === node || column === value) };
}

/** A row for each scenario and node. Rows may come in any order, so the values are held in memory until the end. */
export async function readLong({ table, settings, wanted, store, diagnostics }: FileRequest): Promise<FileColumns> {
  const { label } = table;
  const { id, node, value } = longColumns(table, settings);
  if (id === undefined || node === undefined || value === undefined) {
    refuse(
      label,
      `a long table has a column each for scenario, node and value. Name them with scenarios.id, nodeColumn and valueColumn; the columns are ${listed(table.columns)}.`,
    );
  }
  const names = new Headings("the model", wanted);
  const positions = new Map<string, number | undefined>();
  const pages = new Map<number, Float64Array[]>();
  const ids = new IdList();
  const faults = new CellFaults(label);
  const summed = settings.count ? new CountedScenarios(label, settings.count) : undefined;
  const time = TimeColumn.in(table, settings, (column) => [id, node, value].includes(column));
  const range = new WholeNumbers();
  let used = 0;
  const checkSize = (): void =>
    checkCapacity(store.inputFiles, label, { scenarios: settings.count ?? ids.length, columns: used, count: "so far" });
  const selection = { numbers: [value], cells: [id, node, ...(time ? [time.column] : [])] };
  for await (const { length, numbers, cells, place } of scenarioRows(
    table,
    selection,
    { ...settings, labels: id },
    diagnostics,
  )) {
    time?.add(cells[2]);
    for (let i = 0; i < length; i++) {
      const scenario = idOf(cells[0][i]);
      const name = textOf(cells[1][i]);
      if (scenario === "" || name === "") {
        faults.add(place(i), `${table.columns[name === "" ? node : id]} is empty. Fill it in on every row.`);
        continue;
      }
      if (!positions.has(name)) {
        positions.set(name, names.find(name));
        if (positions.get(name) !== undefined) used++;
        checkSize();
      }
      const position = positions.get(name);
      if (summed) {
        const year = summed.rowOf(scenario, table.columns[id], () => place(i));
        if (year !== undefined && position !== undefined) summed.of(position)[year] += numbers[0][i];
        continue;
      }
      if (scenario !== settings.baseRow) range.add(Number(scenario));
      const row = ids.add(scenario);
      if (position === undefined) continue;
      const own = pages.get(position) ?? [];
      pages.set(position, own);
      while (own.length * PAGE <= row) own.push(new Float64Array(PAGE).fill(Number.NaN));
      const page = own[Math.floor(row / PAGE)];
      if (!Number.isNaN(page[row % PAGE]))
        faults.add(
          place(i),
          `${name} has a second value in scenario ${shown(scenario)}. ${time?.advice() ?? "Keep one row for each scenario and node, or choose among them with where."}`,
        );
      page[row % PAGE] = numbers[0][i];
    }
    checkRowCount(ids.length, label);
    checkSize();
  }
  faults.stopIfAny();
  const unused = [...positions].flatMap(([name, position]) => (position === undefined ? [name] : []));
  if (summed) return summed.finish(store, unused);
  range.warnOfGaps(ids.length, label, table.columns[id], diagnostics);
  const columns: FileColumns["columns"] = new Map();
  for (const [position, own] of pages) {
    while (own.length * PAGE < ids.length) own.push(new Float64Array(PAGE).fill(Number.NaN));
    const filled = own.splice(0).map((page, i) => page.subarray(0, ids.length - i * PAGE));
    const missing = filled.flatMap((page, i) =>
      page.includes(Number.NaN) ? [...page.keys()].filter((k) => Number.isNaN(page[k])).map((k) => i * PAGE + k) : [],
    );
    if (missing.length > 0)
      faults.add(
        label,
        `${wanted[position]} has no value in ${counted(missing.length, "scenario")}, such as ${shown(ids.at(missing[0]))}. A missing row is never taken as zero: add it or, if it means no loss, set count.`,
      );
    columns.set(position, { label, checked: true, extents: filled.map((page) => store.add(page)) });
  }
  faults.stopIfAny();
  return {
    label,
    count: ids.length,
    ids,
    columns,
    unused,
  };
}

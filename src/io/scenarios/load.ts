import { type Diagnostics, listed, refuse, shown, suggestion } from "../../model/faults.js";
import type { Model } from "../../model/model.js";
import type { ScenarioFile } from "../../model/schema.js";
import type { Checker } from "../../model/validate.js";
import type { IdList } from "../../scenarios/ids.js";
import { ColumnStore, columnOf, type StoredColumn, withoutRow } from "../column-store.js";
import type { InputFiles } from "../input-files.js";
import type { TableData } from "../table/memory.js";
import { openTable } from "../table/open.js";
import { nameKey, type Table, textOf } from "../table/table.js";
import { readAcross } from "./across.js";
import type { FileColumns } from "./file-columns.js";
import { joinFiles } from "./join.js";
import { longColumns, readLong } from "./long.js";
import { readWide } from "./wide.js";

/** The scenario tables, read and joined. */
export interface ScenarioData {
  count: number;
  ids?: IdList;
  /** By position in `Model.inputs`. */
  columns: (StoredColumn | undefined)[];
  /** The values of the base row, by the same positions. */
  base: Map<number, number>;
}

export const WEIGHT_NAMES =
  /^(scenario[\s_.]?)?(weights?|wt|wgt|w|prob|probability|probabilities|p|likelihood|gewicht|poids)$/i;

async function layoutOf(
  table: Table,
  settings: ScenarioFile,
  wanted: readonly string[],
): Promise<ScenarioFile["layout"]> {
  const keys = new Set(wanted.map(nameKey));
  if (settings.layout) return settings.layout;
  if (table.columns.some((name) => keys.has(nameKey(name)))) return "wide";
  if (Object.values(longColumns(table, settings)).every((column) => column !== undefined)) return "long";
  return (await table.sample()).some(([first]) => typeof first === "string" && keys.has(nameKey(textOf(first))))
    ? "across"
    : "wide";
}

/** The wanted columns of one table, in whichever layout it has. */
export async function readFile(
  table: Table,
  settings: ScenarioFile,
  wanted: readonly string[],
  store: ColumnStore,
  diagnostics: Diagnostics,
): Promise<FileColumns> {
  const read = { wide: readWide, long: readLong, across: readAcross }[
    (await layoutOf(table, settings, wanted)) ?? "wide"
  ];
  const file = await read(table, settings, wanted, store, diagnostics);
  if (file.count === 0)
    refuse(table.label, "the table has a header but no scenarios. It may be truncated: export it again.");
  return file;
}

function warnOfUnused({ label, unused }: FileColumns, model: Model, diagnostics: Diagnostics): void {
  const inner = new Set(model.nodes.filter(({ sheet }) => !sheet).map(({ id }) => nameKey(id)));
  const weights = unused.filter((name) => WEIGHT_NAMES.test(name));
  const totals = unused.filter((name) => inner.has(nameKey(name)));
  const others = unused.filter((name) => !WEIGHT_NAMES.test(name) && !inner.has(nameKey(name)));
  if (weights.length > 0)
    diagnostics.warn(
      "weights-ignored",
      `${label}: ${listed(weights)} looks like scenario weights, which are not supported. Every scenario counts equally here; if the weights differ, resample the scenarios first.`,
    );
  if (totals.length > 0)
    diagnostics.warn(
      "total-columns",
      `${label}: ${listed(totals)} taken as a total and not added. An inner node has a balance sheet of its own only if it states nav.`,
    );
  if (others.length > 0) diagnostics.warn("unused-columns", `${label}: the model does not use ${listed(others, 20)}.`);
}

/** Takes the base row out of a file, and records its values. */
function takeBaseRow(file: FileColumns, id: string, base: Map<number, number>): FileColumns {
  const { ids, label } = file;
  const row = ids ? ids.rowOf(id) : /^[1-9]\d*$/.test(id) && Number(id) <= file.count ? Number(id) - 1 : undefined;
  if (row === undefined) {
    const hint = ids
      ? suggestion(id, [ids.at(0), ids.at(ids.length - 1)], " Give the id of the row with the base values.")
      : " The table has no id column: set scenarios.id, or give the row's position.";
    refuse(label, `baseRow is ${shown(id)}, but no row has that id.${hint}`);
  }
  const value = new Float64Array(1);
  for (const [position, column] of file.columns) {
    columnOf(column).read(row, 1, value);
    base.set(position, value[0]);
  }
  ids?.remove(row);
  return {
    ...file,
    count: file.count - 1,
    columns: new Map([...file.columns].map(([position, column]) => [position, withoutRow(column, row)])),
  };
}

/** Reads the columns that the model uses from its tables, or from `supplied`. Undefined if a table has faults. */
export async function loadScenarioData(
  model: Model,
  checker: Checker,
  inputFiles: InputFiles,
  supplied?: { place: string; data?: TableData },
): Promise<ScenarioData | undefined> {
  const { diagnostics } = inputFiles;
  const positions = model.inputs.flatMap((input, position) => (input.isSimulated ? [] : [position]));
  const wanted = positions.map((position) => model.inputs[position].name);
  const store = new ColumnStore(inputFiles);
  const base = new Map<number, number>();
  const files: FileColumns[] = [];
  const offered: string[] = [];
  let allSeen = true;
  for (const [i, settings] of model.files.entries()) {
    const place = (): string => supplied?.place ?? checker.locate(["scenarios", "file", i]);
    const table = await diagnostics.attempt(async () =>
      supplied?.data
        ? (await import("../table/memory.js")).memoryTable(supplied.data, settings.file, inputFiles)
        : openTable({ ...settings, place, expected: wanted, role: "scenarios" }, inputFiles),
    );
    const file =
      table &&
      (await diagnostics.attempt(async () => {
        const read = await readFile(table, settings, wanted, store, diagnostics);
        return settings.baseRow === undefined ? read : takeBaseRow(read, settings.baseRow, base);
      }));
    if (file) files.push(file);
    // The header of a wide table with bad cells still shows which columns are missing.
    else if (table?.columns.some((name) => wanted.includes(name))) offered.push(...table.columns);
    else allSeen = false;
  }
  const unused = [...files.flatMap((file) => file.unused), ...offered];
  const present = new Set(offered.map(nameKey));
  wanted.forEach((name, k) => {
    if (!allSeen || present.has(nameKey(name)) || files.some(({ columns }) => columns.has(k))) return;
    const remedy = ` Add the column, or point to another with column; a node without risk is riskFree: true.${unused.length > 0 ? ` Unused columns: ${listed(unused)}.` : ""}`;
    checker.fault(
      model.inputs[positions[k]].path,
      `there is no column ${shown(name)} in ${listed(model.files.map(({ file }) => file))}.${suggestion(name, unused, remedy)}`,
    );
  });
  if (files.length < model.files.length) return undefined;
  for (const file of files) warnOfUnused(file, model, diagnostics);
  const { count, ids, columns } = joinFiles(files, wanted, store, diagnostics);
  const data: ScenarioData = {
    count,
    ids,
    columns: [],
    base: new Map([...base].map(([k, value]) => [positions[k], value])),
  };
  for (const [k, column] of columns) data.columns[positions[k]] = column;
  return data;
}

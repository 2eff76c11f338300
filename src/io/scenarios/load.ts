import type { Input, Model } from "../../model/model.js";
import type { ScenarioFile } from "../../model/schema.js";
import type { Checker } from "../../model/validate.js";
import type { FileDependence } from "../../scenarios/dependence.js";
import type { IdList } from "../../scenarios/ids.js";
import { checkCapacity } from "../capacity.js";
import { ColumnStore, MEMORY_BYTES, type StoredColumn } from "../column-store.js";
import type { InputFiles } from "../input-files.js";
import type { TableData } from "../table/memory.js";
import { openTable } from "../table/open.js";
import { nameKey, type Table } from "../table/table.js";
import type { FileColumns } from "./file-columns.js";
import { heldInMemory } from "./held-columns.js";
import { joinOnIds } from "./join-on-ids.js";
import type { KeptTables } from "./kept-tables.js";
import { asInputs, checkEachIsOnce, inputsByFile, warnOfUnused } from "./match-inputs.js";
import { readFile } from "./read-file.js";

/** The scenario tables, read and joined. */
export interface ScenarioData {
  count: number;
  ids?: IdList;
  /** By position in `Model.inputs`. */
  columns: (StoredColumn | undefined)[];
  /** The values of the base row, by the same positions. */
  base: Map<number, number>;
  /** The model's inputs, each with what its file holds. */
  inputs: Input[];
  dependence?: FileDependence;
}

/** Such a table is best sent to disk from its first row: filling fresh memory takes longer than writing it there. */
function outgrowsMemory(
  { likelyCount = 0, columns }: Table,
  { where, count }: ScenarioFile,
  wanted: string[],
): boolean {
  if (likelyCount === 0 || where || count) return false;
  const keys = new Set(wanted.map(nameKey));
  return 8 * likelyCount * columns.filter((name) => keys.has(nameKey(name))).length > MEMORY_BYTES;
}

/** Reads the columns that the model uses from its tables, or from `supplied`. Undefined if a table has faults. */
export async function loadScenarioData(
  model: Model,
  checker: Checker,
  inputFiles: InputFiles,
  supplied?: { place: string; data?: TableData },
  kept?: KeptTables,
): Promise<ScenarioData | undefined> {
  const { diagnostics } = inputFiles;
  const sought = inputsByFile(model, checker, supplied !== undefined);
  const store = new ColumnStore(inputFiles);
  const onDisk = new ColumnStore(inputFiles, 0);
  const base = new Map<number, number>();
  const inputs = [...model.inputs];
  const files: FileColumns[] = [];
  let offered: string[] | undefined = [];
  const wishes = model.files.map((settings, i) => ({ settings, wanted: sought[i].map((at) => inputs[at].name) }));
  kept?.keepOnly(wishes);
  for (const [i, { settings, wanted }] of wishes.entries()) {
    const place = (): string => supplied?.place ?? checker.locate(["scenarios", "file", i]);
    let table = undefined as Table | undefined;
    const read = async (from: InputFiles): Promise<FileColumns> => {
      table = await (supplied?.data
        ? (await import("../table/memory.js")).memoryTable(supplied.data, settings.file, from)
        : openTable({ ...settings, place, expected: wanted, role: "scenarios" }, from));
      const own = (outgrowsMemory(table, settings, wanted) ? onDisk : store).over(from);
      const file = await readFile({ table, settings, wanted, store: own, diagnostics: from.diagnostics });
      return from.host.capacity ? heldInMemory(file, from.progress) : file;
    };
    const file = await diagnostics.attempt(async () => {
      const found = await (kept && !supplied?.data ? kept.table(wishes[i], place, inputFiles, read) : read(inputFiles));
      checkCapacity(inputFiles, found.label, { scenarios: found.count, columns: found.columns.size, count: "whole" });
      inputFiles.valuesRead += found.count * found.columns.size;
      return asInputs(found, settings, sought[i], model, base, diagnostics);
    });
    if (file) files.push(file);
    // The header of a wide table with bad cells still shows which columns are missing.
    else if (table?.columns.some((name) => wanted.includes(name))) offered?.push(...table.columns);
    else offered = undefined;
    for (const position of settings.values ? (file?.columns.keys() ?? []) : [])
      inputs[position] = { ...inputs[position], values: settings.values };
  }
  checkEachIsOnce(
    model,
    [...new Set(sought.flat())].sort((a, b) => a - b),
    files,
    offered,
    checker,
  );
  if (files.length < model.files.length) return undefined;
  for (const file of files) warnOfUnused(file, model, diagnostics);
  const joined = await joinedFiles({ ...model, inputs }, files, store, checker);
  if (!joined) return undefined;
  const columns: ScenarioData["columns"] = [];
  for (const file of joined.files) for (const [position, column] of file.columns) columns[position] = column;
  return { count: files[0].count, ids: joined.ids, dependence: joined.dependence, columns, base, inputs };
}

async function joinedFiles(
  model: Model,
  files: readonly FileColumns[],
  store: ColumnStore,
  checker: Checker,
): Promise<({ files: FileColumns[] } & Pick<ScenarioData, "ids" | "dependence">) | undefined> {
  const { diagnostics } = checker;
  const isSound = diagnostics.faults.length === 0;
  if (model.join && !isSound) return undefined;
  const joined: Awaited<ReturnType<typeof joinedFiles>> = model.join
    ? (await import("./join-by-copula.js")).joinByCopula(model, model.join, files, store, checker)
    : joinOnIds(files, store, diagnostics);
  if (!joined || !isSound || files.length === 1) return joined;
  const measured = (await import("./between-files.js")).compareFiles(model, joined.files, diagnostics);
  return { ...joined, dependence: joined.dependence ?? measured };
}

import { InputFiles } from "../../../io/input-files.js";
import { HIERARCHY_COLUMNS, hierarchyTable, RULE_COLUMNS, rulesTable } from "../../../io/model/tabular.js";
import { tableName } from "../../../io/survey/findings.js";
import { type FoundFile, filesFrom, type TableSettings } from "../../../io/survey/sources.js";
import { openTable } from "../../../io/table/open.js";
import type { Table } from "../../../io/table/table.js";
import { Diagnostics } from "../../../model/faults.js";
import type { TableSource } from "../../../model/schema.js";
import { folderOf } from "../../paths.js";
import { type Answers, answerFor } from "../answers.js";
import type { FoundTable } from "../found.js";
import { withRows } from "./faulty-rows.js";
import { type Part, partsOf } from "./parts.js";
import type { Reading, Readings } from "./readings.js";

/** A part with the settings to read it by, and its row in the guide, which each step adds to. */
export interface GivenTable {
  part: Part;
  reading: TableSettings;
  /** Whether the user chose its use. */
  isChosen: boolean;
  row: FoundTable;
}

/** A hierarchy or rules as a model would hold them, with the table's entry in a model and its row in the guide. */
export interface Structure {
  value: unknown;
  source: TableSource;
  row: FoundTable;
}

/** The survey deals with the unit and the sheet itself. */
const SETTLED_WARNINGS = ["units-row", "sheet-chosen"];

/** Shows what a step found wrong beside its table, and gives what it read. */
export function noted<T>(row: FoundTable, { value, faults, warnings }: Reading<T>): T | undefined {
  row.faults.push(...faults);
  for (const { code, message: text } of warnings)
    if (!SETTLED_WARNINGS.includes(code) && !row.remarks.some((remark) => remark.text === text))
      row.remarks.push({ text, isDoubt: true });
  return value;
}

/** The files as `init` finds them in the folder that they share, and then those that it passes over there. */
function inOrder(paths: readonly string[], { host }: Readings): { found: FoundFile; isPassedOver: boolean }[] {
  let folder = folderOf(paths[0]);
  while (folder !== "." && !paths.every((path) => path.startsWith(`${folder}/`))) folder = folderOf(folder);
  const inFolder = new Diagnostics().collect(() => filesFrom([folder], new InputFiles(host))) ?? [];
  const tables = inFolder.filter(({ path }) => paths.includes(path));
  const rest = paths.filter((path) => !tables.some((table) => table.path === path));
  return [
    ...tables.map((found) => ({ found, isPassedOver: false })),
    ...rest.map((path) => ({ found: { path, isNamed: true, isInSubfolder: false }, isPassedOver: tables.length > 0 })),
  ];
}

/** Every file and sheet, with the use that the user gave it or else the one that it suggests. */
export async function givenTables(
  paths: readonly string[],
  answers: Answers,
  readings: Readings,
): Promise<GivenTable[]> {
  const tables: GivenTable[] = [];
  for (const { found, isPassedOver } of paths.length > 0 ? inOrder(paths, readings) : []) {
    // A file that cannot be opened shows its faults once it is read with the user's settings.
    const unopened: Part = {
      ...found,
      format: /\.(xls.?|ods|parquet|pq|arrow|feather|ipc)$/i.test(found.path) ? "other" : "text",
      guess: "scenarios",
    };
    const parts: Part[] = isPassedOver
      ? [{ ...unopened, guess: "none", reason: "Its name does not end as that of a table does." }]
      : ((await readings.of(found.path, ["parts"], (inputFiles) => partsOf(found, inputFiles))).value ?? [unopened]);
    const isAnswered = parts.some(({ sheet }) =>
      answerFor(answers.tables, tableName({ file: found.path, sheet }))?.use?.match(/scenarios|entity/),
    );
    for (const part of parts) {
      const { path: file, sheet, format, guess, reason } = part;
      const label = tableName({ file, sheet });
      const { use: chosen, ...settings } = answerFor(answers.tables, label) ?? {};
      const use = chosen ?? guess ?? (isAnswered ? "none" : undefined);
      const remarks = reason && use === guess ? [{ text: reason, isDoubt: false }] : [];
      if (!chosen && !guess && isAnswered)
        remarks.push({ text: "It holds numbers too, but was not chosen.", isDoubt: true });
      const row = { label, format, use, remarks, isBatch: use === "entity", summary: "", faults: [] };
      tables.push({ part, reading: { sheet, ...settings }, isChosen: chosen !== undefined, row });
    }
  }
  return tables;
}

/** Reads the table that is used as the hierarchy or as the rules, as a model does. */
export async function structureOf(
  role: "hierarchy" | "rules",
  tables: readonly GivenTable[],
  readings: Readings,
): Promise<Structure | undefined> {
  const [first, ...others] = tables.filter(({ row }) => row.use === role);
  if (!first) return undefined;
  for (const { row } of others)
    row.faults.push({
      place: "",
      message: `A model has one such table, and ${first.row.label} is used as its ${role} too. Leave one of them out.`,
    });
  const source = { file: first.part.path, ...first.reading };
  const [expected, read] = role === "rules" ? [RULE_COLUMNS, rulesTable] : [HIERARCHY_COLUMNS, hierarchyTable];
  let table: Table | undefined;
  const reading = await readings.of(
    source.file,
    [role, source],
    async (inputFiles) => {
      table = await openTable({ ...source, role, expected, ragged: true }, inputFiles);
      return (await read(table, inputFiles.diagnostics)).value;
    },
    async (faults) => (table ? withRows(faults, table) : faults),
  );
  const value = noted(first.row, reading);
  return value === undefined ? undefined : { value: structuredClone(value), source, row: first.row };
}

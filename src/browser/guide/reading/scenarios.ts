import { tableName } from "../../../io/survey/findings.js";
import { type SurveyedFile, surveyFile } from "../../../io/survey/one-file.js";
import { batchesAmong, openSource, type Source, stacked, type TableSettings } from "../../../io/survey/sources.js";
import { countOf, expectedOf, shortTables } from "../../../io/survey/survey.js";
import { counted, listed, refuse } from "../../../model/faults.js";
import { stemOf } from "../../../model/file-names.js";
import { type Answers, answerFor } from "../answers.js";
import type { FoundTable } from "../found.js";
import { withRows } from "./faulty-rows.js";
import type { Readings } from "./readings.js";
import { type GivenTable, noted } from "./tables.js";

/** A table of scenarios as `init` finds it. Its `survey` is a copy, which the answers may change. */
export interface ReadFile extends SurveyedFile {
  label: string;
  /** Of its file, or of each of its batches. */
  rows: FoundTable[];
  /** The sum of its leaves in each scenario as written, in ascending order. */
  sums: Float64Array;
}

interface Stack {
  source: Source;
  reading: TableSettings;
  members: GivenTable[];
}

/** A model reads all batches in one way, so a setting of one holds for the others. */
function sharedReading(members: readonly GivenTable[]): TableSettings {
  const settings = (["sheet", "decimal", "delimiter", "encoding"] as const).map((key) => {
    const given = [...new Set(members.flatMap(({ reading }) => reading[key] ?? []))];
    if (given.length > 1)
      refuse(
        "",
        `The batches of one table are read in one way, but their ${key} is ${listed(given)}. Choose one, or use each as an entity of its own.`,
      );
    return [key, given[0]];
  });
  return Object.fromEntries(settings);
}

async function stacksOf(tables: readonly GivenTable[], readings: Readings): Promise<Stack[]> {
  const used = tables.filter(({ row }) => row.use === "scenarios" || row.use === "entity");
  const opened = new Map<Source, GivenTable>();
  const alone = new Set<Source>();
  for (const table of used) {
    const { part, reading, row, isChosen } = table;
    const source = noted(
      row,
      await readings.of(part.path, ["source", reading], (files) => openSource(part, reading, files)),
    );
    if (!source) continue;
    const isOneOfSheets = used.some((other) => other !== table && other.part.path === part.path);
    const sheetName = used.every((other) => other.part.path === part.path)
      ? part.sheet
      : `${source.name} ${part.sheet}`;
    const own = {
      ...source,
      isNamed: isChosen,
      ...(isOneOfSheets ? { name: sheetName as string, isInSubfolder: false } : {}),
    };
    opened.set(own, table);
    if (isOneOfSheets || row.use === "entity") alone.add(own);
  }
  const all = [...opened.keys()];
  const groups = batchesAmong(
    all.filter((source) => !alone.has(source)),
    readings.host.files,
  );
  const stacks: Stack[] = [];
  for (const first of all) {
    const batches = alone.has(first) ? [first] : groups.find((group) => group[0] === first);
    if (!batches) continue;
    const members = batches.map((batch) => opened.get(batch) as GivenTable);
    for (const { row } of batches.length > 1 ? members : []) row.isBatch = true;
    const key = ["stack", first.name, first.isNamed, members.map(({ part, reading }) => [part.path, reading])];
    const stack = await readings.of(first.path, key, async (inputFiles) => {
      const reading = sharedReading(members);
      return { reading, source: await stacked(batches, reading, inputFiles) };
    });
    if (noted(members[0].row, stack) && stack.value) stacks.push({ ...stack.value, members });
  }
  return stacks;
}

/** Surveys each table of scenarios. One with faults shows them in its row, and the others go on. */
export async function readScenarios(
  tables: readonly GivenTable[],
  answers: Answers,
  readings: Readings,
): Promise<ReadFile[]> {
  const all = await stacksOf(tables, readings);
  const short = shortTables(all.map(({ source }) => source));
  const sources = all.map(({ source }) => source).filter((source) => !short.includes(source));
  const files: ReadFile[] = [];
  for (const { source, reading, members } of all) {
    const rows = members.map(({ row }) => row);
    if (short.includes(source)) {
      const text = `It has ${counted(countOf(source), "row")} of numbers, too few to be scenarios beside the others.`;
      for (const row of rows) Object.assign(row, { use: "none", remarks: [{ text, isDoubt: true }] });
      continue;
    }
    const label = tableName({ file: source.path, sheet: reading.sheet });
    const expected = { ...expectedOf(source, sources), years: answerFor(answers.entities, label)?.years };
    const read = await readings.of(
      members[0].part.path,
      ["survey", label, source.name, reading, expected],
      async (inputFiles) => {
        const file = await surveyFile(source, expected, inputFiles);
        return {
          ...file,
          sums: file.losses.map((loss) => (file.survey.settings.values === "loss" ? loss : -loss)).sort(),
        };
      },
      (faults) => withRows(faults, source.table),
    );
    const rowOf = (place: string): FoundTable =>
      rows[
        Math.max(
          members.findIndex(({ part }) => place.startsWith(part.path)),
          0,
        )
      ];
    for (const fault of read.faults) rowOf(fault.place).faults.push(fault);
    const file = noted(rows[0], { ...read, faults: [] });
    if (!file) continue;
    const survey = structuredClone(file.survey);
    survey.settings = { ...reading, ...survey.settings };
    // Batches that were given without a folder may have nothing but their numbers for a name.
    if (survey.name === ".") survey.name = stemOf(members[0].part.path);
    files.push({ ...file, survey, label, rows });
  }
  return files;
}

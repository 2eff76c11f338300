import { counted, refuse } from "../../model/faults.js";
import type { Values } from "../../model/model.js";
import type { InputFiles } from "../input-files.js";
import { commonest } from "../table/header.js";
import { settleCurrencies } from "./currencies.js";
import { type FileSurvey, isUsed, type Survey } from "./findings.js";
import { type Expectations, type SurveyedFile, surveyFile } from "./one-file.js";
import { pairFiles } from "./pairing.js";
import { settleScales } from "./scales.js";
import { type Source, sourcesOf, type TableSettings } from "./sources.js";

/** A table of so few rows, beside one that has ten times as many, is a hierarchy, a matrix or a note. */
const FEW_ROWS = 50;

/** The number of scenarios that a table's labels show. */
export function countOf({ shape: { ids, rows, odd, steps } }: Source): number {
  if (ids.length === 0) return Math.round(rows / (steps?.values.length ?? 1));
  // Ids from 0 to 999 are 1,000 scenarios, and ids from 0 to 1,000 are as many and a base row.
  return ids.length + (odd.has("0") && ids.length % 10 === 9 ? 1 : 0);
}

function otherFile(source: Source): FileSurvey {
  const text = `It is left out as no table of scenarios: it has ${counted(countOf(source), "row")} of numbers. If it is one, name it after --from.`;
  return {
    ...{ name: source.name, settings: { file: source.path }, count: 0, spread: 0, unit: {} },
    ...{ kind: "other", headings: [], leaves: [], rates: [] },
    findings: [{ topic: "file", text, warning: "files-left-out" }],
  };
}

/** Those of some tables that are too short to hold scenarios beside the others. */
export function shortTables(all: readonly Source[]): Source[] {
  const longest = Math.max(...all.map(countOf));
  return all.filter(
    (source) =>
      !source.isNamed &&
      countOf(source) < Math.min(FEW_ROWS, longest / 10) &&
      !source.table.columns.some((heading) => /year|period|event/i.test(heading)),
  );
}

/** What the other tables of scenarios suggest for one of them. */
export function expectedOf(source: Source, sources: readonly Source[]): Expectations {
  const usualCount = commonest(sources.filter((other) => other !== source).map(countOf)) || undefined;
  return { usualCount, isAlone: sources.length === 1 };
}

/** Reads files, folders and patterns without a model, and says what they hold and how they fit together. */
export async function surveyScenarios(
  from: readonly string[],
  { values, ...reading }: TableSettings & { values?: Values },
  inputFiles: InputFiles,
): Promise<Survey> {
  const all = await sourcesOf(from, reading, inputFiles);
  const others = shortTables(all);
  const sources = all.filter((source) => !others.includes(source));
  const surveyed: SurveyedFile[] = [];
  for (const source of sources) {
    const expected = { ...expectedOf(source, sources), values };
    const file = await inputFiles.diagnostics.attempt(() => surveyFile(source, expected, inputFiles));
    if (file) surveyed.push(file);
  }
  inputFiles.diagnostics.stopIfFaulty();
  const files = surveyed.map(({ survey }) => survey);
  const entities = files.filter(({ kind }) => kind === "entity");
  if (entities.length === 0)
    refuse("--from", "every table seems to hold risk factors or rates. Add the files with the entities' amounts.");
  const { currency, rates, findings } = settleCurrencies(files);
  const multiple = settleScales(entities, currency);
  const apart = pairFiles(surveyed.filter(({ survey }) => isUsed(survey, rates)));
  return {
    files: [...files, ...others.map(otherFile)],
    unit: { multiple, currency },
    rates,
    apart,
    findings,
  };
}

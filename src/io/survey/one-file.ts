import { counted, listed, refuse } from "../../model/faults.js";
import type { Values } from "../../model/model.js";
import type { ScenarioFile } from "../../model/schema.js";
import type { IdList } from "../../scenarios/ids.js";
import { wholeColumn } from "../../scenarios/scenarios.js";
import { ColumnStore, columnOf, type StoredColumn } from "../column-store.js";
import type { InputFiles } from "../input-files.js";
import type { FileColumns } from "../scenarios/file-columns.js";
import { readFile, takeBaseRow } from "../scenarios/read-file.js";
import { isIndexName } from "../table/records.js";
import { figuresOf, firstRows, isNoAmount, rolesOf } from "./columns.js";
import type { FileSurvey, Finding, Role } from "./findings.js";
import { chooseRows, type RowChoice } from "./rows.js";
import type { Source } from "./sources.js";
import { statedUnits } from "./stated-unit.js";
import { judgeValues } from "./values.js";
import { wordsIn } from "./words.js";

/** A file's survey, with what it takes to compare it with the others. */
export interface SurveyedFile {
  survey: FileSurvey;
  source: Source;
  ids?: IdList;
  /** The sum of its leaves in each scenario, with a loss positive. */
  losses: Float64Array;
}

/** What the user and the other files say. */
export interface Expectations {
  values?: Values;
  usualCount?: number;
  /** The number of years behind a year-loss table. */
  years?: number;
  /** Whether there is no other file that could be an entity. */
  isAlone: boolean;
}

const FACTOR_FILES = /\b(esg|rsg|(risk )?factors|risk drivers|economic scenarios?)\b/;

function valuesAt({ columns, count }: FileColumns, position: number): Float64Array {
  return wholeColumn(columnOf(columns.get(position) as StoredColumn), count);
}

/** The scenarios and the base values, and the settings by which a run reads the same. */
async function readScenarios(
  { table, shape, path }: Source,
  { baseRow, opening, ...rows }: RowChoice,
  wanted: readonly string[],
  inputFiles: InputFiles,
): Promise<{ file: FileColumns; base: Map<number, number>; settings: ScenarioFile }> {
  const [store, base] = [new ColumnStore(inputFiles), new Map<number, number>()];
  const settings: ScenarioFile = { file: path, ...shape.settings, ...rows.settings };
  const read = (changes: Partial<ScenarioFile>, part = table): Promise<FileColumns> =>
    readFile({
      table: part,
      settings: { ...settings, layout: shape.layout, ...changes },
      wanted,
      store,
      diagnostics: inputFiles.diagnostics,
    });
  if (opening) {
    const first = await read({ where: opening, baseRow, id: shape.layout === "wide" ? "none" : settings.id });
    for (const position of first.columns.keys()) {
      const values = valuesAt(first, position);
      if (values.every((x) => x === values[0])) base.set(position, values[0]);
    }
  }
  // Where every batch repeats the base row, the model states its values instead.
  if (baseRow !== undefined && table.parts && shape.layout === "wide" && (shape.odd.get(baseRow)?.rows ?? 0) > 1) {
    if (!opening) takeBaseRow(await read({ baseRow }, table.parts[0]), baseRow, base);
    settings.skip = [...(settings.skip ?? []), baseRow];
    return { file: await read({}), base, settings };
  }
  const file = await read({ baseRow });
  if (baseRow === undefined || file.ids?.rowOf(baseRow) === undefined) return { file, base, settings };
  return { file: takeBaseRow(file, baseRow, base), base, settings: { ...settings, baseRow } };
}

function leftOut({ table, shape }: Source, wanted: readonly string[], roles: readonly Role[]): Finding[] {
  const having = (...some: Role[]): string[] => wanted.filter((_, i) => some.includes(roles[i]));
  const used = [...shape.names, table.columns[shape.id ?? -1], shape.steps?.heading];
  const kinds: [names: string[], what: string][] = [
    [
      [...shape.names.filter((name) => !wanted.includes(name)), ...having("total", "counter")],
      "totals, ids or weights",
    ],
    [having("further"), "further figures of a balance sheet that another column gives"],
    [having("factor"), "risk factors"],
    [
      shape.layout === "wide" ? table.columns.filter((name) => !used.includes(name) && !isIndexName(name)) : [],
      "descriptions",
    ],
  ];
  return kinds
    .filter(([names]) => names.length > 0)
    .map(([names, what]) => ({
      topic: "columns",
      text: `Left out ${listed(names, 20)} as ${what}. Add any that is a node to the hierarchy.`,
      warning: "columns-left-out",
    }));
}

/** Reads one table without a model, to find what it holds. */
export async function surveyFile(
  source: Source,
  expected: Expectations,
  inputFiles: InputFiles,
): Promise<SurveyedFile> {
  const { table, shape, name } = source;
  const plain = shape.names.filter((heading) => !isNoAmount(heading));
  const totals = shape.names.filter((heading) => shape.names.length === 1 || /total|sum|gesamt/i.test(heading));
  const wanted = plain.length > 0 ? plain : totals.slice(0, 1);
  if (wanted.length === 0)
    refuse(
      table.label,
      `no column holds numbers that could be a node's values. The columns are ${listed(table.columns)}.`,
    );
  const rows = await chooseRows(source, expected.usualCount, expected.years);
  const { file, base, settings } = await readScenarios(source, rows, wanted, inputFiles);
  if (file.count === 0) refuse(table.label, "the table has a base row but no scenarios. Export it again.");
  const samples: Float64Array[] = [];
  const columns = wanted.map((heading, position) => {
    const values = valuesAt(file, position);
    samples.push(firstRows(values));
    return figuresOf(heading, values, base.get(position));
  });
  const texts = [
    ["heading", shape.valueHeading ?? ""] as const,
    ...((table.parts?.[0] ?? table).titles ?? []).map((title) => ["title", title] as const),
    ["sheet", /\[(.+)\]$/.exec(table.label)?.[1] ?? ""] as const,
    ["file's name", name] as const,
  ];
  const findings = [...source.findings, ...rows.findings];
  let roles = rolesOf(
    columns,
    samples,
    texts.some(([, text]) => FACTOR_FILES.test(wordsIn(text))),
  );
  if (!roles.includes("amount")) {
    const outcome = expected.isAlone
      ? "They are leaves only as there is nothing else; risk factors belong under scenarios.factors, with valuations."
      : "It is no entity of the model. To use them, see scenarios.factors and valuations.";
    const text = `${listed(wanted)}: these look like risk factors or rates, not amounts. ${outcome}`;
    findings.push({ topic: "file", text, warning: "risk-factor-file" });
    if (expected.isAlone)
      roles = roles.map((role) => (role === "factor" || !roles.includes("factor") ? "amount" : role));
  }
  const amounts = columns.filter((_, position) => roles[position] === "amount");
  const sums = new Float64Array(file.count);
  for (const [position, role] of roles.entries())
    if (role === "amount") for (const [row, value] of valuesAt(file, position).entries()) sums[row] += value;
  const sum = figuresOf(
    name,
    sums,
    base.size > 0 ? amounts.reduce((all, leaf) => all + (leaf.base ?? 0), 0) : undefined,
  );
  const { leaves, unit, ...stated } = await statedUnits(source, amounts, texts);
  if (leaves.length > 0) {
    const isYearLossTable = settings.count !== undefined;
    const judged = judgeValues({ leaves, sum, count: file.count, texts, isYearLossTable });
    settings.values = expected.values ?? judged.values;
    findings.push(...leftOut(source, wanted, roles), ...stated.findings, ...(expected.values ? [] : [judged.finding]));
    findings.push(...askForNavs(settings.values, leaves));
  }
  const survey: FileSurvey = {
    ...{ name, settings, leaves, unit, findings, count: file.count, spread: sum.spread },
    kind: leaves.length > 0 ? "entity" : "factors",
    headings: shape.layout === "wide" ? table.columns : shape.names,
    rates: columns.filter((_, position) => roles[position] === "rate"),
  };
  return { survey, source, ids: file.ids, losses: settings.values === "loss" ? sums : sums.map((x) => -x) };
}

/** The question about today's NAVs, if the table leaves one. */
export function askForNavs(values: Values, leaves: FileSurvey["leaves"]): Finding[] {
  if (values !== "nav" && leaves.every(({ base }) => !base)) {
    const text = `What ${leaves.length > 1 ? `are the ${counted(leaves.length, "nav")}` : "is the nav"} today? With 0, the SCR is right only while there are no rules, and own funds are too low.`;
    return [{ topic: "nav", text, warning: "navs-are-zero" }];
  }
  if (values !== "nav") {
    const text = `Does its base case hold today's NAVs? It is read so, although the scenarios are ${values === "loss" ? "losses" : "changes"}. If it holds expected amounts, skip it and give each nav.`;
    return [{ topic: "nav", text, warning: "navs-from-base" }];
  }
  if (leaves.every(({ base }) => base !== undefined)) return [];
  const text =
    "The table gives no base values, so each nav is the mean of its column. Replace them with the real ones; if the table holds changes or losses, use --values.";
  return [{ topic: "nav", text, warning: "navs-are-means" }];
}

import {
  type FileSurvey,
  type Finding,
  type FindingSubject,
  isUsed,
  type LeafColumn,
  type Survey,
  tableName,
} from "../survey/findings.js";
import type { TableSettings } from "../survey/sources.js";
import { UNIT_NAMES, withoutUnit } from "../survey/words.js";
import { nameKey } from "../table/table.js";
import type { Entry, Setting, Starter } from "./starter.js";

/** Stands in the commented join for a correlation that the files do not show. */
const PLACEHOLDER_CORRELATION = 0.25;

function about(findings: readonly Finding[], ...topics: FindingSubject[]): string[] {
  return findings.filter(({ topic }) => topics.includes(topic)).map(({ text }) => text);
}

/** A leaf's `nav` in the model's unit. Undefined where the base row gives it. */
export function navOf({ settings }: FileSurvey, { base, mean, nav }: LeafColumn): number | undefined {
  const { baseRow, values, scale = 1 } = settings;
  if (nav !== undefined) return Number((nav * scale).toPrecision(15));
  if (base === undefined) return values === "nav" ? Number((mean * scale).toPrecision(6)) : 0;
  return baseRow !== undefined && (base !== 0 || values === "nav") ? undefined : Number((base * scale).toPrecision(15));
}

function hierarchyOf({ files, unit }: Survey, pathOf: (file: FileSurvey) => string): Entry[] {
  const entities = files.filter(({ kind }) => kind === "entity");
  const isFlat = entities.length === 1;
  const taken = new Set<string>();
  const claim = (name: string): string => {
    let id = name;
    for (let copy = 2; taken.has(nameKey(id)); copy++) id = `${name} ${copy}`;
    taken.add(nameKey(id));
    return id;
  };
  const foreign = (currency: string | undefined): string | undefined =>
    currency === unit.currency ? undefined : currency;
  const headings = new Map(files.map((file) => [file, new Set(file.headings.map(nameKey))]));
  const uses = new Map<string, number>();
  for (const { name, leaves } of entities)
    for (const key of [...leaves.map(({ heading }) => withoutUnit(heading)), ...(isFlat ? [] : [name])].map(nameKey))
      uses.set(key, (uses.get(key) ?? 0) + 1);
  let root = "Group";
  while (uses.has(nameKey(root))) root = `Whole${root}`;
  const nodes: Entry[] = [{ keys: { id: claim(root) } }];
  for (const file of entities) {
    const comments = about(file.findings, "columns", "currency", "nav");
    const isLeaf = !isFlat && file.leaves.length === 1;
    const parent = isFlat || isLeaf ? root : claim(file.name);
    if (parent !== root)
      nodes.push({ keys: { id: parent, parent: root, currency: foreign(file.unit.currency) }, comments });
    for (const [i, leaf] of file.leaves.entries()) {
      const { heading } = leaf;
      const short = withoutUnit(heading);
      const isTwin = (uses.get(nameKey(short)) ?? 0) > 1;
      const id = claim(isLeaf ? file.name : !isTwin ? short : isFlat ? heading : `${file.name} ${short}`);
      const isElsewhere = files.some((other) => other !== file && headings.get(other)?.has(nameKey(heading)));
      const keys = {
        id,
        parent,
        nav: navOf(file, leaf),
        currency: parent !== root && file.unit.currency ? undefined : foreign(leaf.currency ?? file.unit.currency),
        column: id === heading ? undefined : heading,
        file: isElsewhere ? tableName({ ...file.settings, file: pathOf(file) }) : undefined,
      };
      nodes.push({ keys, comments: parent === root && i === 0 ? comments : undefined });
    }
  }
  return nodes;
}

function entryOf({ settings, findings }: FileSurvey, path: string, reading: TableSettings): Record<string, Setting> {
  const { file: _, values, scale, ...rows } = { ...reading, ...settings };
  return {
    file: { value: path, comments: about(findings, "file") },
    values: { value: values, comments: about(findings, "values") },
    scale: { value: scale, comments: about(findings, "scale") },
    rows: { comments: about(findings, "rows") },
    ...Object.fromEntries(Object.entries(rows).map(([key, value]) => [key, { value }])),
  };
}

function joinOf({ apart, files }: Survey, hasFactorFile: boolean): Starter["join"] {
  if (!apart) return undefined;
  const entities = files.filter(({ kind }) => kind === "entity");
  const comments = [
    apart.finding.text,
    `Then remove the marks before the lines below, and replace each ${PLACEHOLDER_CORRELATION}, which is only a placeholder. Any other figure is measured.`,
    ...(hasFactorFile ? ["First move each rate into the file that it was drawn with."] : []),
  ];
  const rows = apart.correlations.map((row, i) => ({
    name: entities[i].name,
    correlations: row.map((rho) => (rho === null ? PLACEHOLDER_CORRELATION : Number(rho.toFixed(2)))),
  }));
  return { comments, rows };
}

/** The model that a survey suggests. `relative` gives a file's path as the model should name it. */
export function surveyedStarter(
  survey: Survey,
  confidence: string,
  reading: TableSettings,
  relative: (path: string) => string,
): Starter {
  const { files, unit, rates, findings } = survey;
  const pathOf = ({ settings }: FileSurvey): string => relative(settings.file);
  const used = files.filter((file) => isUsed(file, rates));
  return {
    currency: { value: unit.currency, comments: about(findings, "currency") },
    unit: UNIT_NAMES[unit.multiple ?? 0],
    confidence,
    hierarchy: hierarchyOf(survey, pathOf),
    fx: Object.fromEntries(
      rates.map(({ currency, base, column, findings: own }) => [
        currency,
        { keys: { base, column }, comments: about(own, "currency") },
      ]),
    ),
    files: used.map((file) => entryOf(file, pathOf(file), reading)),
    join: joinOf(
      survey,
      used.some(({ kind }) => kind !== "entity"),
    ),
    closing: files.flatMap((file) =>
      used.includes(file) ? [] : about(file.findings, "file").map((text) => `${pathOf(file)}: ${text}`),
    ),
  };
}

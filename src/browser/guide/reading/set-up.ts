import { confidenceFor } from "../../../api/init.js";
import { starterModel } from "../../../io/model/starter.js";
import { surveyedStarter } from "../../../io/model/surveyed-starter.js";
import { isUsed, type RateSurvey, type Survey } from "../../../io/survey/findings.js";
import { UNIT_NAMES } from "../../../io/survey/words.js";
import { counted, listed } from "../../../model/faults.js";
import { readRatio } from "../../../model/fields.js";
import { type Answers, answerFor, type EntityAnswers, type SurveyOrder } from "../answers.js";
import type { Found, FoundRate, FoundTable, OpenPoint } from "../found.js";
import { entityOf, remarkOf, setValues } from "./entity.js";
import { TableHierarchy } from "./hierarchy.js";
import { pairingOf } from "./join.js";
import type { Readings } from "./readings.js";
import { type ReadFile, readScenarios } from "./scenarios.js";
import { givenTables, type Structure, structureOf } from "./tables.js";
import { answeredCurrencies, answeredScales, guessedCurrency, setCurrency } from "./units.js";

/** The first line of a starter names a schema, which only `init` writes beside it. */
const SCHEMA_LINE = /^# yaml-language-server.*\n/;

function describeRows({ survey, rows }: ReadFile, rates: readonly RateSurvey[]): void {
  const { kind, count, leaves, name, findings } = survey;
  const ofFactors = isUsed(survey, rates)
    ? "risk factors, of which only the exchange rates are used"
    : "risk factors or rates, which the model does not use";
  const contents = `${counted(count, "scenario")} of ${kind === "entity" ? counted(leaves.length, "column") : ofFactors}`;
  for (const row of rows)
    row.summary = rows.length > 1 ? `One of ${rows.length} batches of ${name}, which has ${contents}` : contents;
  const shown = findings.filter(({ warning }) =>
    kind === "entity" ? warning === "files-stacked" : warning !== "risk-factor-file",
  );
  rows[0].remarks.push(...shown.map(remarkOf));
}

function rateOf({ currency, base, isOfBaseCase = false, findings }: RateSurvey): FoundRate {
  const known = findings.filter(({ warning }) => warning !== "rate-missing");
  return {
    currency,
    isOfBaseCase,
    base: known.length < findings.length ? undefined : base,
    remarks: known.map(remarkOf),
  };
}

function checkRules({ value, row }: Structure, ids: readonly unknown[]): void {
  const { defaults, nodes } = value as { defaults?: object; nodes: object };
  const unknown = Object.keys(nodes).filter((id) => !ids.includes(id));
  row.summary = `Rules for ${counted(Object.keys(nodes).length, "node")}${defaults ? ", and defaults" : ""}`;
  if (unknown.length > 0)
    row.remarks.push({
      text: `The model has no node ${listed(unknown)}. In the next step, add or rename one, or else leave this table out.`,
      isDoubt: true,
    });
}

function openTables(rows: readonly FoundTable[], hasEntity: boolean): OpenPoint[] {
  const faulty = rows.filter(({ faults }) => faults.length > 0);
  const workbookOf = ({ label }: FoundTable): string => label.replace(/\[[^[]*\]$/, "");
  const unchosen = rows
    .filter(({ use }) => !use)
    .filter((row, i, all) => i === 0 || workbookOf(all[i - 1]) !== workbookOf(row));
  const open = [
    ...faulty.slice(0, 1).map(({ label }) => ({
      text: `Mend or leave out ${listed(
        faulty.map((row) => row.label),
        3,
      )}.`,
      control: `use ${label}`,
    })),
    ...unchosen.map((row) => ({
      text: `Choose which sheets of ${workbookOf(row)} hold scenarios.`,
      control: `use ${row.label}`,
    })),
  ];
  const text = "No table gives the amounts of an entity. Use at least one such table as scenarios.";
  return open.length > 0 || hasEntity ? open : [{ text, control: `use ${rows[0]?.label}` }];
}

/** The model's currency, where the files' own would be a poor guess. One file's answer says nothing of the others'. */
function homeOf(
  files: readonly ReadFile[],
  guess: string | undefined,
  answers: Answers,
  hierarchy?: TableHierarchy,
): { home?: string; open: OpenPoint[] } {
  const currencies = files.flatMap(({ survey }) => survey.leaves.map(({ currency }) => currency));
  const home = answers.currency ?? hierarchy?.currency ?? (currencies.every(Boolean) ? undefined : guess);
  const isOpen =
    !home && !currencies.every(Boolean) && (currencies.some(Boolean) || Boolean(hierarchy?.currencies.length));
  const text = "Choose the model's currency, in which the amounts without a currency of their own are read.";
  return { home, open: isOpen ? [{ text, control: "currency" }] : [] };
}

/** Does what `init` does, with the user's answers in the place of its guesses, and with faults kept to their files. */
export async function setUp({ tables: paths, answers }: SurveyOrder, readings: Readings): Promise<Found> {
  const given = await givenTables(paths, answers, readings);
  const tables = given.map(({ row }) => row);
  const files = await readScenarios(given, answers, readings);
  const nodes = await structureOf("hierarchy", given, readings);
  const rules = await structureOf("rules", given, readings);
  const entities = files.filter(({ survey }) => survey.kind === "entity");
  if (entities.length === 0) {
    for (const file of files) describeRows(file, []);
    return { tables, entities: [], tail: "", rates: [], remarks: [], open: openTables(tables, false) };
  }

  const answersOf = ({ label }: ReadFile): EntityAnswers => answerFor(answers.entities, label) ?? {};
  const guess = guessedCurrency(files);
  const hierarchy = nodes && new TableHierarchy(nodes, entities);
  const guesses = entities.map((file) => setValues(file, answersOf(file), hierarchy));
  for (const file of entities) setCurrency(file.survey, answersOf(file));
  hierarchy?.lendCurrencies(answers.currency);
  const { home, open: openHome } = homeOf(entities, guess, answers, hierarchy);
  const surveys = files.map(({ survey }) => survey);
  const isGuess = !answers.currency && !hierarchy?.currency && guessedCurrency(files) === home;
  const { currency, rates, findings } = answeredCurrencies(
    surveys,
    isGuess ? undefined : home,
    hierarchy?.currencies ?? [],
    answers,
  );
  const multiple = answeredScales(entities, currency, answers);
  const pairing = pairingOf(
    files.filter(({ survey }) => isUsed(survey, rates)),
    answers.join,
  );
  const survey: Survey = { files: surveys, unit: { multiple, currency }, rates, apart: pairing.apart, findings };

  const count = Math.max(...surveys.map((file) => file.count));
  const level = confidenceFor(count);
  const confidence = readRatio(level);
  const shown = entities.map((file, i) => entityOf(file, guesses[i], { multiple, confidence, hierarchy }));
  for (const file of files) describeRows(file, rates);
  const starter = surveyedStarter(survey, level, {}, (path) => path);
  const completed = hierarchy?.completed(currency);
  starter.hierarchy = completed?.entries ?? starter.hierarchy;
  starter.tables = { hierarchy: completed?.isAsWritten ? nodes?.source : undefined, rules: rules?.source };
  starter.join = pairing.stated ?? starter.join;
  const leftOut = tables.filter(({ use }) => use === "none").map(({ label }) => `${label} is left out.`);
  starter.closing = [...(starter.closing ?? []), ...leftOut];
  const unscaled = `Its amounts are not converted: they must be in the model's unit${multiple ? `, ${UNIT_NAMES[multiple]}` : ""}.`;
  if (shown.some(({ scale }) => scale !== 1))
    for (const table of [nodes, rules]) table?.row.remarks.push({ text: unscaled, isDoubt: true });
  if (rules)
    checkRules(
      rules,
      starter.hierarchy.map(({ keys }) => keys.id),
    );

  const foundRates = openHome.length > 0 ? [] : rates.map(rateOf);
  const openRates = foundRates
    .filter(({ base }) => base === undefined)
    .map((rate) => ({
      text: `Type what 1 ${rate.currency} is worth in ${currency}.`,
      control: `rate ${rate.currency}`,
    }));
  const open = [...openTables(tables, true), ...openHome, ...openRates, ...pairing.open];
  const lowered = {
    text: `${counted(count, "scenario")} cannot show a tail at 99.5%, so the model asks for ${level}.`,
    isDoubt: true,
  };
  return {
    ...{ tables, multiple, open, entities: shown, rates: foundRates, join: pairing.found },
    currency: openHome.length > 0 ? undefined : currency,
    tail: `${100 - Number.parseFloat(level)}%`,
    remarks: [...findings.map(remarkOf), ...(level === "99.5%" ? [] : [lowered])],
    model: open.length === 0 ? starterModel(starter).replace(SCHEMA_LINE, "") : undefined,
  };
}

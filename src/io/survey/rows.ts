import { counted, listed, shown } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { isIndexName } from "../table/records.js";
import { textOf } from "../table/table.js";
import { PERIOD_NAMES, WEIGHT_NAMES } from "../table/usual-names.js";
import type { Finding } from "./findings.js";
import type { Source } from "./sources.js";
import { valuesIn } from "./words.js";

/** Which rows of a table are its scenarios, and which holds the base case. */
export interface RowChoice {
  settings: Partial<ScenarioFile>;
  /** The label of the base row. */
  baseRow?: string;
  /** The step that may hold the base values. */
  opening?: ScenarioFile["where"];
  findings: Finding[];
}

/** A count of scenarios that someone chose is a multiple of this. */
const ROUND_COUNT = 50;
/** The share of the years that must be missing or repeated to make a year-loss table. */
const UNEVEN_YEARS = 0.02;
const MOST_SKIPPED = 30;

const asValue = (step: string): string | number => (Number.isNaN(Number(step)) ? step : Number(step));

/** The step that lies a year after the opening one. */
function chooseStep({ heading, values }: { heading: string; values: string[] }): RowChoice {
  const isMonthly = /month/i.test(heading) || (values.length === 13 && values[0] === "0");
  const year = /quarter/i.test(heading) ? "4" : isMonthly ? "12" : "1";
  const step = [year, "1"].find((wanted) => values.includes(wanted)) ?? values[1];
  const isOnlyOne = values.length === 2 && values[0] === "0";
  return {
    settings: { where: { [heading]: [asValue(step)] } },
    opening: step === values[0] ? undefined : { [heading]: [asValue(values[0])] },
    findings: [
      {
        topic: "rows",
        text: `${heading} takes the values ${listed(values, 6)}, and only ${step} is read. Is that one year ahead?`,
        warning: isOnlyOne ? undefined : "step-chosen",
      },
    ],
  };
}

/** The number of years that a constant weight, such as 0.0001, stands for. */
async function yearsByWeight({ table }: Source): Promise<number | undefined> {
  const column = table.columns.findIndex((name) => WEIGHT_NAMES.test(name));
  const weights = new Set((await table.sample()).map((row) => Number(textOf(row[column]).replace(",", "."))));
  const years = 1 / [...weights][0];
  return weights.size === 1 && Math.abs(years - Math.round(years)) < 1e-6 * years ? Math.round(years) : undefined;
}

/** The least and the greatest id, as years. NaN unless all are numbers. */
export function yearsOf({ ids }: Source["shape"]): { first: number; last: number } {
  let [first, last] = [Infinity, 0];
  for (let row = 0; row < ids.length; row++) {
    const year = Number(ids.at(row));
    [first, last] = [Math.min(first, year), Math.max(last, year)];
  }
  return { first, last };
}

/** A table that lists losses by simulated year, leaves quiet years out, or has several events in a year. */
async function yearLossTable(source: Source, usualCount?: number, years?: number): Promise<RowChoice | undefined> {
  const { table, shape, name } = source;
  const { id, ids, rows } = shape;
  if (id === undefined || isIndexName(table.columns[id]) || shape.odd.has("0")) return undefined;
  const { first, last } = yearsOf(shape);
  const heading = table.columns[id];
  const span = last - first + 1;
  const full = span * (shape.layout === "long" ? shape.names.length : 1);
  const hasEvents = table.columns.some((column) => /event/i.test(column));
  const isUneven =
    ids.length < (1 - UNEVEN_YEARS) * span || (rows !== full && (hasEvents || PERIOD_NAMES.test(heading)));
  const isOfLosses = PERIOD_NAMES.test(heading) || hasEvents || [name, ...table.columns].map(valuesIn).includes("loss");
  if (!(isUneven && isOfLosses && first < span)) return undefined;
  const byWeight = await yearsByWeight(source);
  const digit = 10 ** Math.floor(Math.log10(last));
  const isWeighted = byWeight !== undefined && byWeight >= last;
  const isAsOthers = usualCount !== undefined && usualCount >= last;
  const count = years ?? (isWeighted ? byWeight : isAsOthers ? usualCount : Math.ceil(last / digit) * digit);
  const reason = years
    ? `${counted(years, "year")} were simulated.`
    : isWeighted
      ? `Each has the weight ${1 / count}, which makes ${counted(count, "year")}.`
      : `How many years were simulated? count is ${count}, ${isAsOthers ? "as in the other files" : "the next round number"}.`;
  const text = `This is read as a year-loss table: ${counted(rows, "row")} fall in ${counted(ids.length, "year")}, the last being ${last}. ${reason}`;
  return { settings: { id: heading, count }, findings: [{ topic: "rows", text, warning: "year-loss-table" }] };
}

/** `usualCount` is the number of scenarios that the other files show, and `years` what the user says of a year-loss table. */
export async function chooseRows(source: Source, usualCount?: number, years?: number): Promise<RowChoice> {
  const { table, shape } = source;
  const { odd, ids, steps } = shape;
  const choice = steps ? chooseStep(steps) : await yearLossTable(source, usualCount, years);
  if (choice?.settings.count) return choice;
  const { settings, findings, opening } = choice ?? { settings: {}, findings: [] as Finding[] };
  const labels = [...odd.keys()].filter((label) => label !== "0");
  const named = labels.find((label) => odd.get(label)?.isBase);
  const isIndex = shape.id !== undefined && isIndexName(table.columns[shape.id]);
  const isOneMore = ids.length === usualCount || (ids.length > 0 && ids.length % ROUND_COUNT === 0);
  const zero = odd.has("0") && isOneMore ? "0" : undefined;
  const leading = labels.length === 1 && odd.get(labels[0])?.isFirst ? labels[0] : undefined;
  const baseRow = named ?? zero ?? leading;
  if (baseRow !== undefined && named === undefined) {
    const evidence = zero
      ? `stands beside ${counted(ids.length, isIndex ? "other row" : "other id")}`
      : "comes first and is labelled unlike the others";
    const text = `The row ${shown(baseRow)} ${evidence}, so it is taken as the base case. Is it a scenario instead?`;
    findings.push({ topic: "rows", text, warning: "base-row-guessed" });
  }
  const skip = labels.filter((label) => label !== baseRow);
  if (skip.length === 0 || skip.length > Math.min(MOST_SKIPPED, ids.length / 3))
    return { settings, findings, opening, baseRow };
  const text = `${listed(skip.map(shown))}: labelled unlike the scenarios, and skipped. List any that is a scenario under keep instead.`;
  findings.push({ topic: "rows", text, warning: "rows-skipped" });
  return { settings: { ...settings, skip }, findings, opening, baseRow };
}

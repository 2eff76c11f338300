import { deviation, mean } from "../../numerics/statistics.js";
import { WEIGHT_NAMES } from "../table/usual-names.js";
import type { ColumnFigures, Role } from "./findings.js";
import { markBesideWhole, markFurtherFigures } from "./measures.js";
import { currenciesIn, ROUGH_VALUES, unitIn, valuesIn, withoutUnit, wordsIn } from "./words.js";

const TOTAL_NAMES = /^((grand|sub|group)[\s_.-]?)?(total|sum|summe|gesamt|totaal|totale)(\b|_)|[\s_.]total$/i;
const OTHER_NAMES =
  /^(date|year|time|period|month|quarter|day|seed|rank|batch|version|run|(\w+[\s_.]|event|loss|summary|sample|region|peril)(id|no|nr|code)|event|(event[\s_.]?)?count)$/i;
const RATE_WORDS = /\b(fx|exchange|xrate|(wechsel)?kurs|taux de change)\b/;
const BESIDE_A_CODE = /^(fx|rates?|exchange|spot|per|to|in|kurs|ccy)$/;
/** No line of business is called so. */
const SURE_FACTORS =
  /\b(index(?! linked)|returns?|yields?|deflator|discount factor|inflation|cpi|rpi|zcb|tri|(short|spot|interest|swap|forward) rate|\d+ ?y)\b/;
/** These may also be a risk module or a line of business. */
const LIKELY_FACTORS = /\b(equity|equities|property|rates?|interest|spreads?|credit|vol|lapse|mortality|longevity)\b/;
/** An exchange rate's standard deviation over a year, as a share of its mean, is below this. */
const RATE_SPREAD = 0.3;
/** A rate or a factor moves this many times less than the amounts beside it. */
const SMALLER = 50;
const SAMPLE_ROWS = 40;

/** The figures of a column's scenarios. */
export function figuresOf(heading: string, values: Float64Array, base: number | undefined): ColumnFigures {
  const [centre, spread] = [mean(values), deviation(values) || 0];
  const skew = spread > 0 ? mean(values.map((x) => ((x - centre) / spread) ** 3)) : 0;
  return { heading, mean: centre, spread, skew, least: values.reduce((a, b) => Math.min(a, b)), base };
}

/** Whether a heading alone shows a total, a counter or a weight. */
export function isNoAmount(heading: string): boolean {
  return [TOTAL_NAMES, OTHER_NAMES, WEIGHT_NAMES].some((pattern) => pattern.test(withoutUnit(heading)));
}

/** Columns that are the sum of all the others, or of a run of their neighbours, to within rounding. */
function totalsAmong(samples: readonly Float64Array[]): Set<number> {
  const totals = new Set<number>();
  const sumsUp = (column: number, step: 1 | -1): boolean => {
    const target = samples[column];
    const size = Math.max(...target.map(Math.abs)) - Math.min(...target.map(Math.abs));
    const left = target.slice();
    for (let other = column + step, parts = 0; size > 0 && samples[other] && parts < 500; other += step) {
      if (totals.has(other) || samples[other].every((x) => x === 0)) continue;
      for (let row = 0; row < left.length; row++) left[row] -= samples[other][row];
      if (++parts > 1 && left.every((rest) => Math.abs(rest) <= 2e-3 * size)) return true;
    }
    return false;
  };
  for (let column = 0; column < samples.length; column++) if (sumsUp(column, -1)) totals.add(column);
  for (let column = samples.length - 1; column >= 0; column--) if (sumsUp(column, 1)) totals.add(column);
  return totals;
}

/** Whether a heading is that of an exchange rate, such as usd, fx_GBP or EURUSD. */
export function namesRate(heading: string): boolean {
  const words = wordsIn(heading);
  const codes = currenciesIn(heading);
  const others = words.split(" ").filter((word) => !codes.includes(word.toUpperCase()));
  return RATE_WORDS.test(words) || (codes.length > 0 && others.every((word) => BESIDE_A_CODE.test(word)));
}

function isRate({ heading, mean, spread, least }: ColumnFigures, largest: number): boolean {
  if (least <= 0 || spread > RATE_SPREAD * mean) return false;
  if (!namesRate(heading)) return mean > 0.5 && mean < 2 && spread > 0 && SMALLER * mean < largest;
  const [code] = currenciesIn(heading).toSorted((a, b) => ROUGH_VALUES[a] - ROUGH_VALUES[b]);
  return code === undefined || Math.abs(Math.log(mean)) < Math.abs(Math.log(ROUGH_VALUES[code])) + 1;
}

/** Returns, standard scores, and indices that open at 1 or 100. */
function isOfFactorSize({ mean, spread, base }: ColumnFigures): boolean {
  return (Math.abs(mean) < 2.5 && spread < 1.2) || base === 1 || base === 100;
}

/** The first rows of a column, by which totals and counters are known. */
export function firstRows(values: Float64Array): Float64Array {
  return values.slice(0, SAMPLE_ROWS);
}

/** The role of each column. `saysFactors` is whether the file's name or title speaks of risk factors. */
export function rolesOf(columns: ColumnFigures[], samples: readonly Float64Array[], saysFactors: boolean): Role[] {
  const largest = columns.reduce((most, { spread }) => Math.max(most, spread), 0);
  const saysAmount = ({ heading }: ColumnFigures): boolean => Boolean(valuesIn(heading) ?? unitIn(heading).multiple);
  const isLikely = (column: ColumnFigures): boolean =>
    !saysAmount(column) && isOfFactorSize(column) && (saysFactors || LIKELY_FACTORS.test(wordsIn(column.heading)));
  const roles = columns.map((column, i): Role => {
    const values = samples[i];
    if (values.length >= 10 && columns.length > 1 && values.every((x, row) => x === values[0] + row)) return "counter";
    if (saysAmount(column)) return "amount";
    const words = wordsIn(column.heading);
    const isSure = SURE_FACTORS.test(words) && (isOfFactorSize(column) || saysFactors || /\bindex$/.test(words));
    if (!namesRate(column.heading) && (isSure || (isLikely(column) && SMALLER * column.spread < largest)))
      return "factor";
    return isRate(column, largest) ? "rate" : "amount";
  });
  const amounts = [...roles.keys()].filter((i) => roles[i] === "amount");
  const hasCompany = saysFactors || amounts.length > 1 || roles.includes("factor");
  if (hasCompany && amounts.every((i) => isLikely(columns[i])))
    return roles.map((role) => (role === "amount" ? "factor" : role));
  markFurtherFigures(roles, columns, samples);
  const left = amounts.filter((i) => roles[i] === "amount");
  if (samples[0].length >= 4) for (const k of totalsAmong(left.map((i) => samples[i]))) roles[left[k]] = "total";
  markBesideWhole(roles, columns);
  return roles;
}

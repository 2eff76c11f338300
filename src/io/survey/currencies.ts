import { listed } from "../../model/faults.js";
import { nameKey } from "../table/table.js";
import { namesRate } from "./columns.js";
import { type ColumnFigures, type FileSurvey, type Finding, figure, type RateSurvey, tableName } from "./findings.js";
import { currenciesIn, ROUGH_VALUES, wordsIn } from "./words.js";

/** The distance from parity, as a logarithm, beyond which a rate's size shows its direction whatever its name says. */
const FAR_FROM_PARITY = 0.3;
/** The same for a name such as GBP/EUR, which is written both ways. */
const OFF_PARITY = 0.1;

/** The currency that is priced, and the one in which it is, as far as a heading names them. */
function pairOf(heading: string): string[] {
  const codes = currenciesIn(heading);
  return /\bper\b/.test(wordsIn(heading)) ? codes.toReversed() : codes;
}

/** The currency that most files are in, or rates are quoted in. One that has a rate of its own is foreign. */
function homeCurrency(files: readonly FileSurvey[]): string | undefined {
  const pairs = files.flatMap(({ rates }) => rates.map(({ heading }) => pairOf(heading)));
  const foreign = [
    ...pairs.filter((pair) => pair.length === 1).flat(),
    ...files.flatMap(({ rates, unit }) =>
      rates.length === 1 && pairOf(rates[0].heading).length !== 1 && files.length > 1 ? (unit.currency ?? []) : [],
    ),
  ];
  const votes = [
    ...files.flatMap(({ leaves }) => [...new Set(leaves.flatMap(({ currency }) => currency ?? []))]),
    ...pairs.filter((pair) => pair.length === 2).flatMap((pair) => pair.toReversed()),
  ].filter((code) => !foreign.includes(code));
  const tally = (code: string): number => votes.filter((vote) => vote === code).length;
  return votes.toSorted((a, b) => tally(b) - tally(a))[0];
}

function isInverse({ heading, mean }: ColumnFigures, currency: string, home: string): boolean {
  const usual = Math.log(ROUGH_VALUES[currency] / ROUGH_VALUES[home]);
  const isTelling = Math.abs(usual) > (heading.includes("/") ? OFF_PARITY : FAR_FROM_PARITY);
  return isTelling ? usual * Math.log(mean) < 0 : pairOf(heading)[0] === home;
}

function rateFrom(column: ColumnFigures, file: FileSurvey, currency: string, home: string, twins: number): RateSurvey {
  const { heading } = column;
  const quoted = column.base || Number(column.mean.toPrecision(6));
  const inverse = isInverse(column, currency, home);
  const base = inverse ? Number((1 / quoted).toPrecision(12)) : quoted;
  const origin = column.base ? "the base case" : "only the mean of the column";
  const obstacle = inverse
    ? `The column holds ${currency} for one ${home}, and a model needs the inverse: add that to the file`
    : twins > 1
      ? `${twins} files have that heading: rename it in one`
      : undefined;
  const text = `Is 1 ${currency} worth ${figure(base)} ${home} today? That is ${origin} of ${heading} in ${file.name}.`;
  const fixed = `The rate of ${currency} is fixed, so its risk is left out. ${obstacle}, and name it as column.`;
  return {
    currency,
    base,
    ...(obstacle ? {} : { column: heading, file: tableName(file.settings), isOfBaseCase: Boolean(column.base) }),
    findings: [
      { topic: "currency", text, warning: "rate-guessed" },
      ...(obstacle ? [{ topic: "currency" as const, text: fixed, warning: "rate-fixed" }] : []),
    ],
  };
}

/** Settles the model's currency unless it is `chosen`, its rates, and the currency of each entity that comes with a rate. */
export function settleCurrencies(
  files: readonly FileSurvey[],
  chosen?: string,
): {
  currency?: string;
  rates: RateSurvey[];
  findings: Finding[];
} {
  const stated = files.flatMap(({ leaves }) => leaves.flatMap(({ currency }) => currency ?? []));
  const quoted = files.flatMap(({ rates }) => rates.flatMap(({ heading }) => currenciesIn(heading)));
  const found = chosen ?? homeCurrency(files);
  const named = [...stated, ...quoted];
  const home =
    found ?? (named.length > 0 ? Object.keys(ROUGH_VALUES).find((code) => !named.includes(code)) : undefined);
  const findings: Finding[] = [];
  if (home && !found)
    findings.push({
      topic: "currency",
      text: `No file names the group's currency. Is it ${home}?`,
      warning: "currency-guessed",
    });
  const rates = new Map<string, RateSurvey>();
  for (const file of files)
    for (const column of file.rates) {
      const pair = pairOf(column.heading);
      const foreign = (pair.length > 0 ? pair : [file.unit.currency]).filter((code) => code !== home);
      const [currency] = foreign;
      if (!home || !currency || foreign.length > 1 || (!namesRate(column.heading) && file.rates.length > 1)) {
        const text = `Left out ${column.heading}, which stays near ${figure(column.mean)} as a rate does. If it is one, name it under fx and give the nodes their currency; if it is a node, add it to the hierarchy.`;
        file.findings.push({ topic: "columns", text, warning: "columns-left-out" });
        continue;
      }
      const twins = files.filter(({ headings }) => headings.map(nameKey).includes(nameKey(column.heading))).length;
      if (!rates.get(currency)?.column) rates.set(currency, rateFrom(column, file, currency, home, twins));
      const isOwnRate = files.length > 1 && twins === 1 && file.rates.length === 1 && file.kind === "entity";
      if (!isOwnRate || file.leaves.some((leaf) => leaf.currency)) continue;
      file.unit.currency = currency;
      const text = `Are its amounts in ${currency}? They are read so because it comes with the rate ${column.heading}.`;
      file.findings.push({ topic: "currency", text, warning: "currency-guessed" });
    }
  for (const currency of new Set(stated.filter((code) => code !== home && !rates.has(code)))) {
    const users = files.filter(({ leaves }) => leaves.some((leaf) => leaf.currency === currency));
    const text = `What is 1 ${currency} worth in ${home}? ${listed(users.map(({ name }) => name))} has amounts in it, and no file has its rate. The figures are wrong until the base of 1 is replaced.`;
    rates.set(currency, { currency, base: 1, findings: [{ topic: "currency", text, warning: "rate-missing" }] });
  }
  for (const { currency, findings: own } of rates.values())
    if (!stated.includes(currency) && !files.some(({ unit }) => unit.currency === currency))
      own.push({ topic: "currency", text: `Which nodes are in ${currency}? Give them currency: ${currency}.` });
  return { currency: home, rates: [...rates.values()], findings };
}

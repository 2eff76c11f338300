import type { ColumnFigures, Role } from "./findings.js";
import { valuesIn, withoutUnit, wordsIn } from "./words.js";

const OPENING = /\b(t ?0|opening|initial|base(line)?|start|time 0|year 0)\b/g;
const GROSS = /\b(gross|before|pre|brutto)( of)?( (reinsurance|ri|re|tax))?\b/g;
const PLAIN =
  /\b((net|after|post|netto)( of)?( (reinsurance|ri|re|tax))?|t ?1|closing|end|year 1|stressed|in|of|value)\b/g;
const VALUES =
  /\b(navs?|own ?funds|b?of$|net assets?|eigenmittel|fonds propres|loss(es)?|changes?|delta|pnl|gains?|movements?)\b/g;
/** Figures that go with a balance sheet's NAV, and are no part of it to be added. */
const COMPANIONS =
  /\b(assets?|liabilit(y|ies)|bel|technical provisions?|tp|reserves?|risk margin|scr|mcr|(solvency )?ratio|premiums?)\b/g;

/** What a heading speaks of once the words for the figure are gone: "life" for "Life NAV (net)", and "" for "SCR". */
function subjectOf(heading: string): string {
  return [VALUES, COMPANIONS, OPENING, GROSS, PLAIN]
    .reduce((words, pattern) => words.replace(pattern, " "), wordsIn(withoutUnit(heading)))
    .replace(/ +/g, " ")
    .trim();
}

const says = (heading: string, pattern: RegExp): boolean =>
  wordsIn(heading)
    .replace(/net assets?/, "nav")
    .search(pattern) >= 0;

/** Of several figures of one balance sheet, the lowest is the one to read. */
function preference({ heading, spread }: ColumnFigures): number {
  if (says(heading, COMPANIONS) || spread === 0) return 5;
  return (says(heading, OPENING) ? 4 : says(heading, GROSS) ? 2 : 0) + (valuesIn(heading) === "nav" ? 0 : 1);
}

/** Whether two columns differ only by a constant and perhaps the sign, as a NAV and its loss do. */
function movesAlike(x: Float64Array, y: Float64Array): boolean {
  const size = Math.max(...x) - Math.min(...x);
  const isAlike = (sign: number): boolean =>
    x.every((value, row) => Math.abs(value - x[0] - sign * (y[row] - y[0])) <= 1e-3 * size);
  return x.length >= 10 && size > 0 && (isAlike(1) || isAlike(-1));
}

/**
 * Marks the amounts that are further figures of a balance sheet that another column gives, such as its assets, its SCR
 * or its NAV gross of reinsurance. A constant opening value becomes the base of the column that is read.
 */
export function markFurtherFigures(roles: Role[], columns: ColumnFigures[], samples: readonly Float64Array[]): void {
  const amounts = (): number[] =>
    [...roles.keys()]
      .filter((i) => roles[i] === "amount")
      .sort((a, b) => preference(columns[a]) - preference(columns[b]));
  const read = new Map<string, number>();
  for (const i of amounts()) {
    const { heading, spread, mean } = columns[i];
    const subject = subjectOf(heading);
    const saysFigure = (other: number): boolean => valuesIn(columns[other].heading) !== undefined;
    const twin = [...read.values()].find(
      (other) => (saysFigure(i) || saysFigure(other)) && movesAlike(samples[other], samples[i]),
    );
    const first = read.get(subject) ?? twin;
    const isRequirement = read.size > 0 && subject === "" && /\b([sm]cr|ratio)\b/.test(wordsIn(heading));
    if (first === undefined && !isRequirement) read.set(subject, i);
    else roles[i] = "further";
    if (first !== undefined && spread <= 1e-12 * Math.abs(mean) && says(heading, OPENING))
      columns[first].base ??= samples[i][0];
  }
}

/** A column that is called just NAV, and is no sum of the others, is the whole entity. */
export function markBesideWhole(roles: Role[], columns: readonly ColumnFigures[]): void {
  const whole = columns.findIndex(
    ({ heading }, i) => roles[i] === "amount" && valuesIn(heading) === "nav" && subjectOf(heading) === "",
  );
  for (const i of roles.keys()) if (whole >= 0 && i !== whole && roles[i] === "amount") roles[i] = "further";
}

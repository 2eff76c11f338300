import { shown } from "../../model/faults.js";
import type { Values } from "../../model/model.js";
import { median, totalOf } from "../../numerics/statistics.js";
import { type ColumnFigures, type Finding, figure } from "./findings.js";
import { valuesIn } from "./words.js";

/** What speaks for levels, changes or losses. */
export interface ValueEvidence {
  leaves: readonly ColumnFigures[];
  /** Of the sum of the leaves. */
  sum: ColumnFigures;
  count: number;
  /** Texts that describe the whole table, the most telling first, each with what it is. */
  texts: readonly (readonly [what: string, text: string])[];
  isYearLossTable: boolean;
}

const MEANINGS: Record<Values, string> = {
  nav: "levels of NAV",
  change: "changes, where a gain is positive",
  loss: "losses, where a loss is positive",
};
/** Changes lie within this many standard deviations of 0, and levels beyond. */
const CENTRED = 0.75;
/** A skew that shows on which side the long tail lies, if it is also three standard errors from 0. */
const CLEAR_SKEW = 0.2;

function inWords({ leaves, texts }: ValueEvidence): { values: Values; reason: string } | undefined {
  const said = leaves.map(({ heading }) => valuesIn(heading));
  const most = said.findIndex((kind) => kind && 2 * said.filter((other) => other === kind).length > said.length);
  const all = [...(most < 0 ? [] : [["heading", leaves[most].heading]]), ...texts];
  const found = all.flatMap(([what, text]) => {
    const values = valuesIn(text);
    return values ? [{ values, reason: `the ${what} is ${shown(text)}` }] : [];
  });
  // A column NAV under the title "Change in NAV" holds changes.
  return found.find(({ values }) => values !== "nav") ?? found[0];
}

function bestReading(evidence: ValueEvidence): { values: Values; reason: string; isSure?: boolean } {
  const { leaves, sum, count } = evidence;
  const words = inWords(evidence);
  const moving = leaves.filter(({ spread }) => spread > 0);
  const hasBase = leaves.some(({ base }) => base);
  const isZeroBase = leaves.every(({ base }) => base === 0);
  const distanceFrom = (centre: (leaf: ColumnFigures) => number): number =>
    totalOf(leaves, (leaf) => Math.abs(leaf.mean - centre(leaf)));
  const isAroundBase = hasBase && distanceFrom(({ base = 0 }) => base) < distanceFrom(() => 0);
  const isCentred = median(moving.map(({ mean, spread }) => Math.abs(mean) / spread)) < CENTRED;
  if (evidence.isYearLossTable && words?.values !== "change")
    return { values: "loss", reason: "it lists years of loss" };
  if (words && words.values !== "nav" && (!isAroundBase || words.values === "loss")) return words;
  if (isAroundBase) return { values: "nav", reason: "the scenarios lie around the base values", isSure: true };
  if (words && !isZeroBase && !hasBase && !isCentred) return { ...words, isSure: true };
  const isLongAbove = sum.skew > Math.max(CLEAR_SKEW, 3 * Math.sqrt(6 / count));
  if (isLongAbove && sum.skew > 1 && leaves.every(({ least, mean }) => least >= 0 && least <= 0.2 * mean))
    return { values: "loss", reason: "they start near 0 and have a long tail above" };
  if (!isZeroBase && !hasBase && !isCentred) return { values: "nav", reason: "they lie far from 0", isSure: true };
  const reason = isZeroBase ? "the base row is 0" : "they lie around 0";
  return isLongAbove
    ? { values: "loss", reason: `${reason} and the long tail is above` }
    : { values: "change", reason: `${reason} and nothing shows that losses are positive` };
}

/** Whether a table holds levels, changes or losses, and the question that goes with the answer. */
export function judgeValues(evidence: ValueEvidence): { values: Values; finding: Finding } {
  const { values, reason, isSure } = bestReading(evidence);
  const { mean, spread, skew, base } = evidence.sum;
  const figures = `Their sum has mean ${figure(mean)}, standard deviation ${figure(spread)} and skew ${skew.toFixed(2)}${base === undefined ? "" : `, and is ${figure(base)} in the base case`}.`;
  const text = `Are these ${MEANINGS[values]}? They are read so because ${reason}. ${figures}`;
  const warning = isSure ? undefined : "values-guessed";
  return { values, finding: { topic: "values", text, warning, evidence: `${reason}. ${figures}` } };
}

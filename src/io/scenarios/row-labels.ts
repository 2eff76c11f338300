import { type Cell, nameKey } from "../table/table.js";
import { idOf } from "./file-columns.js";

/** What the label of a row, or under `across` the heading of a column, says of it. */
export type LabelKind = "scenario" | "summary" | "units" | "base" | "unlike" | "blank";

const MEASURES = "t?var|c?var|cte|es|expected shortfall|value at risk|percentiles?|pctl?|quantiles?|quartiles?|scr";
const SUMMARY = new RegExp(
  `^((grand|sub|sample|overall|arithmetic|weighted) ?)?(totals?|sum|mean|average|avg|median|mode|min(imum)?|max(imum)?|range|count|n|obs(ervations)?|s ?d|std?( ?dev(iation)?)?( ?[ps])?|standard (deviation|error)|stderr|sigma|variance|volatility|vol|cv|cov|skew(ness)?|kurt(osis)?|worst|best|check( ?sum)?|expected (value|loss)|aal|${MEASURES}|summe|gesamt|mittelwert|standardabweichung|stabw|anzahl|somme|moyenne|médiane|écart type|media|totale|totaal|gemiddelde)$`,
);
/** VaR 99.5%, 99.5th percentile, 25%, P95, 1 in 200, 1st Qu. */
const LEVEL = new RegExp(`\\b(${MEASURES}|qu)(\\b|\\d)|^[\\d ,]+(%|th)$|^[pq] ?\\d[\\d ,]*%?$|^1 ?(in|:) ?\\d+`);
const UNITS = /^(units?|currency|ccy|scale|einheit|währung|unité|devise)$/;
const BASE =
  /^(base( ?(line|case|run|scenario|value))?|best estimate|be|t ?=? ?0|opening|central|basis|unstressed|deterministic)$/;

/** The share of the first labels that must be alike for the others to stand out. */
const MOSTLY = 0.6;

/** A whole number, a name that ends in one such as S17, or neither. */
type Shape = "number" | "numbered" | "other";

function shapeOf(cell: Cell): Shape {
  if (typeof cell === "number") return Number.isInteger(cell) ? "number" : "other";
  if (typeof cell !== "string") return "other";
  let digits = 0;
  while (digits < cell.length && (cell.charCodeAt(cell.length - 1 - digits) - 48) >>> 0 < 10) digits++;
  if (digits === 0) return "other";
  if (digits === cell.length || /^-?\d+$/.test(idOf(cell))) return "number";
  return /^[-+\d.,\s]*$/.test(cell) ? "other" : "numbered";
}

/** Tells the ids of scenarios from labels such as Mean, by their words and by how the table's first ids look. */
export class RowLabels {
  /** Undefined if the ids have no common form. */
  readonly usual: Shape | undefined;
  /** What numbered ids start with, such as "S". */
  private readonly stem: string | undefined;
  private readonly kept: ReadonlySet<string>;

  /** `kept` are labels that are to be read whatever they look like. `mayRepeat` is set unless the labels are ids. */
  constructor(sample: readonly Cell[], kept: readonly string[], mayRepeat = false) {
    // A label that many rows have, such as Base in a column that names the run, marks no exception.
    const ids = mayRepeat ? sample.map(idOf).filter(Boolean) : [];
    const common = ids.filter((id) => ids.filter((other) => other === id).length > sample.length / 4);
    this.kept = new Set([...kept, ...common]);
    const plain = sample.filter((cell) => idOf(cell) !== "" && !SUMMARY.test(wordsOf(cell)));
    const isMostly = (test: (cell: Cell) => boolean): boolean => plain.filter(test).length > MOSTLY * plain.length;
    this.usual = (["number", "numbered"] as const).find((shape) => isMostly((cell) => shapeOf(cell) === shape));
    const stem = idOf(plain[plain.length >> 1] ?? null).replace(/\d+$/, "");
    this.stem = this.usual === "numbered" && isMostly((cell) => idOf(cell).startsWith(stem)) ? stem : undefined;
  }

  kindOf(cell: Cell): LabelKind {
    const shape = shapeOf(cell);
    if (shape === "number" && this.usual === shape) return "scenario";
    if (typeof cell === "number" && this.usual === undefined) return "scenario";
    const id = idOf(cell);
    if (this.kept.has(id) || (shape === "numbered" && this.stem && id.startsWith(this.stem))) return "scenario";
    if (id === "") return "blank";
    const words = wordsOf(cell);
    if (SUMMARY.test(words) || (this.usual && LEVEL.test(words))) return "summary";
    if (UNITS.test(words)) return "units";
    if (BASE.test(words)) return "base";
    return this.usual === undefined || (shape === this.usual && !this.stem) ? "scenario" : "unlike";
  }
}

/** "Std. Dev. (EUR m):" is "std dev". */
function wordsOf(cell: Cell): string {
  return nameKey(
    idOf(cell)
      .replace(/\s*[([].*[)\]]\W*$|:$/, "")
      .replace(/[._-]/g, " "),
  );
}

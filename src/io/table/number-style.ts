import { shown } from "../../model/faults.js";
import { BrokenRule } from "../../model/fields.js";
import { badNumber } from "../../scenarios/input-reader.js";
import { type Cell, Percentage } from "./table.js";

export type Decimal = "point" | "comma";

const CURRENCY = "(?:[A-Z]{0,2}\\p{Sc}|EUR|USD|GBP|CHF|JPY|SEK|NOK|DKK|PLN|CZK|CAD|AUD|Fr\\.|kr\\.?|zł|Kč)";
const DRESSED = new RegExp(
  `^([-+(]?)\\s*(${CURRENCY})?\\s*([-+(]?)\\s*([\\d.,](?:[\\d.,'’\\s]*[\\d.,])?)(?:[eEdD]([-+]?\\d+))?\\s*(%?)\\s*(\\)?)\\s*(${CURRENCY})?\\s*([-)]?)$`,
  "u",
);
const GROUPED = {
  point: /^[1-9]\d{0,2}(?:([,'’\s])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})$/,
  comma: /^[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*$/,
};

/** What a text means under each decimal mark; NaN where it is no number. */
interface Meanings {
  point: number;
  comma: number;
  currency?: string;
}

function meaningsOf(text: string): Meanings | undefined {
  const match = DRESSED.exec(text.trim().replace(/[−–‐‑]/g, "-"));
  if (!match) return undefined;
  const [, outer, before, inner, digits, exponent, percent, closing, after, last] = match;
  const signs = outer + inner + closing + last;
  if (!["", "+", "-", "()"].includes(signs) || (before && after)) return undefined;
  const under = (decimal: Decimal): number => {
    const [whole, fraction = "", extra] = digits.split(decimal === "point" ? "." : ",", 3);
    const sound =
      extra === undefined &&
      /^\d*$/.test(fraction) &&
      (/^\d*$/.test(whole) || (!exponent && GROUPED[decimal].test(whole)));
    if (!sound || whole + fraction === "") return Number.NaN;
    const size = Number(`${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent ?? 0) - (percent ? 2 : 0)}`);
    return signs === "" || signs === "+" ? size : -size;
  };
  return { point: under("point"), comma: under("comma"), currency: before ?? after };
}

/** Whether a cell is a number under either decimal mark. */
export function looksNumeric(cell: Cell | undefined): boolean {
  if (typeof cell !== "string") return typeof cell === "number" || cell instanceof Percentage;
  const meanings = meaningsOf(cell);
  return meanings !== undefined && !(Number.isNaN(meanings.point) && Number.isNaN(meanings.comma));
}

/** The decimal mark of one table. It is settled by the first cell that can be read only one way. */
export class NumberStyle {
  /** The columns in which a percentage has been read. */
  readonly inPercent: Set<unknown> = new Set();
  private evidence: string | undefined;
  private readonly currencies = new Map<unknown, string>();

  /** Where commas separate the cells, 1.234 is taken to have a decimal point. */
  constructor(
    public decimal?: Decimal,
    private readonly leansToPoint = false,
  ) {}

  /** Takes a cell as evidence, and says whether the mark is still open because of it. */
  observe(cell: Cell, place: () => string): "ambiguous" | "clear" {
    const meanings = this.decimal === undefined && typeof cell === "string" ? meaningsOf(cell) : undefined;
    if (!meanings || Object.is(meanings.point, meanings.comma)) return "clear";
    if (Number.isNaN(meanings.point)) this.decimal = "comma";
    else if (Number.isNaN(meanings.comma) || (this.leansToPoint && String(cell).includes("."))) this.decimal = "point";
    else return "ambiguous";
    this.evidence = `${shown(cell)} at ${place()}`;
    return "clear";
  }

  /** The number in a cell, or what is wrong with it, worded to follow the name of its column. */
  read(cell: Cell, column: unknown): number | BrokenRule {
    if (cell instanceof Percentage || (typeof cell === "string" && cell.includes("%"))) this.inPercent.add(column);
    const value = typeof cell === "number" ? cell : cell instanceof Percentage ? cell.value : this.parse(cell, column);
    const rule = typeof value === "number" ? badNumber(value) : undefined;
    return rule ? new BrokenRule(rule) : value;
  }

  private parse(cell: string | boolean | null, column: unknown): number | BrokenRule {
    if (cell === null || String(cell).trim() === "")
      return new BrokenRule("is empty; a blank is never taken as zero. Fill in the value.");
    const meanings = typeof cell === "string" ? meaningsOf(cell) : undefined;
    if (!meanings || (Number.isNaN(meanings.point) && Number.isNaN(meanings.comma))) {
      return new BrokenRule(
        `is ${shown(cell)}, which is not a finite number. ${/^\W*-\W*$/.test(String(cell)) ? "If the dash means zero, write 0." : "Mend the cell where it comes from."}`,
      );
    }
    const { point, comma, currency } = meanings;
    const usual = this.currencies.get(column) ?? currency;
    if (currency && usual !== currency)
      return new BrokenRule(
        `is ${shown(cell)}, but other cells of the column are in ${usual}. Use one currency in a column.`,
      );
    if (currency) this.currencies.set(column, currency);
    if (this.decimal === undefined && !Number.isNaN(point) && !Number.isNaN(comma) && point !== comma) {
      return new BrokenRule(
        `is ${shown(cell)}, which could be ${point} or ${comma}, and no cell of the table settles it. Set decimal to point or comma.`,
      );
    }
    const value = this.decimal === "comma" || (this.decimal === undefined && Number.isNaN(point)) ? comma : point;
    if (!Number.isNaN(value)) return value;
    return new BrokenRule(
      `is ${shown(cell)}, but the decimal mark of the table is a ${this.decimal}, as ${this.evidence ? `${this.evidence} shows` : "the decimal setting says"}. Use one mark throughout, or set decimal.`,
    );
  }
}

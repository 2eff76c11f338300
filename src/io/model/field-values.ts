import { BrokenRule } from "../../model/fields.js";
import { isRuleField, RULE_FIELDS } from "../../model/rule-fields.js";
import { looksNumeric, type NumberStyle } from "../table/number-style.js";
import { type Cell, Percentage, textOf } from "../table/table.js";
import { NAME_KEYS } from "./name-keys.js";

const YES = /^(true|yes|y|t|1|wahr|vrai|verdadero|vero|waar|ja|oui)$/i;
const NO = /^(false|no|n|f|0|falsch|faux|falso|onwaar|nein|non)$/i;
const INFINITE = /^\+?(\.?inf|infinity|∞)$/i;

/** Whether a text says yes or no. */
export function isSwitchWord(text: string): boolean {
  return YES.test(text) || NO.test(text);
}

/** Whether a text is one of the ways to write that there is nothing. */
export function isPlaceholder(text: string): boolean {
  return /^([-–—]+|n\/a|n\.a\.?|#n\/a|none|\(none\)|null|keine?|aucune?)$/i.test(text);
}

/** "F: 60%; G: 30%" as pairs. Braces and commas, as in YAML, do too. */
export function pairsIn(text: string): string[][] {
  const inner = text.replace(/^\{|\}$/g, "");
  return inner
    .split(inner.includes(";") ? ";" : /,(?=[^,:=]*[:=])(?!\d+\s*%)/)
    .filter((pair) => pair.trim() !== "")
    .map((pair) => /^(.*)[:=](.*)$/.exec(pair)?.slice(1).map(textOf) ?? [pair.trim()]);
}

/** A cell as the value that a model would hold for the field. `number` reads each number in it. */
export function fieldValue(field: string, cell: Cell, number: (cell: Cell) => unknown): unknown {
  const text = textOf(cell);
  if (NAME_KEYS.has(field)) return text;
  const unit = isRuleField(field) ? RULE_FIELDS[field].unit : undefined;
  if (field === "riskFree" || unit === "switch") return YES.test(text) || (NO.test(text) ? false : text);
  if (field === "owners") {
    const pairs = pairsIn(text);
    const owners = Object.fromEntries(pairs.map(([id, share]) => [id, number(share ?? null)]));
    return Object.keys(owners).length === pairs.length && pairs.every((pair) => pair.length === 2) ? owners : text;
  }
  if (unit !== "schedule" || /^none$/i.test(text))
    return INFINITE.test(text) || Number(text) === Infinity ? Infinity : number(cell);
  if (!text.startsWith("[")) return pairsIn(text).map((point) => point.map(number));
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/**
 * The number in a cell. Text that is no number stays, for its field to judge, and so does a percentage. Under a heading
 * that says %, a bare number becomes one.
 */
export function numberIn(cell: Cell, style: NumberStyle, column: number, isPercent: boolean): unknown {
  if (cell instanceof Percentage) return String(cell);
  if (typeof cell === "string" && cell.endsWith("%")) return cell.replace(",", ".");
  if (!looksNumeric(cell)) return cell;
  const value = style.read(cell, column);
  if (!isPercent || value instanceof BrokenRule) return value;
  return value > 0 && value <= 1
    ? new BrokenRule(
        `is ${value} under a heading that says %, so it could be ${value}% or ${new Percentage(value)}. Write the % sign in the cell, or take it out of the heading.`,
      )
    : `${value}%`;
}

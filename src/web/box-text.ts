// What stands in a field's box, and what a user's typing there means. Amounts are in the unit that the page shows.
import type * as z from "zod/mini";
import type { ChangeValue } from "../model/changes.js";
import { shown } from "../model/faults.js";
import { isNone } from "../model/fields.js";
import { RULE_FIELDS, type Rule, type RuleField, type Unit } from "../model/rule-fields.js";
import { typedNumber } from "../model/typed-number.js";

/** The unit of a node's boxes. `divisor` is a power of ten: the model's amount that a typed 1 stands for. */
export interface BoxUnit {
  divisor: number;
  /** Such as "EUR millions". It is empty if the model names no unit and the page shows amounts in full. */
  name: string;
}

/** A value in the model's unit, with a note if the text could have meant another; or why it is refused. */
export type Typed = { value: ChangeValue; note?: string } | { fault: string };

/** What a box holds. */
export interface BoxKind {
  schema: z.ZodMiniType;
  unit: Unit;
}

const SCALES = ["", "thousands", "millions", "billions", "trillions"];
const GROUPED = /^[-+]?[1-9]\d{0,2}([,'’\s])\d{3}(\1\d{3})*(\.\d*)?$/;
/** One mark before three digits parts thousands in some countries, and decimals in others. */
const TWO_READINGS = /^([-+]?[1-9]\d{0,2})([.,])(\d{3})$/;
const IN_FULL = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 15 });

/** The unit in words: a model in EUR thousands that is shown in thousands has boxes in "EUR millions". */
export function boxUnit(currency: string | null, unit: string | null, divisor: number): BoxUnit {
  const own = SCALES.indexOf(unit?.toLowerCase() ?? "");
  const joint = own < 0 ? undefined : SCALES[own + Math.round(Math.log10(divisor) / 3)];
  const scale = divisor === 1 ? [unit] : joint ? [joint] : [unit, `× ${IN_FULL.format(divisor)}`];
  return { divisor, name: [currency, ...scale].filter(Boolean).join(" ") };
}

/** Moves the decimal point instead of multiplying, so that 1.1 millions is exactly 1,100,000. */
function shifted(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

function scaled<T>(value: T, places: number): T {
  if (Array.isArray(value)) return value.map((part) => scaled(part, places)) as T;
  return typeof value === "number" && Number.isFinite(value) ? (shifted(value, places) as T) : value;
}

/** A field's value as its box shows it. */
export function boxText(field: RuleField, value: Rule[RuleField], unit: BoxUnit): string {
  return typedText(RULE_FIELDS[field], value, unit);
}

/** The same for any value of a model. */
export function typedText(kind: BoxKind, value: unknown, { divisor }: BoxUnit): string {
  if (value === Infinity || value === null) return "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (kind.unit === "share") return `${Number((100 * (value as number)).toPrecision(12))}%`;
  const inUnit = scaled(value, -Math.round(Math.log10(divisor)));
  return typeof inUnit === "number" ? IN_FULL.format(inUnit) : JSON.stringify(inUnit).replaceAll(",", ", ");
}

/** The same with its unit, for a sentence. */
export function valueText(field: RuleField, value: Rule[RuleField], unit: BoxUnit): string {
  const text = boxText(field, value, unit);
  return /[\d\]]$/.test(text) ? `${text} ${unit.name}`.trim() : text;
}

/** What a typed amount means. */
export function typedAmount(text: string, { name }: BoxUnit, takesNone = true): Typed {
  const value = typedNumber(GROUPED.test(text) ? text.replace(/[,'’\s]/g, "") : text);
  if (!Number.isFinite(value) && !isNone(value))
    return {
      fault: /^[\d.\s]*,\d+$/.test(text)
        ? `is ${shown(text)}, where the comma does not part thousands. Write the decimal mark as a point, as in 1,234.5.`
        : `is ${shown(text)}; it must be a number${name && ` of ${name}`} with no unit after it, as in 1,234.5${takesNone ? ", or none" : ""}.`,
    };
  const [, whole, mark, rest] = TWO_READINGS.exec(text) ?? [];
  if (!mark) return { value };
  const [thousands, decimal] = [`${whole}${rest}`, Number(`${whole}.${rest}`)];
  return {
    value,
    note:
      mark === ","
        ? `The comma is read as parting thousands: ${thousands}. If you meant ${decimal}, type that.`
        : `The point is read as the decimal mark: ${decimal}. If you meant ${thousands}, type that.`,
  };
}

function typedShare(text: string): Typed {
  const value = typedNumber(text);
  if (typeof value !== "number" || value <= 0 || value > 1) return { value };
  return { value, note: `${text} is read as ${shifted(value, 2)}%. If you meant ${text}%, type that.` };
}

function typedSchedule(text: string): Typed {
  try {
    return { value: text.startsWith("[") ? JSON.parse(text) : text };
  } catch {
    return { value: text };
  }
}

/** What the text in a field's box means. */
export function readBox(field: RuleField, text: string, unit: BoxUnit): Typed {
  return readTyped(field, RULE_FIELDS[field], text, unit);
}

/** The same for any value of a model. A fault starts with `field`. */
export function readTyped(field: string, { schema, unit: kind }: BoxKind, text: string, unit: BoxUnit): Typed {
  const typed =
    kind === "amount"
      ? typedAmount(text, unit, schema.safeParse("none").success)
      : kind === "share"
        ? typedShare(text)
        : typedSchedule(text);
  if ("fault" in typed) return { fault: `${field} ${typed.fault}` };
  const value = kind === "share" ? typed.value : scaled(typed.value, Math.round(Math.log10(unit.divisor)));
  // The value is first checked as it was typed, so that a message quotes the user's own figures.
  const error = schema.safeParse(typed.value).error ?? schema.safeParse(value).error;
  return error ? { fault: `${field} ${error.issues[0].message}` } : { ...typed, value };
}

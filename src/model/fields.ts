import * as z from "zod/mini";
import { shown, suggestion } from "./faults.js";
import { LIMITS } from "./limits.js";

/** A number from 0 to 1, or a percentage such as "25%". */
export type Share = number | `${number}%` | (string & {});
export type Field<Input, Output> = z.ZodMiniType<Output, Input>;

/** The rule that a value breaks, as it follows "x is 25; " in a message. */
export class BrokenRule {
  constructor(readonly rule: string) {}
}

/** What each field's value looks like in the JSON Schema for editors. */
export const editorShapes: Map<unknown, object> = new Map();

/** A field that is read by one function. */
export function field<Input, Output>(
  shape: object,
  read: (value: unknown) => Output | BrokenRule,
): Field<Input, Output> {
  const input = z.custom<Input>();
  editorShapes.set(input, shape);
  return z.pipe(
    input,
    z.transform((value: Input, context) => {
      const result = value === undefined ? undefined : read(value);
      if (result !== undefined && !(result instanceof BrokenRule)) return result as Output;
      context.issues.push({
        code: "custom",
        input: value,
        message: result instanceof BrokenRule ? `is ${shown(value)}; ${result.rule}` : "is missing.",
      });
      return z.NEVER;
    }),
  ) as unknown as Field<Input, Output>;
}

const PERCENT = /^\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*%\s*$/;
const RATIO_SHAPE = { anyOf: [{ type: "number" }, { type: "string", pattern: PERCENT.source }] };

/** Moves the decimal point instead of dividing, so that 99.9% is exactly the number 0.999. */
export function readRatio(value: unknown): number {
  if (typeof value === "number") return value;
  return Number(`${(typeof value === "string" && PERCENT.exec(value)?.[1]) || "x"}e-2`);
}

function percentHint(value: unknown): string {
  if (typeof value === "string" && /^\d+,\d+\s*%?$/.test(value)) return " Write the decimal mark as a point.";
  return typeof value === "number" && value > 1 && value <= 100
    ? ` Did you mean ${value}%?`
    : " Write it as 0.25 or 25%.";
}

/** A field written as 0.25 or "25%", which reads as 0.25. `rule` is the sentence shown when `holds` fails. */
export function ratioField(holds: (ratio: number) => boolean, rule: string): Field<Share, number> {
  return field(RATIO_SHAPE, (value) => {
    const ratio = readRatio(value);
    return Number.isFinite(ratio) && holds(ratio) ? ratio : new BrokenRule(rule + percentHint(value));
  });
}

export const share: Field<Share, number> = ratioField((x) => x >= 0 && x <= 1, "a share lies between 0 and 1.");
export const confidence: Field<Share, number> = ratioField(
  (x) => x > 0 && x < 1,
  "a confidence level lies strictly between 0 and 1.",
);

/** Whether a value is a number within ±`LIMITS.amount`, which rules out NaN and the infinities. */
export function isAmount(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= LIMITS.amount;
}

function numberHint(value: unknown): string {
  return typeof value === "string" && /\d/.test(value)
    ? " Write it without quotes, units or thousands marks, as in 1234.5."
    : "";
}

/**
 * A field for a finite number that passes `holds`. `rule` completes "it must be", and `type` is for the JSON Schema.
 */
export function numberField(holds: (x: number) => boolean, rule: string, type = "number"): Field<number, number> {
  return field({ type }, (value) =>
    isAmount(value) && holds(value) ? value : new BrokenRule(`it must be ${rule}.${numberHint(value)}`),
  );
}

/** A field for a whole number from `least` to `most`, both included. */
export function integer(least: number, most: number): Field<number, number> {
  return numberField(
    (x) => Number.isInteger(x) && x >= least && x <= most,
    `a whole number from ${least} to ${most}`,
    "integer",
  );
}

export const amount: Field<number, number> = numberField(() => true, "a finite number");
export const nonNegative: Field<number, number> = numberField((x) => x >= 0, "a number of 0 or more");
export const positive: Field<number, number> = numberField((x) => x > 0, "a number above 0");

/** `none` reads as Infinity. */
export const limit: Field<number | "none", number> = field(
  { anyOf: [{ type: "number", minimum: 0 }, { const: "none" }] },
  (value) => {
    if (isNone(value) || value === Infinity) return Infinity;
    return isAmount(value) && value >= 0
      ? value
      : new BrokenRule(`a limit is an amount of 0 or more, or none.${numberHint(value)}`);
  },
);

/** Whether a value is the word `none`, in capitals or not, by which a user lifts a limit or a schedule. */
export function isNone(value: unknown): boolean {
  return typeof value === "string" && value.toLowerCase() === "none";
}

export const flag: Field<boolean, boolean> = field({ type: "boolean" }, (value) =>
  typeof value === "boolean" ? value : new BrokenRule("it must be true or false."),
);

/** A name or a label. A number is taken as text, and the result is trimmed, in Unicode's NFC form, and never empty. */
export const text: Field<string | number, string> = field({ type: ["string", "number"] }, (value) => {
  const written = typeof value === "string" || typeof value === "number" ? String(value).trim().normalize() : "";
  if (written === "__proto__") return new BrokenRule("that name is reserved. Choose another.");
  return written === "" ? new BrokenRule("it must be text. Give it a value, or leave the key out.") : written;
});

/** A field for one of some words. Its message lists them, and suggests the nearest to a misspelling. */
export function choice<const T extends string>(options: readonly T[]): Field<T, T> {
  return field({ enum: options }, (value) =>
    options.includes(value as T)
      ? (value as T)
      : new BrokenRule(`it must be one of ${options.join(", ")}.${suggestion(String(value), options)}`),
  );
}

/** `Object.keys`, typed as the keys of the table. */
export function keysOf<T extends object>(table: T): (keyof T & string)[] {
  return Object.keys(table) as (keyof T & string)[];
}

type Optional<Shape extends z.core.$ZodLooseShape> = { [K in keyof Shape]: z.ZodMiniOptional<Shape[K]> };

/** A map that refuses unknown keys: first the keys that it needs, then those that it may have. */
export function section<Needed extends z.core.$ZodLooseShape, Allowed extends z.core.$ZodLooseShape>(
  needed: Needed,
  allowed: Allowed,
): z.ZodMiniObject<Needed & Optional<Allowed>, z.core.$strict> {
  const optional = Object.fromEntries(Object.entries(allowed).map(([key, schema]) => [key, z.optional(schema)]));
  return z.strictObject({ ...needed, ...optional }) as never;
}

/** A map whose keys the user chooses, such as node ids, and whose every value is read by `entry`. */
export function byName<T extends z.ZodMiniType>(entry: T): z.ZodMiniRecord<z.ZodMiniString<string>, T> {
  return z.record(z.string(), entry);
}

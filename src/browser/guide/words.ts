// The guide's sentences about amounts.
import { UNIT_NAMES } from "../../io/survey/words.js";
import type { Values } from "../../model/model.js";
import type { Found, FoundEntity } from "./found.js";

/** Each reading of the values: its name, and its sign. */
export const READINGS: Readonly<Record<Values, readonly [name: string, sign: string]>> = {
  nav: ["NAVs", "own funds at the year's end"],
  change: ["Changes", "a gain is positive"],
  loss: ["Losses", "a loss is positive"],
};

/** A figure to three digits, but with all of its whole part. */
export function rounded(x: number): string {
  const digits = Math.abs(x) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return (x + 0).toLocaleString("en", digits);
}

/** Such as "EUR thousands". It is empty if neither is known. */
export function unitWords(multiple: number | undefined, currency: string | undefined): string {
  const name = multiple && multiple !== 1 ? (UNIT_NAMES[multiple] ?? `× ${rounded(multiple)}`) : "";
  return `${currency ?? ""} ${name}`.trim();
}

/** The currency of all of an entity's columns; undefined if it is unknown or they differ. */
export function currencyOf({ columns }: FoundEntity, model: Pick<Found, "currency">): string | undefined {
  const [first, ...others] = columns.map(({ currency }) => currency ?? model.currency);
  return others.every((other) => other === first) ? first : undefined;
}

/** An amount of a file as one would say it: 412,000 in thousands is "EUR 412 million". Without a unit, it is in the model's. */
export function spoken(
  amount: number,
  { multiple, scale }: Pick<FoundEntity, "multiple" | "scale">,
  currency?: string,
): string {
  if (multiple === undefined) return `${currency ?? ""} ${rounded(amount * scale)}`.trim();
  const whole = amount * multiple;
  const [size, word] = (
    [
      [1e12, " trillion"],
      [1e9, " billion"],
      [1e6, " million"],
    ] as const
  ).find(([least]) => Math.abs(whole) >= least) ?? [1, ""];
  return `${currency ?? ""} ${rounded(whole / size)}${word}`.trim();
}

/** What an entity's scenarios come to under one reading, in parts that a sentence joins. */
export function consequence(
  entity: FoundEntity,
  values: Values,
  model: Pick<Found, "currency">,
): Record<"nav" | "worst" | "best" | "mean", string> {
  const { nav, worst, best, mean } = entity.outcomes[values];
  const amount = (x: number): string => spoken(x, entity, currencyOf(entity, model));
  const move = (loss: number): string => `${loss < 0 ? "gains" : "loses"} ${amount(Math.abs(loss))}`;
  // A mean that stands in for the NAV is rounded, which is no gain or loss.
  const isLevel = Math.abs(mean) <= 1e-3 * Math.abs(worst - best);
  return {
    nav: amount(nav),
    worst: `${move(worst)} or ${worst < 0 ? "less" : "more"}`,
    best: best === 0 ? "loses nothing" : `${move(best)} or ${best < 0 ? "more" : "less"}`,
    mean: isLevel ? "neither gains nor loses" : move(mean),
  };
}

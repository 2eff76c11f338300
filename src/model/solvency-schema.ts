import * as z from "zod/mini";
import { BrokenRule, byName, choice, type Field, field, flag, nonNegative, ratioField, section } from "./fields.js";
import { isMap } from "./validate.js";

export const TREATMENTS = ["full", "proportional", "equity", "sectoral"] as const;
export const DEBT_TIERS = ["restrictedTier1", "tier2", "tier3"] as const;
/** The sets of rules, by the year from which each applies. */
export const RULE_YEARS = [2016, 2027] as const;
export type RuleYear = (typeof RULE_YEARS)[number];

/** One of some numbers, which may also be written as text. */
function numberAmong<const T extends number>(options: readonly T[]): Field<T | `${T}`, T> {
  return field(
    { enum: options },
    (value) =>
      options.find((option) => value === option || value === String(option)) ??
      new BrokenRule(`it must be ${options.join(" or ")}.`),
  );
}

export const ruleYear: Field<RuleYear | `${RuleYear}`, RuleYear> = numberAmong(RULE_YEARS);

const DAY = /^\d{4}-\d{2}-\d{2}$/;

/** A day of the calendar as year-month-day. It stays text, which sorts as dates do and has no time zone. */
export const day: Field<string, string> = field({ type: "string", pattern: DAY.source }, (value) =>
  // A day that its month lacks would roll over into the next.
  typeof value === "string" && DAY.test(value) && new Date(value).toJSON()?.startsWith(value)
    ? value
    : new BrokenRule("it must be a day of the calendar, written as 2026-12-31."),
);

const RESTRICTED_GRADES = ["tier1", ...DEBT_TIERS, "ancillary"] as const;
type ByGrade = Partial<Record<(typeof RESTRICTED_GRADES)[number], number>>;

const AMOUNT_SHAPE = { type: "number", minimum: 0 };
const restricted = field<number | ByGrade, number | ByGrade>(
  {
    anyOf: [
      AMOUNT_SHAPE,
      {
        type: "object",
        properties: Object.fromEntries(RESTRICTED_GRADES.map((grade) => [grade, AMOUNT_SHAPE])),
        additionalProperties: false,
      },
    ],
  },
  (value) => {
    const isSound = (amount: unknown): boolean => nonNegative.safeParse(amount).success;
    if (!isMap(value))
      return isSound(value)
        ? (value as number)
        : new BrokenRule("it must be a number of 0 or more, or amounts by tier, as in {tier1: 30, tier2: 15}.");
    for (const [grade, amount] of Object.entries(value)) {
      if (!RESTRICTED_GRADES.some((known) => known === grade))
        return new BrokenRule(`${grade} is no tier. The keys are ${RESTRICTED_GRADES.join(", ")}.`);
      if (!isSound(amount)) return new BrokenRule(`its ${grade} must be a number of 0 or more.`);
    }
    return value as ByGrade;
  },
);

export const entitySchema = section(
  {},
  {
    mcr: nonNegative,
    scr: nonNegative,
    restricted,
    restrictedTier1: nonNegative,
    tier2: nonNegative,
    tier3: nonNegative,
    ancillary: nonNegative,
    treatment: choice(TREATMENTS),
    method: numberAmong([1, 2]),
    holding: flag,
  },
);

export const solvencySchema = section(
  { entities: byName(z.nullable(entitySchema)) },
  {
    contribution: choice(["euler", "pro-rata"]),
    rules: ruleYear,
    integration: ratioField((x) => x >= 0 && x <= 1, "this correlation lies between 0 and 1."),
    subordinated: byName(choice(DEBT_TIERS)),
  },
);

import { shown } from "./faults.js";
import {
  amount,
  BrokenRule,
  byName,
  type Field,
  field,
  integer,
  nonNegative,
  readRatio,
  type Share,
  section,
} from "./fields.js";
import { LIMITS } from "./limits.js";

/** Written as a percentage, growth may pass 100%. A bare number above 1 is taken for a percentage without its sign. */
const MOST_GROWTH = 10;

const growth = field<Share, number>({ type: ["number", "string"] }, (value) => {
  const rate = readRatio(value);
  if (rate >= -1 && rate <= (typeof value === "string" ? MOST_GROWTH : 1)) return rate;
  const hint = typeof value === "number" && Math.abs(value) <= 100 ? ` Did you mean ${value}%?` : "";
  return new BrokenRule(`growth is a yearly rate from -100% to ${100 * MOST_GROWTH}%, as in 5% or 0.05.${hint}`);
});

/** One value, or a list of them. The two stay apart, since a list must have a value for each year. */
function oneOrList<Input>(
  one: Field<Input, number>,
  shape: object,
): Field<Input | readonly Input[], number | number[]> {
  return field({ anyOf: [shape, { type: "array", items: shape }] }, (value) => {
    const read = (Array.isArray(value) ? value : [value]).map((item) => one.safeParse(item));
    const bad = read.findIndex(({ success }) => !success);
    if (bad < 0) return Array.isArray(value) ? read.map(({ data }) => data as number) : (read[0].data as number);
    const message = read[bad].error?.issues[0].message ?? "";
    return new BrokenRule(
      Array.isArray(value) ? `its entry ${bad + 1} ${message}` : message.replace(`is ${shown(value)}; `, ""),
    );
  });
}

const NUMBER = { type: "number" };
const year = integer(1, LIMITS.years);

export const projectionSchema = section(
  { years: year },
  {
    earnings: byName(oneOrList(amount, NUMBER)),
    growth: byName(oneOrList(growth, { type: ["number", "string"] })),
    dividend: oneOrList(nonNegative, NUMBER),
    minimumCash: oneOrList(nonNegative, NUMBER),
    paths: byName(byName(oneOrList(year, { type: "integer" }))),
  },
);

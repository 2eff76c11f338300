import * as z from "zod/mini";
import {
  amount,
  BrokenRule,
  byName,
  choice,
  field,
  integer,
  isAmount,
  numberField,
  positive,
  section,
  text,
} from "../fields.js";
import { LIMITS } from "../limits.js";
import { isMap } from "../validate.js";

export const SAMPLERS = ["random", "sobol"] as const;
export const seed = integer(0, Number.MAX_SAFE_INTEGER);

const NUMBERS = { type: "array", items: { type: "number" } };
const TABLE = [{ type: "string" }, { type: "object" }];
const isNumbers = (value: unknown): value is number[] => Array.isArray(value) && value.every(isAmount);

/** Rows may be full, or a lower or upper triangle; null is a blank. Without labels, they follow the factors' order. */
export interface WrittenMatrix {
  labels?: readonly string[];
  rows: readonly (readonly (number | null)[])[];
}

const correlation = field<
  WrittenMatrix["rows"] | WrittenMatrix | string | { file: string; sheet?: string },
  WrittenMatrix
>({ anyOf: [{ type: "array", items: { type: "array" } }, ...TABLE] }, (value) => {
  const { labels, rows, ...others } = isMap(value) ? value : { rows: value, labels: undefined };
  const sound =
    Array.isArray(rows) &&
    rows.every((row) => Array.isArray(row) && row.every((x) => x === null || isAmount(x))) &&
    Object.keys(others).length === 0;
  if (!sound || (labels !== undefined && !(Array.isArray(labels) && labels.length === rows.length)))
    return new BrokenRule("it must be a list of rows of numbers, a map of labels and rows, or the path of a table.");
  return { labels: labels?.map(String), rows };
});

/** The dependence of simulated factors, or of files that were drawn apart. */
export const copulaSchema = section(
  {},
  {
    type: choice(["gaussian", "t"]),
    df: numberField((x) => x >= 1 && x <= 1e6, "a number from 1 to 1000000"),
    correlation,
    rank: choice(["spearman", "kendall"]),
    repair: choice(["nearest"]),
  },
);

/** `scenarios.simulate` as written: how many scenarios to draw, and from what seed, sampler and copula. */
export const simulateSchema = section(
  {},
  {
    count: integer(1, LIMITS.scenarios),
    seed,
    sampler: choice(SAMPLERS),
    copula: copulaSchema,
  },
);

const sample = field<readonly number[] | string | { file: string; sheet?: string }, Float64Array>(
  { anyOf: [NUMBERS, ...TABLE] },
  (value) =>
    (isNumbers(value) || value instanceof Float64Array) && value.length >= 2
      ? Float64Array.from(value).sort()
      : new BrokenRule("a sample is two or more numbers, or the path of a table."),
);

const percentiles = field<readonly (readonly number[])[] | string | { file: string; sheet?: string }, number[][]>(
  { anyOf: [{ type: "array", items: NUMBERS }, ...TABLE] },
  (value) => {
    if (!Array.isArray(value) || value.length < 2 || !value.every((point) => isNumbers(point) && point.length === 2))
      return new BrokenRule("percentiles are two or more pairs [probability, value], or the path of a table.");
    const points: number[][] = value.toSorted((a, b) => a[0] - b[0]);
    const outside = points.find(([p]) => p < 0 || p > 1);
    if (outside)
      return new BrokenRule(
        `the probability ${outside[0]} is not between 0 and 1. Write it as 0.995, or in a table as 99.5%.`,
      );
    const bad = points.findIndex(([p, x], i) => i > 0 && (p === points[i - 1][0] || x < points[i - 1][1]));
    return bad < 0
      ? points
      : new BrokenRule(
          `from [${points[bad - 1].join(", ")}] to [${points[bad].join(", ")}] the probability must rise and the value must not fall.`,
        );
  },
);

const common = { base: amount, group: text };
const kind = <const T extends string>(name: T): { distribution: z.ZodMiniLiteral<T> } => ({
  distribution: z.literal(name),
});

/** A risk factor as written: a distribution to draw from or, without one, a column of the scenario file. */
export const factorSchema = z.discriminatedUnion("distribution", [
  section({ distribution: z.optional(z.undefined()) }, { ...common, column: text }),
  section({ ...kind("normal"), mean: amount, sd: positive }, common),
  section({ ...kind("lognormal"), meanlog: amount, sdlog: positive }, common),
  section(
    { ...kind("t"), df: numberField((x) => x >= 0.5, "a number of 0.5 or more") },
    { ...common, location: amount, scale: positive },
  ),
  section({ ...kind("gamma"), shape: positive }, { ...common, rate: positive, scale: positive }),
  section({ ...kind("uniform"), min: amount, max: amount }, common),
  section({ ...kind("pareto"), shape: positive, scale: positive }, common),
  section(kind("empirical"), { ...common, sample, percentiles, column: text }),
]);

export type Marginal = Exclude<z.output<typeof factorSchema>, { distribution?: undefined }>;

/** A valuation's text, which `parseFormula` reads once the factors are known. */
export const formula = field<string | number, string>({ type: ["string", "number"] }, (value) =>
  typeof value === "string" || isAmount(value)
    ? String(value)
    : new BrokenRule('a valuation is a formula, as in "100 + 40*equity". Put it in quotes if it has commas.'),
);

const proxies = byName(byName(amount)) as unknown as z.ZodMiniType<
  Record<string, Record<string, number>>,
  Record<string, Record<string, number>> | string | readonly string[] | { file: string; sheet?: string }
>;

/** The keys of `scenarios` that describe risk factors and what they do to balance sheets. */
export const RISK_FIELDS = {
  simulate: simulateSchema,
  factors: byName(factorSchema),
  valuations: byName(formula),
  proxies,
};

const multiplier = numberField((x) => x >= 0, "a multiplier of 0 or more, such as 0.7 for a fall of 30%");

/** A stress as written: factors to `set` or `shift`, factors or currencies to `scale`, and amounts to add to the `nav` of nodes. */
export const stressSchema = section(
  {},
  { set: byName(amount), shift: byName(amount), scale: byName(multiplier), nav: byName(amount) },
);

import * as z from "zod/mini";
import type { ChangeValue } from "./changes.js";
import {
  amount,
  BrokenRule,
  byName,
  choice,
  confidence,
  editorShapes,
  type Field,
  field,
  flag,
  integer,
  keysOf,
  limit,
  nonNegative,
  numberField,
  positive,
  ratioField,
  readRatio,
  type Share,
  section,
  share,
  text,
} from "./fields.js";
import { LIMITS } from "./limits.js";
import { projectionSchema } from "./projection-schema.js";
import { copulaSchema, RISK_FIELDS, seed, stressSchema } from "./risk/schema.js";
import { RULE_SCHEMAS } from "./rule-fields.js";
import { day, solvencySchema } from "./solvency-schema.js";
import { GAP } from "./validate.js";

export const MEASURES = ["var", "tvar"] as const;
export const VALUES = ["nav", "change", "loss"] as const;

/** A list in which an entry that was refused reads as undefined, so that the others keep their positions. */
export function list<T extends z.ZodMiniType>(entry: T): Field<readonly z.input<T>[], (z.output<T> | undefined)[]> {
  const gapped = z.pipe(
    z.transform((value: unknown) => (value === GAP ? undefined : value)),
    z.optional(entry) as never,
  );
  listEntries.set(gapped, entry);
  return z.array(gapped) as never;
}
export const listEntries: Map<unknown, z.ZodMiniType> = new Map();

export const ruleSchema = section({}, RULE_SCHEMAS);

export const holding = ratioField((x) => x > 0 && x <= 1, "a holding is a share above 0 and at most 1.");
export const NODE_FIELDS = {
  parent: text,
  name: text,
  nav: amount,
  ownership: holding,
  owners: byName(holding),
  currency: text,
  column: text,
  file: text,
  riskFree: flag,
};
export const nodeSchema = section({ id: text }, NODE_FIELDS);

const parties = { from: text, to: text };
export const instrumentSchema = z.discriminatedUnion("type", [
  section({ type: z.literal("quotaShare"), ...parties, share }, { id: text }),
  section({ type: z.literal("stopLoss"), ...parties, attachment: nonNegative }, { id: text, limit }),
  section({ type: z.literal("guarantee"), ...parties }, { id: text, trigger: amount, limit }),
]);

/** The marks between the cells of a text table, by their names in a model. */
export const DELIMITER_MARKS = { ",": ",", ";": ";", tab: "\t", "|": "|", space: " " } as const;
export type Delimiter = keyof typeof DELIMITER_MARKS;

const delimiter = field<string, Delimiter>(
  { enum: keysOf(DELIMITER_MARKS) },
  (value) =>
    keysOf(DELIMITER_MARKS).find((name) => value === name || value === DELIMITER_MARKS[name]) ??
    new BrokenRule('it must be ",", ";", "|", tab or space.'),
);

/** How to read a table, where the file itself leaves it open. */
export const READING_FIELDS = { sheet: text, decimal: choice(["point", "comma"]), delimiter, encoding: text };
export const tableSchema = section({ file: text }, READING_FIELDS);

type Scalar = string | number | boolean;

/** One value or several, which read as a list. */
function oneOrMore<Item>(read: (value: Scalar) => Item, what: string): Field<Scalar | readonly Scalar[], Item[]> {
  const one = { type: ["string", "number", "boolean"] };
  return field({ anyOf: [one, { type: "array", items: one }] }, (value) => {
    const values = [value].flat();
    return values.length > 0 && values.every((item) => one.type.includes(typeof item))
      ? (values as Scalar[]).map(read)
      : new BrokenRule(`it must be ${what}, or a list of them.`);
  });
}

const rowIds = oneOrMore((id) => String(id).trim().normalize(), "the id of a row");

/** How a scenario table is laid out, which of its rows count, and what its amounts mean. */
export const LAYOUT_FIELDS = {
  scale: numberField((x) => x !== 0, "a number other than 0, such as 0.001"),
  where: byName(oneOrMore((value) => value, "a value of the column")),
  count: integer(1, LIMITS.scenarios),
  skip: rowIds,
  keep: rowIds,
  id: text,
  baseRow: text,
  layout: choice(["wide", "long", "across"]),
  nodeColumn: text,
  valueColumn: text,
};
export const scenarioFileSchema = section(
  { file: text },
  { ...READING_FIELDS, ...LAYOUT_FIELDS, values: choice(VALUES) },
);

const scenarioFiles = list(scenarioFileSchema) as Field<
  string | readonly (string | z.input<typeof scenarioFileSchema>)[],
  (z.output<typeof scenarioFileSchema> | undefined)[]
>;
editorShapes.set(scenarioFiles, { shorthand: true });

const scenariosSchema = section(
  {},
  {
    file: scenarioFiles,
    values: choice(VALUES),
    join: section({ copula: copulaSchema }, { seed }),
    ...RISK_FIELDS,
    ...READING_FIELDS,
    ...LAYOUT_FIELDS,
  },
);

/** Each value is checked against its field once the model is whole. */
export const changesSchema = byName(field<ChangeValue, ChangeValue>({}, (value) => value as ChangeValue));

export const targetRatio = field<Share, number>({ type: ["number", "string"] }, (value) => {
  const ratio = readRatio(value);
  if (ratio >= 0 && (typeof value === "string" ? ratio <= 1000 : ratio <= 10)) return ratio;
  return new BrokenRule(
    `a target is a solvency ratio, as in 150% or 1.5.${ratio > 10 && typeof value === "number" ? ` Did you mean ${value}%?` : ""}`,
  );
});
const targets = byName(targetRatio);
const planSchema = section(
  { targets },
  {
    objective: choice(["raise", "dividend"]),
    stresses: list(text),
    stressTargets: targets,
    links: list(
      section(
        { from: text, to: text },
        { cost: ratioField((x) => x >= 0 && x < 1, "a cost is a share of 0 or more and below 1."), limit },
      ),
    ),
  },
);

const version = field<1, 1>({ const: 1 }, (value) =>
  value === 1 ? 1 : new BrokenRule("this release reads version 1. A later version needs a newer groupcap."),
);

/** A model once the files that it names for its sections are read into it. */
export const modelSchema = section(
  {},
  {
    $schema: text,
    version,
    name: text,
    date: day,
    currency: text,
    unit: text,
    confidence,
    measure: choice(MEASURES),
    hierarchy: list(nodeSchema),
    rules: section({}, { defaults: ruleSchema, nodes: byName(ruleSchema) }),
    scenarios: scenariosSchema,
    fx: byName(section({ base: positive }, { column: text })),
    instruments: list(instrumentSchema),
    solvency: solvencySchema,
    stresses: byName(stressSchema),
    plan: planSchema,
    projection: projectionSchema,
    set: changesSchema,
  },
);

export type WrittenModel = z.output<typeof modelSchema>;
export type WrittenNode = z.output<typeof nodeSchema>;
export type WrittenRule = z.output<typeof ruleSchema>;
export type TableSource = z.output<typeof tableSchema>;
export type ScenarioFile = z.output<typeof scenarioFileSchema>;

type Inline = z.input<typeof modelSchema>;
/** A path, or a path with the settings to read it by. */
export type TableInput = string | z.input<typeof tableSchema>;

/** A model as an object, with the keys of a model file. */
export type ModelInput = Omit<Inline, "hierarchy" | "rules" | "scenarios"> & {
  hierarchy: NonNullable<Inline["hierarchy"]> | TableInput;
  rules?: Inline["rules"] | TableInput;
  scenarios?: Inline["scenarios"] | string;
};

import type * as z from "zod/mini";
import type { Point } from "../numerics/piecewise.js";
import { BrokenRule, type Field, field, flag, isAmount, isNone, keysOf, limit, share } from "./fields.js";
import { LIMITS } from "./limits.js";
import { CAP, CAP_BELOW, KEEP, type Operation, SHARE } from "./rule-steps.js";

/**
 * The three chains of steps that make a rule. `relief` starts from the loss against the base NAV, and its outcome is
 * added to the NAV. `surplus` starts from a positive NAV after tax, and `deficit` from a negative one.
 */
export type Chain = "relief" | "surplus" | "deficit";

/** What a field's value is measured in. An amount is in the node's currency. */
export type Unit = "share" | "amount" | "factor" | "switch" | "schedule";

interface Description<Value> {
  schema: Field<unknown, Value>;
  /** The value under which the field does nothing. */
  default: Value;
  unit: Unit;
  /** The field in words. */
  label: string;
  /** Whether it holds capital back, as against tax and the owners' duties, which stay in a fully fungible group. */
  restricts: boolean;
}

/** A numeric field is a step of a chain, with its slopes. Any other needs code of its own: see `Handling`. */
type RuleFieldEntry =
  | (Description<number> & { unit: "share" | "amount"; chain: Chain; operation: Operation })
  | (Description<boolean> & { unit: "switch" })
  | (Description<Point[] | null> & { unit: "schedule" });

const schedule = field<readonly (readonly number[])[] | "none", Point[] | null>(
  {
    anyOf: [
      { type: "array", minItems: 2, items: { type: "array", items: { type: "number" }, minItems: 2, maxItems: 2 } },
      { const: "none" },
    ],
  },
  (value) => {
    if (isNone(value)) return null;
    const isPoint = (point: unknown): boolean => Array.isArray(point) && point.length === 2 && point.every(isAmount);
    if (!Array.isArray(value) || value.length < 2 || value.length > LIMITS.schedulePoints || !value.every(isPoint)) {
      return new BrokenRule(
        `a schedule lists 2 to ${LIMITS.schedulePoints} points [nav, tnav], as in [[0, 0], [40, 10]].`,
      );
    }
    const bad = value.findIndex(([nav, tnav], i) => i > 0 && (nav <= value[i - 1][0] || tnav < value[i - 1][1]));
    return bad < 0
      ? value
      : new BrokenRule(
          `from [${value[bad - 1].join(", ")}] to [${value[bad].join(", ")}] the NAV must rise and the TNAV must not fall.`,
        );
  },
);

/** Nothing is retained under `none`. Infinity means the opposite, so this is no `limit`, which takes the two as one. */
const retain = field<number | "none", number>(
  { anyOf: [{ type: "number", minimum: 0 }, { const: "none" }] },
  (value) => {
    if (isNone(value)) return 0;
    return isAmount(value) && value >= 0
      ? value
      : new BrokenRule(
          "it must be a finite amount of 0 or more, as in 1234.5, or none, which retains nothing. To retain everything, set maxTransfer: 0 instead.",
        );
  },
);

/** Every field of a rule. The schema, the engine, the planner, the prices of limits and the pages all derive from it. */
export const RULE_FIELDS = {
  profitShare: {
    schema: share,
    default: 1,
    unit: "share",
    label: "Share of a surplus that passes up",
    restricts: true,
    chain: "surplus",
    operation: SHARE,
  },
  lossShare: {
    schema: share,
    default: 1,
    unit: "share",
    label: "Share of a deficit that passes up",
    restricts: true,
    chain: "deficit",
    operation: SHARE,
  },
  maxTransfer: {
    schema: limit,
    default: Infinity,
    unit: "amount",
    label: "Most surplus that passes up",
    restricts: true,
    chain: "surplus",
    operation: CAP,
  },
  maxSupport: {
    schema: limit,
    default: Infinity,
    unit: "amount",
    label: "Most deficit that the owners bear",
    restricts: true,
    chain: "deficit",
    operation: CAP_BELOW,
  },
  retain: {
    schema: retain,
    default: 0,
    unit: "amount",
    label: "Surplus that stays in the node",
    restricts: true,
    chain: "surplus",
    operation: KEEP,
  },
  taxRate: {
    schema: share,
    default: 0,
    unit: "share",
    label: "Tax on gains, and relief on losses",
    restricts: false,
    chain: "relief",
    operation: SHARE,
  },
  maxTaxRelief: {
    schema: limit,
    default: Infinity,
    unit: "amount",
    label: "Most tax relief",
    restricts: true,
    chain: "relief",
    operation: CAP,
  },
  fullDeficit: {
    schema: flag,
    default: false,
    unit: "switch",
    label: "The owners bear all of a deficit",
    restricts: false,
  },
  schedule: {
    schema: schedule,
    default: null,
    unit: "schedule",
    label: "TNAV by NAV, point by point",
    restricts: true,
  },
} satisfies Record<string, RuleFieldEntry>;

type Table = typeof RULE_FIELDS;
type FieldsWith<Entry> = { [Name in keyof Table]: Table[Name] extends Entry ? Name : never }[keyof Table];

export type RuleField = keyof Table;
/** The fields that are steps of a chain. */
export type StepField = FieldsWith<{ chain: Chain }>;
/** The steps that a schedule replaces. */
export type TransferField = FieldsWith<{ chain: "surplus" | "deficit" }>;
/** The steps that are amounts. */
export type LimitField = FieldsWith<{ unit: "amount" }>;

/** How much of its NAV a node passes up. A limit that is lifted is Infinity. */
export type Rule = { [Name in RuleField]: z.output<Table[Name]["schema"]> };

/**
 * A rule, for code that follows the chains and deals with the fields `Named` itself. Once the table has a further field
 * that is no step, this type is no rule any more, and the compiler points to all such code.
 */
export type Handling<Named extends RuleField> = [Exclude<RuleField, StepField | Named>] extends [never]
  ? Rule
  : { unhandledField: Exclude<RuleField, StepField | Named> };

/** The place of each step in its chain, the lowest first. */
const ORDER: Record<StepField, number> = {
  taxRate: 1,
  maxTaxRelief: 2,
  retain: 1,
  profitShare: 2,
  maxTransfer: 3,
  lossShare: 1,
  maxSupport: 2,
};

export const RULE_FIELD_NAMES: readonly RuleField[] = keysOf(RULE_FIELDS);
const STEP_FIELDS = RULE_FIELD_NAMES.filter((name): name is StepField => name in ORDER);

export const TRANSFER_FIELDS: readonly TransferField[] = STEP_FIELDS.filter(
  (name): name is TransferField => RULE_FIELDS[name].chain !== "relief",
);
export const LIMIT_FIELDS: readonly LimitField[] = STEP_FIELDS.filter(
  (name): name is LimitField => RULE_FIELDS[name].unit === "amount",
);

function stepsOf(chain: Chain): StepField[] {
  return STEP_FIELDS.filter((name) => RULE_FIELDS[name].chain === chain).sort((a, b) => ORDER[a] - ORDER[b]);
}

/** The steps of each chain, in the order in which they act. */
export const CHAINS: Record<Chain, readonly StepField[]> = {
  relief: stepsOf("relief"),
  surplus: stepsOf("surplus"),
  deficit: stepsOf("deficit"),
};

/** A rule whose every field has the value that `choose` gives it. */
export function ruleFrom(choose: (name: RuleField) => unknown): Rule {
  return Object.fromEntries(RULE_FIELD_NAMES.map((name) => [name, choose(name)])) as Rule;
}

/** The rule that passes everything. */
export const FUNGIBLE: Rule = ruleFrom((name) => RULE_FIELDS[name].default);

/** The fields as keys of a model file. */
export const RULE_SCHEMAS = Object.fromEntries(RULE_FIELD_NAMES.map((name) => [name, RULE_FIELDS[name].schema])) as {
  [Name in RuleField]: Table[Name]["schema"];
};

/** Safe for any text, such as "constructor". */
export function isRuleField(name: string): name is RuleField {
  return Object.hasOwn(RULE_FIELDS, name);
}

/** Whether a schedule replaces the field. */
export function isTransferField(name: string): name is TransferField {
  return TRANSFER_FIELDS.some((replaced) => replaced === name);
}

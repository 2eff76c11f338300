import { compose, IDENTITY, type Piecewise, type Point, piecewise, throughPoints } from "../numerics/piecewise.js";
import {
  CHAINS,
  type Chain,
  FUNGIBLE,
  type Handling,
  LIMIT_FIELDS,
  type LimitField,
  RULE_FIELD_NAMES,
  RULE_FIELDS,
  type Rule,
  ruleFrom,
  type StepField,
  TRANSFER_FIELDS,
} from "./rule-fields.js";
import type { Side } from "./rule-steps.js";
import { type Arithmetic, ON_NUMBERS } from "./rule-steps.js";

/** An amount after every step of a chain. The surplus chain may end below zero, where nothing passes. */
export function throughChain<Amount>(arithmetic: Arithmetic<Amount>, rule: Rule, chain: Chain, start: Amount): Amount {
  let amount = start;
  for (const name of CHAINS[chain]) amount = RULE_FIELDS[name].operation.apply(arithmetic, amount, rule[name]);
  return amount;
}

/** The slope of a chain's outcome for a small rise of one of its fields, by the chain rule. */
export function slopeInField(rule: Rule, name: StepField, start: number, rounding: number): number {
  let amount = start;
  let slope = 0;
  for (const step of CHAINS[RULE_FIELDS[name].chain]) {
    const { operation } = RULE_FIELDS[step];
    if (step === name) slope = operation.slopeInValue(amount, rule[step], rounding);
    else slope *= operation.slopeInAmount(amount, rule[step], rounding, slope > 0 ? "above" : "below");
    amount = operation.apply(ON_NUMBERS, amount, rule[step]);
  }
  return slope + 0;
}

/** The slope of a chain's outcome in the amount that it starts from, as that moves to one side. */
export function slopeOfChain(rule: Rule, chain: Chain, start: number, rounding: number, side: Side): number {
  let amount = start;
  let slope = 1;
  for (const step of CHAINS[chain]) {
    const { operation } = RULE_FIELDS[step];
    slope *= operation.slopeInAmount(amount, rule[step], rounding, side);
    amount = operation.apply(ON_NUMBERS, amount, rule[step]);
  }
  return slope;
}

/** x ↦ clamp(slope · (x − anchor), low, high), which every step turns into another such function. */
interface Line {
  slope: number;
  anchor: number;
  low: number;
  high: number;
}

const STRAIGHT: Line = { slope: 1, anchor: 0, low: -Infinity, high: Infinity };
const FLAT: Line = { slope: 0, anchor: 0, low: -Infinity, high: Infinity };

const ON_LINES: Arithmetic<Line> = {
  minus: ({ slope, anchor, low, high }, value) =>
    slope === 0 ? FLAT : { slope, anchor: anchor + value / slope, low: low - value, high: high - value },
  times: ({ slope, anchor, low, high }, value) =>
    value === 0 ? { ...FLAT, anchor } : { slope: value * slope, anchor, low: value * low, high: value * high },
  atMost: ({ slope, anchor, low, high }, value) => ({ slope, anchor, low, high: Math.min(high, value) }),
  atLeast: ({ slope, anchor, low, high }, value) => ({ slope, anchor, low: Math.max(low, value), high }),
};

/** NAV ↦ NAV after tax: x + the relief on base − x, which is a charge on a gain. */
export function taxStep(rule: Rule, base: number): Piecewise {
  const { slope, high } = throughChain(ON_LINES, rule, "relief", STRAIGHT);
  if (slope === 0) return IDENTITY;
  const exhausted = base - high / slope;
  return piecewise(
    [
      [exhausted, exhausted + high],
      [base, base],
    ],
    [1, 1 - slope, 1 - slope],
  );
}

/** NAV after tax ↦ TNAV. `fullDeficit` acts afterwards, in `ownershipStep`. */
export function transferStep(rule: Handling<"schedule" | "fullDeficit">): Piecewise {
  if (rule.schedule) return throughPoints(rule.schedule);
  const deficit = throughChain(ON_LINES, rule, "deficit", STRAIGHT);
  const surplus = throughChain(ON_LINES, rule, "surplus", STRAIGHT);
  const floor: Point = [deficit.slope > 0 ? deficit.low / deficit.slope : -Infinity, deficit.low];
  const cap: Point = [surplus.slope > 0 ? surplus.anchor + surplus.high / surplus.slope : Infinity, surplus.high];
  return piecewise([floor, [0, 0], [surplus.anchor, 0], cap], [0, deficit.slope, 0, surplus.slope, 0]);
}

/** The NAV after tax below which no surplus passes. */
export function retainedBy(rule: Rule): number {
  return throughChain(ON_LINES, rule, "surplus", STRAIGHT).anchor;
}

/** NAV ↦ TNAV, for a node whose NAV is `base` in the base case. */
export function transferFunction(rule: Rule, base: number): Piecewise {
  return compose(transferStep(rule), taxStep(rule, base));
}

/** TNAV ↦ what the group's owners get together, when they hold the share `held`. */
export function ownershipStep({ fullDeficit }: Rule, held: number): Piecewise {
  return held === 1 ? IDENTITY : piecewise([[0, 0]], [fullDeficit ? 1 : held, held]);
}

/** The limits that take part in a rule. */
export function limitsOf(rule: Rule): LimitField[] {
  return LIMIT_FIELDS.filter(
    (name) =>
      rule[name] !== FUNGIBLE[name] && (RULE_FIELDS[name].chain === "relief" ? rule.taxRate > 0 : !rule.schedule),
  );
}

/** Whether TNAV is the NAV after tax. */
export function passesAll(rule: Handling<"schedule" | "fullDeficit">): boolean {
  return !rule.schedule && TRANSFER_FIELDS.every((name) => rule[name] === FUNGIBLE[name]);
}

/** The rule with nothing left but its tax step. */
export function taxOnly(rule: Rule): Rule {
  return ruleFrom((name) => (CHAINS.relief.some((step) => step === name) ? rule : FUNGIBLE)[name]);
}

/** The rule with no share, limit or schedule. Tax and the owners' duty to meet a deficit stay. */
export function withoutRestrictions(rule: Rule): Rule {
  return ruleFrom((name) => (RULE_FIELDS[name].restricts ? FUNGIBLE : rule)[name]);
}

/** Whether anything is left of the rule without its restrictions. */
export function hasTaxOrFullDeficit(rule: Rule): boolean {
  return RULE_FIELD_NAMES.some((name) => !RULE_FIELDS[name].restricts && rule[name] !== FUNGIBLE[name]);
}

/** The rule in a currency or unit of which one of the node's is worth `rate`. */
export function convertedRule(rule: Handling<"schedule" | "fullDeficit">, rate: number): Rule {
  return {
    ...rule,
    ...Object.fromEntries(LIMIT_FIELDS.map((name) => [name, rate * rule[name]])),
    schedule: rule.schedule?.map(([nav, tnav]) => [rate * nav, rate * tnav]) ?? null,
  };
}

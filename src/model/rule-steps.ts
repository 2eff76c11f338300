/**
 * The sums that a rule does, on amounts of any kind: numbers to explain a scenario, ramps to compile the rule for the
 * engine, and terms of a linear program to plan. The second argument is always the value of a rule's field.
 */
export interface Arithmetic<Amount> {
  minus(amount: Amount, value: number): Amount;
  times(amount: Amount, value: number): Amount;
  atMost(amount: Amount, value: number): Amount;
  atLeast(amount: Amount, value: number): Amount;
}

export const ON_NUMBERS: Arithmetic<number> = {
  minus: (amount, value) => amount - value,
  times: (amount, value) => value * amount,
  atMost: Math.min,
  atLeast: Math.max,
};

/** Which way an amount moves, and so which of the two slopes at a kink applies. */
export type Side = "above" | "below";

/** What one field of a rule does to the amount that reaches it. */
export interface Operation {
  apply<Amount>(arithmetic: Arithmetic<Amount>, amount: Amount, value: number): Amount;
  /** The slope of the outcome in the field's value, for a small rise. Amounts within `rounding` of a kink lie on it. */
  slopeInValue(amount: number, value: number, rounding: number): number;
  /** The slope of the outcome in the amount, as that moves to one side. */
  slopeInAmount(amount: number, value: number, rounding: number, side: Side): number;
  /** A cap bounds what the step before it gives, and is explained together with that step. */
  isCap: boolean;
}

/** Keeps the first part of a surplus. */
export const KEEP: Operation = {
  apply: (arithmetic, amount, value) => arithmetic.minus(amount, value),
  slopeInValue: (amount, value, rounding) => (amount > value + rounding ? -1 : 0),
  slopeInAmount: () => 1,
  isCap: false,
};

/** Takes a share. */
export const SHARE: Operation = {
  apply: (arithmetic, amount, value) => arithmetic.times(amount, value),
  slopeInValue: (amount) => amount,
  slopeInAmount: (_, value) => value,
  isCap: false,
};

/** Caps a positive amount. */
export const CAP: Operation = {
  apply: (arithmetic, amount, value) => arithmetic.atMost(amount, value),
  slopeInValue: (amount, value, rounding) => (amount > value + rounding ? 1 : 0),
  slopeInAmount: (amount, value, rounding, side) =>
    amount > value + (side === "above" ? -rounding : rounding) ? 0 : 1,
  isCap: true,
};

/** Caps the size of a negative amount. */
export const CAP_BELOW: Operation = {
  apply: (arithmetic, amount, value) => arithmetic.atLeast(amount, -value),
  slopeInValue: (amount, value, rounding) => (amount < -value - rounding ? -1 : 0),
  slopeInAmount: (amount, value, rounding, side) =>
    amount < -value + (side === "below" ? rounding : -rounding) ? 0 : 1,
  isCap: true,
};

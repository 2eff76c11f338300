/** constant + Σ coefficient · variable */
export interface Sum {
  constant: number;
  terms: ReadonlyMap<number, number>;
}
export type Operand = Sum | number;

/** Adds sums and plain numbers into a new sum. `plus(3)` turns a number into one. */
export function plus(...operands: Operand[]): Sum {
  const terms = new Map<number, number>();
  let constant = 0;
  for (const operand of operands) {
    constant += typeof operand === "number" ? operand : operand.constant;
    for (const [variable, coefficient] of typeof operand === "number" ? [] : operand.terms)
      terms.set(variable, (terms.get(variable) ?? 0) + coefficient);
  }
  return { constant, terms };
}

/** A sum or a number multiplied by a constant, as a new sum. */
export function times(factor: number, operand: Operand): Sum {
  const { constant, terms } = plus(operand);
  return {
    constant: factor * constant,
    terms: new Map([...terms].map(([variable, coefficient]) => [variable, factor * coefficient])),
  };
}

/** a − b, as a new sum. */
export function minus(a: Operand, b: Operand): Sum {
  return plus(a, times(-1, b));
}

/** The value of a sum, given that of each variable. */
export function valueAt({ constant, terms }: Sum, values: ArrayLike<number>): number {
  let value = constant;
  for (const [variable, coefficient] of terms) value += coefficient * values[variable];
  return value;
}

/** The functions that a valuation may call, with the least and the most arguments of each. */
export const ARITY = {
  min: [2, 50],
  max: [2, 50],
  abs: [1, 1],
  exp: [1, 1],
  log: [1, 1],
  sqrt: [1, 1],
  normcdf: [1, 1],
  normpdf: [1, 1],
  norminv: [1, 1],
  bsPut: [5, 5],
  bsCall: [5, 5],
} as const;

export type FunctionName = keyof typeof ARITY;

export interface Term {
  coefficient: number;
  of: Expression;
}

/** A parsed valuation. A number is a sum without terms. */
export type Expression =
  | { op: "input"; position: number }
  | { op: "sum"; constant: number; terms: Term[] }
  | { op: "multiply" | "divide" | "power" | FunctionName; args: Expression[] };

/** A number as an expression: a sum without terms. */
export function constant(value: number): Expression {
  return { op: "sum", constant: value, terms: [] };
}

/**
 * The number that an expression is, or undefined if it is anything else. It evaluates nothing, so exp(0) is not one.
 */
export function numberIn(expression: Expression): number | undefined {
  return expression.op === "sum" && expression.terms.length === 0 ? expression.constant : undefined;
}

/** Takes the constant factor out of a product. */
function split(expression: Expression): Term {
  return expression.op === "sum" && expression.constant === 0 && expression.terms.length === 1
    ? expression.terms[0]
    : { coefficient: 1, of: expression };
}

/** Σ coefficient · term, with plain numbers gathered into the constant and constant factors into the coefficients. */
export function sumOf(terms: readonly Term[]): Expression {
  const sum = { op: "sum" as const, constant: 0, terms: [] as Term[] };
  for (const { coefficient, of } of terms) {
    const value = numberIn(of);
    if (value !== undefined) sum.constant += coefficient * value;
    else sum.terms.push({ coefficient: coefficient * split(of).coefficient, of: split(of).of });
  }
  return sum;
}

/** left · right, with any constant factor taken out as a coefficient: 2x · 3y becomes 6 · (x y). */
export function productOf(left: Expression, right: Expression): Expression {
  const [a, b] = [numberIn(left), numberIn(right)];
  if (a !== undefined || b !== undefined)
    return sumOf([a !== undefined ? { coefficient: a, of: right } : { coefficient: b as number, of: left }]);
  const [x, y] = [split(left), split(right)];
  return sumOf([{ coefficient: x.coefficient * y.coefficient, of: { op: "multiply", args: [x.of, y.of] } }]);
}

/** base ^ exponent. A factor's square, cube or fourth power becomes a product, which has a vector kernel. */
export function powerOf(base: Expression, exponent: Expression): Expression {
  const n = numberIn(exponent);
  if (n === 1) return base;
  return base.op === "input" && (n === 2 || n === 3 || n === 4)
    ? productOf(powerOf(base, constant(n - 1)), base)
    : { op: "power", args: [base, exponent] };
}

/** The expressions directly inside one: the terms of a sum, or the arguments of an operation. */
export function partsOf(expression: Expression): Expression[] {
  return expression.op === "input"
    ? []
    : expression.op === "sum"
      ? expression.terms.map(({ of }) => of)
      : expression.args;
}

/** The positions in `Model.inputs` that an expression reads. They are added to `found`, which is returned. */
export function inputsIn(expression: Expression, found: Set<number> = new Set()): Set<number> {
  if (expression.op === "input") found.add(expression.position);
  for (const part of partsOf(expression)) inputsIn(part, found);
  return found;
}

/** Whether an expression is a constant plus multiples of inputs. It goes by the form, so x·x − x·x is not linear. */
export function isLinear(expression: Expression): boolean {
  const isFixed = (part: Expression): boolean => inputsIn(part).size === 0;
  if (expression.op === "input" || isFixed(expression)) return true;
  const parts = partsOf(expression);
  const keepsLines =
    expression.op === "sum" ||
    (expression.op === "multiply" && parts.some(isFixed)) ||
    (expression.op === "divide" && isFixed(parts[1]));
  return keepsLines && parts.every(isLinear);
}

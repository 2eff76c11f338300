import { type Expression, inputsIn, type Term } from "../../model/risk/expression.js";
import { type Layout, layoutOf, Polynomial } from "../../numerics/polynomial.js";
import { newVector, type Vector } from "../../numerics/scratch.js";
import { addScaled, combine } from "../../numerics/vectors.js";
import { SCALAR } from "./functions.js";

/** Evaluates n values. It returns `out`, filled, or the vector of an input. */
export type Bound = (out: Vector, n: number) => Vector;

/** A valuation in two steps, so that the polynomials of several can be evaluated together. */
export interface Valuation {
  /** Its linear and quadratic terms, if it is a sum. */
  polynomial?: Polynomial;
  /** Does the rest, once the polynomial's values are in `out`. */
  finish: Bound;
  /** The positions of the inputs that it reads. */
  uses: readonly number[];
}

const KERNELS = { multiply: "multiply", divide: "divide", min: "minimum", max: "maximum" } as const;

type Sum = Extract<Expression, { op: "sum" }>;

// Every pass and every variant of a model binds its valuations again, so what can be known of one beforehand is kept.
const splits = new WeakMap<Sum, { layout: Layout; others: Term[] }>();
const inputs = new WeakMap<Expression, number[]>();

/** Linear and quadratic terms go to one kernel as c + Σ b x + Σ x (Σ a y); any other term is added after it. */
function splitSum({ constant, terms }: Sum): { layout: Layout; others: Term[] } {
  const linear: [number, number][] = [];
  const quadratic = new Map<number, [number, number][]>();
  const others: Term[] = [];
  for (const term of terms) {
    const { coefficient, of } = term;
    if (of.op === "input") linear.push([coefficient, of.position]);
    else if (of.op === "multiply" && of.args[0].op === "input" && of.args[1].op === "input") {
      const group = quadratic.get(of.args[0].position) ?? [];
      group.push([coefficient, of.args[1].position]);
      quadratic.set(of.args[0].position, group);
    } else others.push(term);
  }
  const products = [...quadratic].map(([times, group]) => ({ times, constant: 0, terms: group }));
  return { layout: layoutOf([{ constant, terms: linear }, ...products]), others };
}

/** Turns expressions into steps on whole vectors. `vectors` are those of the inputs, by position. */
export class Evaluator {
  private readonly temporaries: Vector[] = [];

  constructor(
    private readonly vectors: readonly Vector[],
    private readonly capacity: number,
  ) {}

  valuation(expression: Expression): Valuation {
    const uses = inputs.get(expression) ?? [...inputsIn(expression)];
    inputs.set(expression, uses);
    return { uses, ...(expression.op === "sum" ? this.bindSum(expression, 0) : { finish: this.bind(expression, 0) }) };
  }

  /** The steps use the temporaries from `level` on. */
  private bind(expression: Expression, level: number): Bound {
    if (expression.op === "sum") {
      const { polynomial, finish } = this.bindSum(expression, level);
      return (out, n) => finish(polynomial.evaluate(out, n), n);
    }
    if (expression.op === "input") {
      const vector = this.vectors[expression.position];
      return () => vector;
    }
    const { op, args } = expression;
    if (op === "multiply" || op === "divide" || op === "min" || op === "max") {
      const [first, ...others] = args.map((arg, i) => this.bind(arg, level + Math.min(i, 1)));
      const spare = this.temporary(level);
      return (out, n) =>
        others.reduce((left, next) => combine(KERNELS[op], out, left, next(spare, n), n), first(out, n));
    }
    const steps = args.map((arg, i) => ({ step: this.bind(arg, level + i + 1), spare: this.temporary(level + i) }));
    const f = SCALAR[op];
    return (out, n) => {
      const [a, b, c, d, e] = steps.map(({ step, spare }) => step(spare, n));
      if (!b) for (let i = 0; i < n; i++) out[i] = f(a[i]);
      else if (!c) for (let i = 0; i < n; i++) out[i] = f(a[i], b[i]);
      else for (let i = 0; i < n; i++) out[i] = f(a[i], b[i], c[i], d[i], e[i]);
      return out;
    };
  }

  private temporary(level: number): Vector {
    this.temporaries[level] ??= newVector(this.capacity);
    return this.temporaries[level];
  }

  private bindSum(sum: Sum, level: number): { polynomial: Polynomial; finish: Bound } {
    const split = splits.get(sum) ?? splitSum(sum);
    splits.set(sum, split);
    const polynomial = new Polynomial(split.layout, this.vectors);
    const others = split.others.map(({ coefficient, of }) => ({ coefficient, step: this.bind(of, level + 1) }));
    if (others.length === 0) return { polynomial, finish: (out) => out };
    const spare = this.temporary(level);
    const finish: Bound = (out, n) => {
      for (const { coefficient, step } of others) addScaled(out, out, coefficient, step(spare, n), n);
      return out;
    };
    return { polynomial, finish };
  }
}

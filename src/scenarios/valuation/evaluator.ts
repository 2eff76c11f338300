import type { Expression, Term } from "../../model/risk/expression.js";
import { bindPolynomial } from "../../numerics/polynomial.js";
import { newVector, type Vector } from "../../numerics/scratch.js";
import { addScaled, combine } from "../../numerics/vectors.js";
import { SCALAR } from "./functions.js";

/** Evaluates n values. It returns `out`, filled, or the vector of an input. */
export type Bound = (out: Vector, n: number) => Vector;

const KERNELS = { multiply: "multiply", divide: "divide", min: "minimum", max: "maximum" } as const;

/** Turns expressions into steps on whole vectors. `vectorOf` must give the same vector for an input every time. */
export class Evaluator {
  private readonly temporaries: Vector[] = [];

  constructor(
    private readonly vectorOf: (position: number) => Vector,
    private readonly capacity: number,
  ) {}

  /** The steps use the temporaries from `level` on. */
  bind(expression: Expression, level = 0): Bound {
    if (expression.op === "sum") return this.bindSum(expression.constant, expression.terms, level);
    if (expression.op === "input") {
      const vector = this.vectorOf(expression.position);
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

  /** Linear and quadratic terms go to one kernel as c + Σ b x + Σ x (Σ a y); any other term is added after it. */
  private bindSum(constant: number, terms: readonly Term[], level: number): Bound {
    const linear: [number, Vector][] = [];
    const quadratic = new Map<number, [number, Vector][]>();
    const others: { coefficient: number; step: Bound }[] = [];
    for (const { coefficient, of } of terms) {
      const [x, y] = of.op === "multiply" ? of.args : [];
      if (of.op === "input") linear.push([coefficient, this.vectorOf(of.position)]);
      else if (x?.op === "input" && y?.op === "input") {
        const group = quadratic.get(x.position) ?? [];
        group.push([coefficient, this.vectorOf(y.position)]);
        quadratic.set(x.position, group);
      } else others.push({ coefficient, step: this.bind(of, level + 1) });
    }
    const polynomial = bindPolynomial([
      { constant, terms: linear },
      ...[...quadratic].map(([position, group]) => ({ times: this.vectorOf(position), constant: 0, terms: group })),
    ]);
    if (others.length === 0) return polynomial;
    const spare = this.temporary(level);
    return (out, n) => {
      polynomial(out, n);
      for (const { coefficient, step } of others) addScaled(out, out, coefficient, step(spare, n), n);
      return out;
    };
  }
}

import type { Highs, Model, VariableType } from "highs";
import type { Piecewise } from "../numerics/piecewise.js";

/** constant + Σ coefficient · variable */
export interface Sum {
  constant: number;
  terms: ReadonlyMap<number, number>;
}
type Operand = Sum | number;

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

export interface Solution {
  valueOf(sum: Sum): number;
  /** Whether the solver proved that there is no better one. */
  proven: boolean;
}

interface SolverAnswer {
  values: Float64Array;
  proven: boolean;
}

function valueAt({ constant, terms }: Sum, values: Float64Array): number {
  return [...terms].reduce((value, [variable, coefficient]) => value + coefficient * values[variable], constant);
}

/** Undefined if the solver gives up with an error. */
function statusOf(model: Model, options: Record<string, string>): number | undefined {
  model.options.set(options);
  try {
    return model.run().modelStatus;
  } catch (error) {
    if ((error as Error).name !== "HighsError") throw error;
    return undefined;
  }
}

const MOST_SWITCHES = 150;
const OPTIMAL = 7;
/** The search is bounded by a count rather than a time, so that an answer does not depend on the machine. */
const OPTIONS = {
  output_flag: false,
  mip_rel_gap: 1e-9,
  mip_abs_gap: 1e-7,
  mip_feasibility_tolerance: 1e-8,
};

/** A mixed-integer linear program in bounded variables, which can hold maxima and minima exactly. */
export class Program {
  private readonly variables: { low: number; high: number }[] = [];
  /** For each switch, a sum that is above zero where it should be on. */
  private readonly switches = new Map<number, Sum>();
  private last: Float64Array | undefined;
  private readonly rows: { sum: Sum; high: number }[] = [];

  constructor(private readonly highs: Highs) {}

  variable(low: number, high: number): Sum {
    return { constant: 0, terms: new Map([[this.variables.push({ low, high }) - 1, 1]]) };
  }

  /** 0 or 1. */
  switch(isOn: Sum): Sum {
    this.switches.set(this.variables.length, isOn);
    return this.variable(0, 1);
  }

  atLeast(a: Operand, b: Operand): void {
    this.rows.push({ sum: minus(a, b), high: Infinity });
  }

  range({ constant, terms }: Sum): [low: number, high: number] {
    const ends: [number, number] = [constant, constant];
    for (const [variable, coefficient] of terms) {
      const { low, high } = this.variables[variable];
      ends[0] += coefficient * (coefficient > 0 ? low : high);
      ends[1] += coefficient * (coefficient > 0 ? high : low);
    }
    return ends;
  }

  /** A variable that equals the sum, which it holds within the bounds. */
  named(sum: Sum, least = -Infinity, most = Infinity): Sum {
    const [low, high] = this.range(sum);
    const variable = this.variable(Math.max(low, least), Math.max(Math.min(high, most), low, least));
    this.rows.push({ sum: minus(sum, variable), high: 0 });
    return variable;
  }

  max(a: Operand, b: Operand): Sum {
    const [low, high] = this.range(minus(a, b));
    if (low >= 0 || high <= 0) return plus(low >= 0 ? a : b);
    const [[lowA, highA], [lowB, highB]] = [this.range(plus(a)), this.range(plus(b))];
    const result = this.variable(Math.max(lowA, lowB), Math.max(highA, highB));
    const isA = this.switch(minus(a, b));
    this.atLeast(result, a);
    this.atLeast(result, b);
    this.atLeast(plus(a, times(-low, minus(1, isA))), result);
    this.atLeast(plus(b, times(high, isA)), result);
    return result;
  }

  min(a: Operand, b: Operand): Sum {
    return times(-1, this.max(times(-1, a), times(-1, b)));
  }

  apply({ offset, ramps }: Piecewise, x: Sum): Sum {
    return plus(
      offset,
      ...ramps.map(({ slope, anchor, low, high }) => this.min(this.max(times(slope, minus(x, anchor)), low), high)),
    );
  }

  /** Too large for a search of its switches, which are then only set as the relaxed solution suggests. */
  get isLarge(): boolean {
    return this.switches.size > MOST_SWITCHES;
  }

  minimise(objective: Sum): Solution | undefined {
    const found = this.search(objective);
    this.last = found?.values ?? this.last;
    return found && { proven: found.proven, valueOf: (sum) => valueAt(sum, found.values) };
  }

  private search(objective: Sum): SolverAnswer | undefined {
    const relaxed = this.solve(objective, "relaxed");
    if (!relaxed) return undefined;
    const suggested = relaxed.values.map((value, i) => {
      const isOn = this.switches.get(i);
      return isOn ? Number(valueAt(isOn, relaxed.values) > 1e-7) : value;
    });
    const rounded = this.solve(objective, suggested);
    if (rounded && valueAt(objective, rounded.values) <= valueAt(objective, relaxed.values) + OPTIONS.mip_abs_gap)
      return rounded;
    if (this.isLarge) {
      const [fallback] = [rounded, this.last && this.solve(objective, this.last)]
        .flatMap((one) => one ?? [])
        .sort((a, b) => valueAt(objective, a.values) - valueAt(objective, b.values));
      if (fallback) return { ...fallback, proven: false };
    }
    const found = this.solve(objective, "searched");
    // With the switches fixed, what their tolerance let through is gone.
    return found && { values: (this.solve(objective, found.values) ?? found).values, proven: found.proven };
  }

  private solve(objective: Sum, switches: "relaxed" | "searched" | Float64Array): SolverAnswer | undefined {
    const fixed = typeof switches === "string" ? undefined : switches;
    const { variables, rows, highs } = this;
    const entries = rows.map(({ sum }) => [...sum.terms].filter(([, coefficient]) => Math.abs(coefficient) > 1e-9));
    const starts = [0];
    for (const { length } of entries) starts.push(starts[starts.length - 1] + length);
    const bounds = (end: "low" | "high"): number[] =>
      variables.map((variable, i) => (fixed && this.switches.has(i) ? Math.round(fixed[i]) : variable[end]));
    const size = { numCols: variables.length, numRows: rows.length };
    return highs.withModel((model) => {
      model.options.set({ ...OPTIONS, mip_max_nodes: this.isLarge ? 1 : 2000 });
      model.passModel({
        ...size,
        colCost: variables.map((_, i) => objective.terms.get(i) ?? 0),
        colLower: bounds("low"),
        colUpper: bounds("high"),
        rowLower: rows.map(({ sum }) => -sum.constant),
        rowUpper: rows.map(({ sum, high }) => high - sum.constant),
        matrix: {
          format: "csr",
          ...size,
          starts,
          indices: entries.flat().map(([variable]) => variable),
          values: entries.flat().map(([, coefficient]) => coefficient),
        },
        integrality: variables.map((_, i): VariableType => (switches === "searched" && this.switches.has(i) ? 1 : 0)),
      });
      // Presolve fails on some nearly degenerate programs that can be solved without it.
      const status = statusOf(model, {}) ?? statusOf(model, { presolve: "off" });
      if (status === undefined) return undefined;
      const proven = status === OPTIMAL;
      return proven || model.info.get("primal_solution_status") === 2
        ? { values: model.getSolution().colValue, proven }
        : undefined;
    });
  }
}

import type { Piecewise } from "../numerics/piecewise.js";
import { type Answer, SOLVER_GAP, type Solver } from "./solver.js";
import { minus, type Operand, plus, type Sum, times, valueAt } from "./sums.js";

/** With more switches than this, they are only set as the relaxed solution suggests, and not searched. */
const MOST_SWITCHES = 150;

/**
 * A mixed-integer linear program in bounded variables, which can hold maxima and minima exactly. What the bounds
 * decide never reaches the solver, so it sees no number that is much larger than their widths.
 */
export class Program {
  private readonly variables: { low: number; high: number }[] = [];
  /** For each switch, a sum that is above zero where it should be on. */
  private readonly switches = new Map<number, Sum>();
  /** The true value of each variable that follows from earlier ones, in the order of the variables. */
  private readonly definitions = new Map<number, (values: Float64Array) => number>();
  private readonly rows: { sum: Sum; high: number }[] = [];
  private last: Float64Array | undefined;

  constructor(private readonly solver: Solver) {}

  /** An amount between two bounds. The solver sees its distance from `origin`, which lies between them. */
  variable(low: number, high: number, origin: number = Math.min(Math.max(0, low), high)): Sum {
    if (low >= high) return plus(low);
    const position = this.variables.push({ low: low - origin, high: high - origin }) - 1;
    return { constant: origin, terms: new Map([[position, 1]]) };
  }

  /** 0 or 1. */
  switch(isOn: Sum): Sum {
    this.switches.set(this.variables.length, isOn);
    return this.variable(0, 1);
  }

  atLeast(a: Operand, b: Operand): void {
    const sum = minus(a, b);
    if (this.range(sum)[0] < 0) this.rows.push({ sum, high: Infinity });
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

  /** The sum, held to at least `least`. Later maxima and minima know of that bound, and so need fewer switches. */
  bounded(sum: Sum, least: number): Sum {
    const [low, high] = this.range(sum);
    if (low >= least || high <= least) {
      this.atLeast(sum, least);
      return sum;
    }
    const origin = Math.max(sum.constant, least);
    this.definitions.set(this.variables.length, (values) => valueAt(sum, values) - origin);
    const variable = this.variable(least, high, origin);
    this.rows.push({ sum: minus(sum, variable), high: 0 });
    return variable;
  }

  max(a: Operand, b: Operand): Sum {
    const [low, high] = this.range(minus(a, b));
    if (low >= 0 || high <= 0) return plus(low >= 0 ? a : b);
    this.definitions.set(this.variables.length, (values) => Math.max(valueAt(minus(a, b), values), 0));
    const gain = this.variable(0, high);
    const isA = this.switch(minus(a, b));
    this.atLeast(gain, minus(a, b));
    this.atLeast(plus(minus(a, b), times(-low, minus(1, isA))), gain);
    this.atLeast(times(high, isA), gain);
    return plus(b, gain);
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

  /** The best values for an objective, which every later one must then keep. Undefined if none were found. */
  minimise(objective: Sum): Answer | undefined {
    const varying = { constant: 0, terms: objective.terms };
    const found = this.search(varying);
    if (!found) return undefined;
    this.last = found.values;
    this.atLeast(valueAt(varying, found.values), varying);
    return found;
  }

  /** The switches as they truly are, given the variables that are free to choose. */
  private switchesAt(chosen: Float64Array): Float64Array {
    const values = chosen.slice();
    for (const [i, definition] of this.definitions) values[i] = definition(values);
    for (const [i, isOn] of this.switches) values[i] = Number(valueAt(isOn, values) > SOLVER_GAP);
    return values;
  }

  private search(objective: Sum): Answer | undefined {
    const relaxed = this.solve(objective, "relaxed");
    if (!relaxed || this.switches.size === 0) return relaxed;
    const value = ({ values }: Answer): number => valueAt(objective, values);
    const rounded = this.solve(objective, this.switchesAt(relaxed.values));
    if (rounded && value(rounded) <= value(relaxed) + SOLVER_GAP) return rounded;
    if (this.switches.size > MOST_SWITCHES) {
      const safe = this.last ?? this.switchesAt(new Float64Array(this.variables.length));
      const [best] = [rounded, this.solve(objective, safe)]
        .flatMap((one) => one ?? [])
        .sort((a, b) => value(a) - value(b));
      return best && { ...best, proven: false };
    }
    const found = this.solve(objective, "searched");
    // With the switches fixed, what their tolerance let through is gone.
    return found && { values: (this.solve(objective, found.values) ?? found).values, proven: found.proven };
  }

  private solve(objective: Sum, switches: "relaxed" | "searched" | Float64Array): Answer | undefined {
    const variables = this.variables.map((bounds, i) => {
      if (!this.switches.has(i) || switches === "relaxed") return { ...bounds, isWhole: false };
      if (switches === "searched") return { ...bounds, isWhole: true };
      return { low: Math.round(switches[i]), high: Math.round(switches[i]), isWhole: false };
    });
    return this.solver.solve({ variables, rows: this.rows, objective });
  }
}

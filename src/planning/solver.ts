import type { Highs, VariableType } from "highs";
import type { Sum } from "./sums.js";

/** Minimise `objective`, with each variable within its bounds and each row's sum between 0 and its `high`. */
export interface Task {
  variables: readonly { low: number; high: number; isWhole: boolean }[];
  rows: readonly { sum: Sum; high: number }[];
  objective: Sum;
}

export interface Answer {
  values: Float64Array;
  /** Whether the solver proved that there is no better one. */
  proven: boolean;
}

/** The gap within which two values of an objective are the same to the solver. */
export const SOLVER_GAP = 1e-7;
/** HiGHS ignores smaller coefficients. */
const LEAST_COEFFICIENT = 1e-9;
/** HiGHS's codes for the status of a model and of a solution. */
const OPTIMAL = 7;
const FEASIBLE = 2;
/** The search is bounded by a count rather than a time, so that an answer does not depend on the machine. */
const MOST_NODES = 2000;
const OPTIONS = { output_flag: false, mip_rel_gap: 1e-9, mip_abs_gap: SOLVER_GAP, mip_feasibility_tolerance: 1e-8 };

/** HiGHS, such that no failure of it stops a plan. */
export class Solver {
  /** Whether it has given up on some program with an error. */
  hasFailed = false;

  constructor(private readonly highs: Highs) {}

  /** Undefined if the program has no solution, or the solver fails. */
  solve(task: Task): Answer | undefined {
    // Presolve fails on some nearly degenerate programs that can be solved without it.
    for (const presolve of ["choose", "off"]) {
      try {
        return this.run(task, presolve);
      } catch {
        this.hasFailed ||= presolve === "off";
      }
    }
    return undefined;
  }

  private run({ variables, rows, objective }: Task, presolve: string): Answer | undefined {
    const entries = rows.map(({ sum }) => [...sum.terms].filter(([, value]) => Math.abs(value) > LEAST_COEFFICIENT));
    const starts = [0];
    for (const { length } of entries) starts.push(starts[starts.length - 1] + length);
    const size = { numCols: variables.length, numRows: rows.length };
    return this.highs.withModel((model) => {
      model.options.set({ ...OPTIONS, presolve, mip_max_nodes: MOST_NODES });
      model.passModel({
        ...size,
        colCost: variables.map((_, i) => objective.terms.get(i) ?? 0),
        colLower: variables.map(({ low }) => low),
        colUpper: variables.map(({ high }) => high),
        rowLower: rows.map(({ sum }) => -sum.constant),
        rowUpper: rows.map(({ sum, high }) => high - sum.constant),
        matrix: {
          format: "csr",
          ...size,
          starts,
          indices: entries.flat().map(([variable]) => variable),
          values: entries.flat().map(([, coefficient]) => coefficient),
        },
        integrality: variables.map(({ isWhole }): VariableType => (isWhole ? 1 : 0)),
      });
      const proven = model.run().modelStatus === OPTIMAL;
      return proven || model.info.get("primal_solution_status") === FEASIBLE
        ? { values: model.getSolution().colValue, proven }
        : undefined;
    });
  }
}

import { listed, shown, suggestion } from "../faults.js";
import type { Factor, Simulate } from "../model.js";
import type { WrittenModel } from "../schema.js";
import type { Checker, Path } from "../validate.js";
import { checkDegrees, wholeMatrix } from "./check-copula.js";
import type { WrittenMatrix } from "./schema.js";

const COPULA: Path = ["scenarios", "simulate", "copula"];
/** Where the correlation matrix stands in a model, for the faults that are found in it. */
export const CORRELATION: Path = [...COPULA, "correlation"];

/** The factors that the copula joins, and their matrix as written. */
function checkMatrix(
  { labels, rows }: WrittenMatrix,
  factors: readonly Factor[],
  checker: Checker,
): Pick<Simulate, "joined" | "correlation"> | undefined {
  const drawn = factors.filter(({ marginal }) => marginal);
  const names =
    labels?.map((label) => label.normalize()) ??
    [factors, drawn].find(({ length }) => length === rows.length)?.map(({ name }) => name);
  if (!names)
    checker.fault(
      CORRELATION,
      `the matrix has ${rows.length} rows, but there are ${factors.length} factors. Give it one row for each, in their order.`,
    );
  const matrix = names && wholeMatrix(rows, names, CORRELATION, checker);
  if (!names || !matrix) return undefined;
  const twin = names.find((name, i) => names.indexOf(name) !== i);
  const missing = drawn.find(({ name }) => !names.includes(name));
  const unused = names.filter((name) => !factors.some((factor) => factor.name === name));
  if (twin) checker.fault(CORRELATION, `the matrix has the label ${shown(twin)} twice. Keep one.`);
  if (missing)
    checker.fault(
      CORRELATION,
      `the matrix has no row for ${missing.name}.${suggestion(missing.name, unused, " Add one.")}`,
    );
  if (unused.length > 0)
    checker.diagnostics.warn(
      "unused-correlations",
      `The correlation matrix has rows for ${listed(unused)}, which are not factors of the model.`,
    );
  // Factors from the file come first: the simulated ones are drawn given them.
  const joined = [...factors.filter(({ marginal, name }) => !marginal && names.includes(name)), ...drawn].filter(
    ({ name }) => names.includes(name),
  );
  const order = joined.map(({ name }) => names.indexOf(name));
  return {
    joined: joined.map((factor) => factors.indexOf(factor)),
    correlation: order.map((i) => order.map((j) => matrix[i][j])),
  };
}

/**
 * The simulation's settings with their defaults, or undefined if the model simulates nothing. The matrix is checked
 * cell by cell here; whether it is semidefinite is left to `copulaOf`.
 */
export function checkSimulation(
  scenarios: WrittenModel["scenarios"],
  factors: readonly Factor[],
  checker: Checker,
): Simulate | undefined {
  if (!scenarios?.simulate) return undefined;
  const {
    count,
    seed = 1,
    sampler = "random",
    copula: { type = "gaussian", df, correlation, rank, repair } = {},
  } = scenarios.simulate;
  const path = ["scenarios", "simulate"];
  const drawn = factors.flatMap(({ marginal }, i) => (marginal ? [i] : []));
  checkDegrees({ type, df }, COPULA, checker);
  if (factors.some(({ name }) => checker.isFaulted(["scenarios", "factors", name])))
    return { count, seed, sampler, df, rank, repair, joined: drawn };
  if (drawn.length === 0)
    checker.fault(
      [...path, "factors"],
      "there is nothing to simulate. Give some of scenarios.factors a distribution, or remove simulate.",
    );
  if (type === "t" && rank === "spearman")
    checker.diagnostics.warn(
      "spearman-under-t",
      "Spearman's correlations are converted as for a Gaussian copula, which under a t copula gives slightly weaker ones. Kendall's convert exactly.",
    );
  if (!correlation && drawn.length > 1 && !checker.isFaulted(CORRELATION))
    checker.diagnostics.warn("uncorrelated", "The copula has no correlation matrix, so the factors are uncorrelated.");
  return {
    count,
    seed,
    sampler,
    df,
    rank,
    repair,
    joined: drawn,
    ...(correlation && checkMatrix(correlation, factors, checker)),
  };
}

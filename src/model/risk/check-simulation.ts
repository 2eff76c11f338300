import { listed, shown, suggestion } from "../faults.js";
import type { Factor, Simulate } from "../model.js";
import type { WrittenModel } from "../schema.js";
import type { Checker, Path } from "../validate.js";
import type { WrittenMatrix } from "./schema.js";

const COPULA: Path = ["scenarios", "simulate", "copula"];
/** Where the correlation matrix stands in a model, for the faults that are found in it. */
export const CORRELATION: Path = [...COPULA, "correlation"];

/** The rows at full length, with null where a triangle leaves a cell out; undefined for any other shape. */
function squared(rows: WrittenMatrix["rows"]): (number | null)[][] | undefined {
  const n = rows.length;
  const blanks = (count: number): null[] => new Array(count).fill(null);
  if (rows.every((row, i) => row.length === n || row.length === i + 1))
    return rows.map((row) => [...row, ...blanks(n - row.length)]);
  return rows.every((row, i) => row.length === n - i) ? rows.map((row, i) => [...blanks(i), ...row]) : undefined;
}

function symmetric(cells: (number | null)[][], names: readonly string[], checker: Checker): number[][] {
  return cells.map((row, i) =>
    row.map((own, j) => {
      const mirror = cells[j][i];
      const value = own ?? mirror ?? (i === j ? 1 : null);
      const fault = (message: string): void =>
        checker.fault(
          [...CORRELATION, Math.max(i, j)],
          `the correlation of ${names[Math.max(i, j)]} and ${names[Math.min(i, j)]} ${message}`,
        );
      if (value === null) fault("is blank; a blank is never taken as zero. Fill it in.");
      else if (i === j && Math.abs(value - 1) > 1e-9)
        fault(
          `is ${value}; the diagonal holds 1. If this is a covariance matrix, scale it; if these are percentages, write them with %.`,
        );
      else if (Math.abs(value) > 1 + 1e-12) fault(`is ${value}; a correlation lies between -1 and 1.`);
      else if (mirror !== null && Math.abs(value - mirror) > 1e-9)
        fault(
          `is ${mirror} on one side of the diagonal and ${value} on the other. Make them agree, or leave one side blank.`,
        );
      return i === j ? 1 : ((i > j ? value : mirror) ?? value ?? 0);
    }),
  );
}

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
  const cells = squared(rows);
  if (!names)
    checker.fault(
      CORRELATION,
      `the matrix has ${rows.length} rows, but there are ${factors.length} factors. Give it one row for each, in their order.`,
    );
  else if (!cells)
    checker.fault(
      CORRELATION,
      `the rows of the matrix have ${listed(rows.map(({ length }) => String(length)))} cells. Write it in full, or as a triangle with its diagonal.`,
    );
  if (!names || !cells) return undefined;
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
  const matrix = symmetric(cells, names, checker);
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
  if (type === "t" && df === undefined)
    checker.fault([...COPULA, "df"], "a t copula needs df, its degrees of freedom.");
  if (type !== "t" && df !== undefined && !checker.isFaulted([...COPULA, "type"]))
    checker.fault([...COPULA, "df"], "only a t copula has df. Write type: t, or remove it.");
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

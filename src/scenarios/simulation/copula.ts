import type { Simulate } from "../../model/model.js";
import type { Checker, Path } from "../../model/validate.js";
import {
  cholesky,
  nearestCorrelation,
  nudgedCholesky,
  ROUNDING,
  type Square,
  smallestEigenvalue,
} from "../../numerics/correlation.js";
import { sin } from "../../numerics/elementary.js";
import type { Copula } from "../simulator.js";

const FROM_RANK = {
  spearman: (rho: number) => 2 * sin((Math.PI * rho) / 6),
  kendall: (tau: number) => sin((Math.PI * tau) / 2),
};

function repaired(matrix: Square, names: readonly string[], eigenvalue: string, checker: Checker): Square {
  const nearest = nearestCorrelation(matrix);
  let [i, j] = [0, 0];
  const change = (row: number, column: number): number => Math.abs(nearest[row][column] - matrix[row][column]);
  for (let row = 0; row < matrix.length; row++)
    for (let column = 0; column < row; column++) if (change(row, column) > change(i, j)) [i, j] = [row, column];
  const digits = (x: number): number => Number(x.toPrecision(4));
  checker.diagnostics.warn(
    "correlation-repaired",
    `The correlation matrix had the eigenvalue ${eigenvalue}, and was replaced by the nearest valid one. The largest change is ${digits(change(i, j))}, for ${names[j]} and ${names[i]}: from ${digits(matrix[i][j])} to ${digits(nearest[i][j])}.`,
  );
  return nearest;
}

/** The copula's own matrix and its factor: after converting rank correlations, which can break a valid matrix. */
export function copulaOf(
  names: readonly string[],
  { correlation, rank, repair }: Pick<Simulate, "correlation" | "rank" | "repair">,
  path: Path,
  checker: Checker,
): Copula | undefined {
  let matrix: Square = names.map((_, i) =>
    names.map((_, j) =>
      i === j ? 1 : rank && correlation ? FROM_RANK[rank](correlation[i][j]) : (correlation?.[i][j] ?? 0),
    ),
  );
  let loadings = cholesky(matrix);
  const smallest = loadings ? 0 : smallestEigenvalue(matrix);
  if (smallest < -ROUNDING) {
    const eigenvalue = `${Number(smallest.toPrecision(4))}${rank ? ` once converted from ${rank} rank correlations` : ""}`;
    if (!repair) {
      checker.fault(
        path,
        `the matrix is not a correlation matrix: its smallest eigenvalue is ${eigenvalue}, and none may be negative. Mend it, or add repair: nearest to the copula.`,
      );
      return undefined;
    }
    matrix = repaired(matrix, names, eigenvalue, checker);
  }
  loadings ??= nudgedCholesky(matrix);
  if (!loadings) throw new Error("The correlation matrix could not be factored.");
  return { matrix, loadings };
}

import { EigenvalueDecomposition, Matrix } from "ml-matrix";

export type Square = readonly (readonly number[])[];

/** What rounding, in a matrix typed to a dozen digits or computed, may leave of an eigenvalue that is really zero. */
export const ROUNDING = 1e-8;

/**
 * The rows of the lower-triangular L with L Lᵀ = C; a variable that earlier ones fix gets a zero on the diagonal.
 * Undefined if C is not positive semidefinite. ml-matrix's own Cholesky fails on a singular matrix without saying so.
 */
export function cholesky(c: Square): Float64Array[] | undefined {
  const rows: Float64Array[] = [];
  for (let i = 0; i < c.length; i++) {
    const row = new Float64Array(i + 1);
    rows.push(row);
    for (let j = 0; j <= i; j++) {
      const other = rows[j];
      let rest = c[i][j];
      for (let k = 0; k < j; k++) rest -= row[k] * other[k];
      if (j === i && rest > 1e-11) row[j] = Math.sqrt(rest);
      else if (j < i && other[j] > 0) row[j] = rest / other[j];
      else if (Math.abs(rest) > ROUNDING) return undefined;
    }
  }
  return rows;
}

function eigen(matrix: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}

/** The lowest eigenvalue of a symmetric matrix. It is negative if the matrix is not positive semidefinite. */
export function smallestEigenvalue(c: Square): number {
  return Math.min(...eigen(new Matrix(c as number[][])).realEigenvalues);
}

/** The factor of a matrix that is semidefinite but for rounding, which a trace more on the diagonal absorbs. */
export function nudgedCholesky(c: Square): Float64Array[] | undefined {
  return cholesky(c) ?? cholesky(c.map((row, i) => row.map((x, j) => (i === j ? 1 : x / (1 + 4 * ROUNDING)))));
}

/** The nearest correlation matrix in the Frobenius norm, by the alternating projections of Higham (2002). */
export function nearestCorrelation(c: Square): number[][] {
  let unit = new Matrix(c as number[][]);
  let correction = Matrix.zeros(c.length, c.length);
  let semidefinite = unit;
  for (let round = 0, gap = 1; round < 2000 && gap > 1e-11; round++) {
    const shifted = Matrix.sub(unit, correction);
    const { realEigenvalues, eigenvectorMatrix: vectors } = eigen(shifted);
    semidefinite = vectors
      .clone()
      .mulRowVector(realEigenvalues.map((value) => Math.max(value, 0)))
      .mmul(vectors.transpose());
    correction = Matrix.sub(semidefinite, shifted);
    unit = semidefinite.clone();
    for (let i = 0; i < c.length; i++) unit.set(i, i, 1);
    gap = Math.max(...semidefinite.diag().map((x) => Math.abs(x - 1)));
  }
  // Scaling to a unit diagonal, unlike overwriting it, keeps the matrix semidefinite.
  const scale = semidefinite.diag().map(Math.sqrt);
  return c.map((row, i) =>
    row.map((_, j) => (i === j ? 1 : (semidefinite.get(i, j) + semidefinite.get(j, i)) / (2 * scale[i] * scale[j]))),
  );
}

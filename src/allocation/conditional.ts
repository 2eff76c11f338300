import { nudgedCholesky } from "../numerics/correlation.js";
import type { Copula } from "../scenarios/simulator.js";

/** The copula with the given variables first, so that the later rows of its factor describe the others given them. */
export function givenFirst({ matrix }: Copula, given: readonly number[]): Copula & { order: number[] } {
  const order = [...given, ...matrix.map((_, i) => i).filter((i) => !given.includes(i))];
  const reordered = order.map((i) => order.map((j) => matrix[i][j]));
  const loadings = nudgedCholesky(reordered);
  if (!loadings) throw new Error("The correlation matrix could not be factored.");
  return { matrix: reordered, loadings, order };
}

/** The degrees of freedom that the first variables add to a t copula: one for each that the earlier ones do not fix. */
export function freeAmong({ loadings }: Copula, count: number): number {
  return loadings.slice(0, count).filter((row, i) => row[i] > 0).length;
}

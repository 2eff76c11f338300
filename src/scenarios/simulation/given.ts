import { type Diagnostics, listed } from "../../model/faults.js";
import { square } from "../../numerics/elementary.js";
import { normalQuantile } from "../../numerics/normal.js";
import { firstWhere } from "../../numerics/roots.js";
import { sharedArray } from "../../numerics/shared-memory.js";
import { covariance } from "../../numerics/statistics.js";
import type { Scenarios } from "../scenarios.js";
import type { Copula, FileRows } from "../simulator.js";
import { tFromScore } from "./marginals.js";

/** Normal scores at (rank − ½) / N. Ties share their middle rank, so the order of the rows does not matter. */
export function rankScores(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const n = values.length;
  return values.map((x) => {
    const below = firstWhere(0, n, (i) => sorted[i] >= x);
    const upTo = sorted[below + 1] > x ? below + 1 : firstWhere(below, n, (i) => sorted[i] > x);
    return normalQuantile((below + upTo) / (2 * n));
  });
}

/** Solves L e = x for the first variables of the copula: the independent shocks that would have given them. */
export function shocksBehind({ loadings }: Copula, latents: readonly Float64Array[]): Float64Array[] {
  const shocks: Float64Array[] = [];
  latents.forEach((latent, i) => {
    const row = loadings[i];
    const shock = latent.slice();
    for (let k = 0; k < i; k++) for (let r = 0; r < shock.length; r++) shock[r] -= row[k] * shocks[k][r];
    shocks.push(shock.map((x) => (row[i] > 0 ? x / row[i] : 0)));
  });
  return shocks;
}

/** What the draws need of a file, from the `rankScores` of its factors in the copula. */
export function fileRowsOf(
  { count, ids }: Scenarios,
  scores: readonly Float64Array[],
  copula: Copula,
  df: number | undefined,
): FileRows {
  const shocks = shocksBehind(copula, df ? scores.map((column) => column.map(tFromScore(df))) : scores).map((shock) => {
    const shared = sharedArray(count);
    shared.set(shock);
    return shared;
  });
  return { count, ids: ids?.shared(), shocks };
}

/** A simulated factor keeps its marginal only if the file's factors depend on each other as the matrix says. */
export function warnOfMismatch(
  copula: Copula,
  scores: readonly Float64Array[],
  names: readonly string[],
  diagnostics: Diagnostics,
): void {
  const shocks = shocksBehind(
    copula,
    scores.map((column) => column.filter((_, row) => row % Math.ceil(column.length / 20_000) === 0)),
  );
  const distorted = copula.loadings.flatMap((row, i) => {
    if (i < shocks.length) return [];
    const explained = shocks[0].map((_, r) => shocks.reduce((sum, shock, k) => sum + row[k] * shock[r], 0));
    const expected = shocks.reduce((sum, _, k) => sum + square(row[k]), 0);
    return Math.abs(covariance(explained, explained) - expected) > 0.04 + (4 * expected) / Math.sqrt(explained.length)
      ? [names[i]]
      : [];
  });
  if (distorted.length > 0)
    diagnostics.warn(
      "file-differs-from-matrix",
      `The file's factors are tied, or correlated otherwise than the matrix says. That distorts the distribution of ${listed(distorted)}: put the file's own correlations in the matrix.`,
    );
}

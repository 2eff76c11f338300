import type { Join } from "../../model/model.js";
import { asin } from "../../numerics/elementary.js";
import { normalQuantile } from "../../numerics/normal.js";
import { newVector, withScratch } from "../../numerics/scratch.js";
import { mean } from "../../numerics/statistics.js";
import type { Copula } from "../simulator.js";
import { gammaFromScore } from "./marginals.js";
import { CHUNK, uniformsByPosition } from "./uniforms.js";

/** The points over which the rank correlation of a t copula is integrated. */
const POINTS = 4096;

/** For each variable of a copula, its values in `count` draws. Only their ranks mean anything. */
export function copulaSample(
  { loadings }: Copula,
  { seed, df }: Pick<Join, "seed" | "df">,
  count: number,
): Float64Array[] {
  const sample = loadings.map(() => new Float64Array(count));
  const uniforms = uniformsByPosition("random", `${seed}:join`, loadings.length + 1);
  withScratch(() => {
    const [mixing, ...shocks] = [0, ...loadings].map(() => newVector(CHUNK));
    const halfChiSquare = df === undefined ? undefined : gammaFromScore(df / 2);
    for (let start = 0; start < count; start += CHUNK) {
      uniforms([mixing, ...shocks], start, CHUNK);
      for (const column of [mixing, ...shocks])
        for (let row = 0; row < CHUNK; row++) column[row] = normalQuantile(column[row] || 2 ** -54);
      for (let row = 0; row < Math.min(CHUNK, count - start); row++) {
        const spread = halfChiSquare ? Math.sqrt(halfChiSquare(mixing[row])) : 1;
        for (let i = 0; i < loadings.length; i++) {
          let latent = 0;
          for (let k = 0; k <= i; k++) latent += loadings[i][k] * shocks[k][row];
          sample[i][start + row] = latent / spread;
        }
      }
    }
  });
  return sample;
}

/**
 * Spearman's correlations under a copula: (6/π) E[asin(ρ W / √((W + W′)(W + W″)))], where the Ws are independent copies
 * of the variance that mixes the normals (McNeil, Frey and Embrechts, 2015). Under a Gaussian copula W is 1.
 */
export function spearmanOf({ matrix }: Copula, df: number | undefined): number[][] {
  let shares = [1 / 2];
  if (df !== undefined) {
    const halfChiSquare = gammaFromScore(df / 2);
    const axes = [0, 1, 2].map(() => new Float64Array(POINTS));
    uniformsByPosition("sobol", "spearman", axes.length)(axes, 0, POINTS);
    const [own, first, second] = axes.map((axis) => axis.map((u) => 1 / halfChiSquare(normalQuantile(u))));
    shares = Array.from(own, (w, i) => w / Math.sqrt((w + first[i]) * (w + second[i])));
  }
  const spearman = (rho: number): number => (6 / Math.PI) * mean(shares.map((share) => asin(rho * share)));
  return matrix.map((row) => row.map((rho) => (Math.abs(rho) === 1 ? rho : spearman(rho))));
}

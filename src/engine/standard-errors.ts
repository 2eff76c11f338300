import { square } from "../numerics/elementary.js";
import { type Tail, tolerance } from "../numerics/ranking.js";
import { newVector, type Vector, withScratch } from "../numerics/scratch.js";
import { addMoments, affine, combine, sum } from "../numerics/vectors.js";
import type { Aggregation } from "./aggregation.js";
import type { Frames } from "./frames.js";
import type { Group } from "./group.js";
import type { ScrShare } from "./shares.js";

export type ByScenario = (pass: Aggregation, visit: (node: number, share: Vector) => void) => void;

/** By node, with d a scenario's share less its mean and S the group's loss less its own: Σ w d, Σ w d S and Σ w d². */
export interface Scatter {
  /** With the band's weights. */
  inBand: number[][];
  /** With the squares of the kernel's weights, whose sum follows. */
  inKernel: number[][];
  squaredWeights: number;
}

/** The scenarios in the band, if they are enough for standard errors. */
export function bandSize({ weights }: Tail): number | undefined {
  let size = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] > 0) size++;
  return size < 3 ? undefined : size;
}

/** How the shares scatter from scenario to scenario. `band` lies on the rows of the frames. */
export function scatterIn(
  group: Group,
  frames: Frames,
  band: Tail,
  shares: readonly ScrShare[],
  byScenario: ByScenario,
): Scatter {
  const root = group.nodes[group.root];
  return withScratch(() => {
    const inBand = shares.map(() => newVector(3).fill(0));
    const inKernel = shares.map(() => newVector(3).fill(0));
    let squaredWeights = 0;
    frames(({ pass, weights, offset }) => {
      const { pool, length: n } = pass;
      const even = pool.take();
      even.set(band.weights.subarray(offset, offset + n));
      const squared = combine("multiply", pool.take(), weights, weights, n);
      const excess = affine(pool.take(), -1, pass.nav[group.root], root.base.nav - shares[group.root].attributed, n);
      squaredWeights += sum(squared, n);
      byScenario(pass, (node, share) => {
        addMoments(inBand[node], even, excess, share, shares[node].attributed, n);
        addMoments(inKernel[node], squared, excess, share, shares[node].attributed, n);
      });
    });
    const plain = (sums: Vector): number[] => [sums[0], sums[1], sums[2]];
    return { inBand: inBand.map(plain), inKernel: inKernel.map(plain), squaredWeights };
  });
}

/**
 * A share is Σ w z over the tail. Near the quantile z = a + b S + ε, where S is the group's loss, so its variance is
 * b² Var(SCR) + Σ w² ε². The line is fitted over the band of `size` scenarios, which is wider than the kernel, since a
 * slope fitted to few scenarios would inflate the error.
 */
export function standardErrors(
  group: Group,
  { inBand, inKernel, squaredWeights }: Scatter,
  size: number,
  scrVariance: number,
): number[] {
  const root = group.nodes[group.root];
  const [meanS, , meanSS] = inBand[group.root];
  const [s, , ss] = inKernel[group.root];
  const spread = meanSS - square(meanS);
  return group.nodes.map((_, node) => {
    const [meanZ, meanZS] = inBand[node];
    const [z, zs, zz] = inKernel[node];
    const b = spread > square(tolerance(root.base.nav, root.scale)) ? (meanZS - meanZ * meanS) / spread : 0;
    const a = meanZ - b * meanS;
    const residual = zz - 2 * a * z - 2 * b * zs + a * a * squaredWeights + 2 * a * b * s + b * b * ss;
    return Math.sqrt((Math.max(residual, 0) * size) / (size - 2) + b * b * scrVariance);
  });
}

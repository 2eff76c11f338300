import { pieceAt } from "../numerics/piecewise.js";
import { tolerance } from "../numerics/ranking.js";
import { kernels, type Vector } from "../numerics/scratch.js";
import { addProduct, addScaled, affine, combine, dot } from "../numerics/vectors.js";
import type { Aggregation } from "./aggregation.js";
import type { Frame } from "./frames.js";
import { below, type GroupNode } from "./group.js";
import { holdingLoss, passedLoss } from "./losses.js";
import type { ScrShare } from "./shares.js";

/** A `ScrShare` in each scenario. The vectors are reused once the visit returns. */
export interface ScenarioShares {
  holdings: Vector[];
  attributed: Vector;
  own: Vector;
  translation: Vector;
  factor: Vector;
}

/** The slope of the rule between the base NAV and each scenario's. Within one piece it is read off, not divided out. */
function chords(out: Vector, { passed, base, scale }: GroupNode, nav: Vector, loss: Vector, n: number): Vector {
  const under = pieceAt(passed, base.nav, "below");
  const over = pieceAt(passed, base.nav, "above");
  const low = passed.knots[under - 1] ?? -Infinity;
  const high = passed.knots[over] ?? Infinity;
  const still = tolerance(base.nav, scale);
  const { slopes } = passed;
  kernels.chords(
    out.byteOffset,
    nav.byteOffset,
    loss.byteOffset,
    n,
    base.nav,
    still,
    low,
    high,
    slopes[under],
    slopes[over],
  );
  return out;
}

/** What the way down finds at a node. The vectors are reused once the visit returns. */
export interface OwnShares extends Pick<ScenarioShares, "own" | "factor"> {
  /** Undefined where no holding of the node is converted. */
  translation: Vector | undefined;
  /** The node's `passedLoss`. */
  loss: Vector;
  /** By node: the factors of its owners at and below the top. */
  factors: readonly (Vector | undefined)[];
}

/** Attributes the loss of `top` in each scenario to the balance sheets at and below it, and to translation. */
export function ownSharesByScenario(
  pass: Aggregation,
  top: number,
  visit: (node: number, shares: OwnShares) => void,
): void {
  const { group, pool, zero, length: n } = pass;
  const [own, translated, local, moved, slope] = [0, 1, 2, 3, 4].map(() => pool.take());
  const factors: (Vector | undefined)[] = [];
  for (const i of below(group, top).reverse()) {
    const node = group.nodes[i];
    const factor = pool.take();
    const loss = passedLoss(pass, node, pass.nav[i]);
    chords(slope, node, pass.nav[i], loss, n);
    let sum = i === top ? affine(factor, 0, zero, 1, n) : zero;
    let translation: Vector | undefined;
    for (const link of node.links) {
      const above = factors[link.owner];
      if (!above) continue;
      const rate = pass.rate(link.exchange);
      sum = addProduct(factor, sum, link.weight, combine("multiply", local, above, slope, n), rate, n);
      if (!rate) continue;
      holdingLoss(pass, node, link, loss, local, moved);
      translation = addProduct(translated, translation ?? zero, 1, above, moved, n);
    }
    combine("multiply", own, factor, affine(own, -1, pass.own[i] ?? zero, node.base.own, n), n);
    visit(i, { own, factor, translation, loss, factors });
    pool.give(loss);
    if (node.children.length > 0) factors[i] = factor;
    else pool.give(factor);
  }
}

/** Attributes the loss of `top` in each scenario, down to every node and holding below it. */
export function pathwiseByScenario(
  pass: Aggregation,
  top: number,
  visit: (node: number, shares: ScenarioShares) => void,
): void {
  const { group, pool, length: n } = pass;
  const [attributed, local, moved] = [0, 1, 2].map(() => pool.take());
  ownSharesByScenario(pass, top, (i, { own, factor, translation = pass.zero, loss, factors }) => {
    const node = group.nodes[i];
    if (i === top) affine(attributed, -1, pass.nav[i], node.base.nav, n);
    else attributed.fill(0);
    const holdings = node.links.map((link) => {
      const above = factors[link.owner];
      const holding = pool.take();
      if (!above) return holding.fill(0);
      holdingLoss(pass, node, link, loss, local, moved);
      combine("multiply", holding, above, addScaled(local, local, 1, moved, n), n);
      addScaled(attributed, attributed, 1, holding, n);
      return holding;
    });
    visit(i, { holdings, attributed, own, translation, factor });
    for (const holding of holdings) pool.give(holding);
  });
}

/** Attributes the root's loss in each scenario of a frame, and adds the weighted results to `shares`. */
export function addPathwiseShares(shares: ScrShare[], { pass, weights }: Frame): void {
  pathwiseByScenario(pass, pass.group.root, (i, each) => {
    for (const key of ["attributed", "own", "translation", "factor"] as const)
      shares[i][key] += dot(weights, each[key], pass.length);
    each.holdings.forEach((holding, k) => {
      shares[i].holdings[k] += dot(weights, holding, pass.length);
    });
  });
}

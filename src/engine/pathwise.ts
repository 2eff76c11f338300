import { pieceAt } from "../numerics/piecewise.js";
import { tolerance } from "../numerics/ranking.js";
import type { Vector } from "../numerics/scratch.js";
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
  for (let i = 0; i < n; i++) {
    const fall = base.nav - nav[i];
    if (Math.abs(fall) <= still || (fall > 0 && nav[i] >= low)) out[i] = passed.slopes[under];
    else out[i] = fall < 0 && nav[i] <= high ? passed.slopes[over] : loss[i] / fall;
  }
  return out;
}

/** Attributes the loss of `top` in each scenario, down to every node below it. */
export function pathwiseByScenario(
  pass: Aggregation,
  top: number,
  visit: (node: number, shares: ScenarioShares) => void,
): void {
  const { group, pool, length: n } = pass;
  const [attributed, own, translation, local, moved, slope] = [0, 1, 2, 3, 4, 5].map(() => pool.take());
  const factors: (Vector | undefined)[] = [];
  for (const i of below(group, top).reverse()) {
    const node = group.nodes[i];
    const factor = pool.take().fill(i === top ? 1 : 0);
    const loss = passedLoss(pass, node, pass.nav[i]);
    chords(slope, node, pass.nav[i], loss, n);
    translation.fill(0);
    if (i === top) affine(attributed, -1, pass.nav[i], node.base.nav, n);
    else attributed.fill(0);
    const holdings = node.links.map((link) => {
      const above = factors[link.owner];
      const holding = pool.take();
      if (!above) return holding.fill(0);
      holdingLoss(pass, node, link, loss, local, moved);
      addProduct(translation, translation, 1, above, moved, n);
      combine("multiply", holding, above, addScaled(local, local, 1, moved, n), n);
      addScaled(attributed, attributed, 1, holding, n);
      addProduct(factor, factor, link.weight, combine("multiply", local, above, slope, n), pass.rate(link.exchange), n);
      return holding;
    });
    combine("multiply", own, factor, affine(own, -1, pass.own[i] ?? pass.zero, node.base.own, n), n);
    visit(i, { holdings, attributed, own, translation, factor });
    for (const vector of [loss, ...holdings]) pool.give(vector);
    if (node.children.length > 0) factors[i] = factor;
    else pool.give(factor);
  }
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

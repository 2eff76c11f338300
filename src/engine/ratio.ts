import { slopeAt } from "../numerics/piecewise.js";
import { tolerance } from "../numerics/ranking.js";
import type { Vector } from "../numerics/scratch.js";
import { addScaled, affine } from "../numerics/vectors.js";
import type { Aggregation } from "./aggregation.js";
import type { Group, GroupNode } from "./group.js";
import { holdingLoss, type MeanLoss, passedLoss } from "./losses.js";
import { noShares, type ScrShare } from "./shares.js";

function isStill({ base, scale }: GroupNode, loss: number, slope = 1): boolean {
  return Math.abs(loss) <= slope * tolerance(base.nav, scale);
}

/** ΔE* / ΔNAV of a holding. Where neither moves, it is the slope just below the base NAV. */
function holdingRatio(node: GroupNode, loss: MeanLoss, k: number): number {
  if (!isStill(node, loss.nav)) return loss.links[k].local / loss.nav;
  return slopeAt(node.passed, node.base.nav, "below") * node.links[k].weight * loss.links[k].rate;
}

/** Nodes whose NAV does not move on average while what they pass up does: their ratio divides by zero. */
export function withoutRatio(group: Group, losses: readonly MeanLoss[]): string[] {
  return group.nodes
    .filter(
      (node, i) =>
        isStill(node, losses[i].nav) &&
        losses[i].links.some(({ local, rate }) => !isStill(node, local, 2 * rate * Math.max(1, ...node.passed.slopes))),
    )
    .map(({ id }) => id);
}

/** Inner nodes whose ratio is no slope of their rule. It then distorts the shares of everything below them. */
export function withWildRatio(group: Group, losses: readonly MeanLoss[]): string[] {
  return group.nodes
    .filter((node, i) => {
      const { nav, passed } = losses[i];
      if (node.children.length === 0 || isStill(node, nav)) return false;
      const slack = 1e-9 + tolerance(node.base.nav, node.scale) / Math.abs(nav);
      return (
        passed / nav < Math.min(...node.passed.slopes) - slack || passed / nav > Math.max(...node.passed.slopes) + slack
      );
    })
    .map(({ id }) => id);
}

/** Burmeister's (2009) attribution: ratios of the averaged losses. */
export function ratioShares(group: Group, losses: readonly MeanLoss[]): ScrShare[] {
  const shares = noShares(group);
  Object.assign(shares[group.root], { factor: 1, attributed: losses[group.root].nav });
  for (const i of group.upward.toReversed()) {
    const node = group.nodes[i];
    const share = shares[i];
    node.links.forEach(({ owner }, k) => {
      const { local, translation } = losses[i].links[k];
      const { factor } = shares[owner];
      share.holdings[k] = factor * (local + translation);
      share.attributed += share.holdings[k];
      share.translation += factor * translation;
      share.factor += factor * holdingRatio(node, losses[i], k);
    });
    share.own = share.factor * losses[i].own;
  }
  return shares;
}

/**
 * Each scenario's part in each node's ratio share, to first order in the averages (the delta method). Its weighted
 * mean is the share, and its scatter gives the share's standard error.
 */
export function ratioByScenario(
  pass: Aggregation,
  losses: readonly MeanLoss[],
  shares: readonly ScrShare[],
  visit: (node: number, share: Vector) => void,
): void {
  const { group, pool, length: n } = pass;
  const [share, navLoss, local, translation] = [0, 1, 2, 3].map(() => pool.take());
  const factorShift: Vector[] = [];
  factorShift[group.root] = pass.zero;
  for (const i of group.upward.toReversed()) {
    const node = group.nodes[i];
    const mean = losses[i];
    affine(navLoss, -1, pass.nav[i], node.base.nav, n);
    if (i === group.root) {
      visit(i, navLoss);
      continue;
    }
    const loss = passedLoss(pass, node, pass.nav[i]);
    const shift = node.children.length > 0 ? pool.take().fill(0) : undefined;
    share.fill(0);
    node.links.forEach((link, k) => {
      const { factor } = shares[link.owner];
      holdingLoss(pass, node, link, loss, local, translation);
      addScaled(share, share, factor, addScaled(translation, translation, 1, local, n), n);
      addScaled(share, share, mean.links[k].local + mean.links[k].translation, factorShift[link.owner], n);
      if (!shift) return;
      const ratio = holdingRatio(node, mean, k);
      addScaled(shift, shift, ratio, factorShift[link.owner], n);
      if (!isStill(node, mean.nav))
        addScaled(shift, shift, factor / mean.nav, addScaled(local, local, -ratio, navLoss, n), n);
    });
    if (shift) factorShift[i] = shift;
    visit(i, share);
    pool.give(loss);
  }
}

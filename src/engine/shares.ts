import { tolerance } from "../numerics/ranking.js";
import type { Group } from "./group.js";

/** A node's part of the group's SCR, in the model's currency. */
export interface ScrShare {
  /** What each owner's holding took, in the order of the node's links. */
  holdings: number[];
  attributed: number;
  own: number;
  translation: number;
  /** φ: what one unit of loss here costs the group. */
  factor: number;
}

/** A share of zero for every node and holding, for an attribution to fill in. */
export function noShares(group: Group): ScrShare[] {
  return group.nodes.map(({ links }) => ({
    holdings: links.map(() => 0),
    attributed: 0,
    own: 0,
    translation: 0,
    factor: 0,
  }));
}

/** The engine contradicts itself. No result may be shown. */
export class SelfCheckError extends Error {
  override readonly name: string = "SelfCheckError";
}

/** At every node, attributed = own + translation + what its children's holdings took; at the root it is the SCR. */
export function checkAddsUp(group: Group, shares: readonly ScrShare[], scr?: number): void {
  const parts = shares.map(({ own, translation }) => own + translation);
  const allowed = shares.map(({ own, translation, attributed, factor }, i) => {
    const { base, scale } = group.nodes[i];
    return (
      1e-9 * (Math.abs(own) + Math.abs(translation) + Math.abs(attributed)) +
      100 * Math.abs(factor) * tolerance(base.nav, scale)
    );
  });
  group.nodes.forEach(({ links, base }, i) => {
    links.forEach(({ owner, exchange }, k) => {
      const rounding =
        100 * Math.abs(shares[owner].factor) * exchange.base * tolerance(base.passed, group.nodes[i].scale);
      parts[owner] += shares[i].holdings[k];
      allowed[owner] += 1e-9 * Math.abs(shares[i].holdings[k]) + rounding;
      allowed[i] += rounding;
    });
  });
  shares.forEach(({ attributed }, i) => {
    for (const other of i === group.root && scr !== undefined ? [parts[i], scr] : [parts[i]]) {
      if (Math.abs(attributed - other) <= allowed[i]) continue;
      throw new SelfCheckError(
        `The attribution does not add up at ${group.nodes[i].id}: it holds ${attributed}, but should hold ${other}. No result is given. This is a fault in groupcap, unless an input file changed during the run.`,
      );
    }
  });
}

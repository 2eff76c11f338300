import { log } from "../numerics/elementary.js";
import type { Estimators } from "./estimators.js";
import { type Interval, quantileInterval } from "./interval.js";
import type { Standalone } from "./results.js";

/** What the warnings need of a node's own worst scenarios. Amounts are in its currency. */
export interface OwnTail {
  /** The 95% interval of its loss at its own quantile. */
  interval: Interval;
  /** Its lowest NAV of all. */
  worst: number;
  /** Its NAV far beyond its quantile, at a rank that no single outlier decides. */
  rare: number;
  /** Its NAV at `Estimators.rootDepth`, on the near side of its quantile. */
  near: number;
}

/** A node's standalone figures, with the marks of the tail behind them. */
export type ScannedNode = Standalone & { ownTail: OwnTail };

const RARE_PART_OF_TAIL = 1 / 25;
const LEAST_RARE_RANK = 3;

function rareRank({ tail, rootDepth }: Estimators): number {
  return Math.min(Math.max(Math.ceil(RARE_PART_OF_TAIL * tail.size), LEAST_RARE_RANK), rootDepth);
}

/** `navAt` gives the node's NAV at any rank below `rootDepth`, counted from 0. */
export function ownTailOf(estimators: Estimators, base: number, navAt: (rank: number) => number): OwnTail {
  return {
    interval: quantileInterval(estimators, base, navAt),
    rare: navAt(rareRank(estimators) - 1),
    worst: navAt(0),
    near: navAt(estimators.rootDepth - 1),
  };
}

/** A rough extreme value index ξ, from how the loss grows between two marks; 0 if the nearer one is no loss. */
export function ownShape(estimators: Estimators, base: number, { rare, near }: OwnTail): number {
  return near < base && rare < near
    ? log((base - rare) / (base - near)) / log(estimators.rootDepth / rareRank(estimators))
    : 0;
}

import type { Group } from "../engine/group.js";
import { isRisky } from "../model/model.js";
import { totalOf } from "../numerics/statistics.js";
import { type Perimeter, perimeterOf } from "./perimeter.js";

/** The nodes with a risk-free balance sheet, or none, that neither are nor lie below an insurer or a bank. */
export function cashNodes(group: Group, { homes }: Perimeter = perimeterOf(group)): number[] {
  const isFree: boolean[] = [];
  for (const node of group.upward.toReversed())
    isFree[node] =
      homes[node].every(({ kind }) => kind === "holding" || kind === "outside") &&
      group.nodes[node].links.every(({ owner }) => isFree[owner]);
  return group.upward.filter((node) => isFree[node] && !isRisky(group.model.nodes[node].sheet));
}

/** The holding's cash: the positive balance sheets of `cashNodes`, in the model's currency at the base rates. */
export function holdingCash(group: Group, perimeter?: Perimeter): number {
  return totalOf(
    cashNodes(group, perimeter),
    (node) => group.nodes[node].exchange.base * Math.max(group.model.nodes[node].sheet?.nav ?? 0, 0),
  );
}

import type { Limit } from "../engine/binding.js";
import { limitsByNode, trappedAt } from "../engine/binding.js";
import { heldShare } from "../engine/compile.js";
import type { Frames } from "../engine/frames.js";
import type { Exchange, Group, GroupNode } from "../engine/group.js";
import { ownershipStep, slopeInField, slopeOfChain, throughChain, transferStep } from "../model/rule.js";
import type { Handling, LimitField } from "../model/rule-fields.js";
import { RULE_FIELDS } from "../model/rule-fields.js";
import type { Side } from "../model/rule-steps.js";
import { ON_NUMBERS } from "../model/rule-steps.js";
import { evaluate, slopeAt } from "../numerics/piecewise.js";
import { tolerance } from "../numerics/ranking.js";
import type { TailSlope } from "../numerics/tail-slope.js";

/** The one-sided slopes of a node's rule in one scenario. */
interface Slopes {
  /** Of what the owners get, in TNAV. */
  owned: number;
  /** Of TNAV: in the NAV, in the base NAV, from which tax is measured, and in a limit. */
  nav: number;
  base: number;
  inLimit(field: LimitField): number;
}

/** At a kink, the slopes on the side to which TNAV moves apply all the way up. */
function slopesOf(group: Group, node: number, side: Side): (nav: number, isBase: boolean) => Slopes {
  const rule: Handling<"schedule" | "fullDeficit"> = group.model.nodes[node].rule;
  const { base, scale } = group.nodes[node];
  const transfer = transferStep(rule);
  const ownership = ownershipStep(rule, heldShare(group.model, node));
  return (nav, isBase) => {
    const rounding = tolerance(nav, scale);
    const nudge = side === "above" ? rounding : -rounding;
    const loss = base.nav - nav;
    const taxed = nav + throughChain(ON_NUMBERS, rule, "relief", loss);
    const slope = slopeAt(transfer, taxed + nudge, side);
    const tax = isBase ? 0 : slopeOfChain(rule, "relief", loss, rounding);
    return {
      owned: slopeAt(ownership, evaluate(transfer, taxed) + nudge, side),
      nav: slope * (1 - tax),
      base: slope * tax,
      inLimit: (field) =>
        RULE_FIELDS[field].chain === "relief"
          ? slope * slopeInField(rule, field, loss, rounding)
          : slopeInField(rule, field, taxed, rounding),
    };
  };
}

/** What one more unit of a limit adds to the root's base NAV and to its NAV in the tail. */
export interface Price {
  base: number;
  tail: number;
  /** What the limit traps in the tail, valued at the margin. */
  cost: number;
}

/** What a unit of a node's holdings is worth at the root in each scenario, given its worth in each owner. */
function throughLinks(
  { links }: GroupNode,
  worth: readonly Float64Array[],
  length: number,
  rateOf: (exchange: Exchange) => ArrayLike<number> | undefined,
): Float64Array {
  const mine = new Float64Array(length);
  for (const { owner, weight, exchange } of links) {
    const rates = rateOf(exchange);
    for (let row = 0; row < length; row++) mine[row] += weight * (rates?.[row] ?? exchange.base) * worth[owner][row];
  }
  return mine;
}

/** One walk down the hierarchy, which carries what a unit of each node's NAV is worth at the root. */
function pricesOn(group: Group, limits: readonly Limit[], frames: Frames, side: Side, mean: () => TailSlope): Price[] {
  const prices = limits.map(() => ({ base: 0, tail: mean(), cost: 0 }));
  const limitsAt = limitsByNode(group, limits);
  const slopes = group.nodes.map((_, i) => slopesOf(group, i, side));
  frames(({ pass, weights, offset }) => {
    const { length } = pass;
    // A base NAV counts twice: in own funds, and in each scenario through the tax steps at and above the node.
    const [inFunds, ofNav, ofBase] = [
      [1, 1],
      [length, 1],
      [length, 0],
    ].map(([size, worth]) =>
      group.nodes.map((_, i): Float64Array => new Float64Array(i === group.root ? size : 0).fill(worth)),
    );
    for (const i of group.upward.toReversed().slice(1)) {
      const node = group.nodes[i];
      const atBase = slopes[i](node.base.nav, true);
      const funds = atBase.owned * throughLinks(node, inFunds, 1, () => undefined)[0];
      inFunds[i] = Float64Array.of(funds * atBase.nav);
      ofNav[i] = throughLinks(node, ofNav, length, (exchange) => pass.rate(exchange));
      ofBase[i] = throughLinks(node, ofBase, length, () => undefined);
      for (const k of limitsAt[i]) prices[k].base = funds * atBase.inLimit(limits[k].field);
      for (let row = 0; row < length; row++) {
        const at = slopes[i](pass.nav[i][row], false);
        const [ofTnav, ofBaseTnav] = [ofNav[i][row] * at.owned, ofBase[i][row] * atBase.owned];
        for (const k of limitsAt[i]) {
          const { field } = limits[k];
          prices[k].tail.add(
            offset + row,
            weights[row],
            ofTnav * at.inLimit(field) + ofBaseTnav * atBase.inLimit(field),
          );
          prices[k].cost += weights[row] * ofTnav * trappedAt(group, limits[k], pass.nav[i][row]);
        }
        ofNav[i][row] = ofTnav * at.nav;
        ofBase[i][row] = ofTnav * at.base + ofBaseTnav * atBase.nav;
      }
    }
  });
  return prices.map((price) => ({ ...price, tail: price.tail.value() }));
}

/** The exact one-sided derivatives for all limits. `mean` makes what averages a slope over the frames. */
export function pricesOf(group: Group, limits: readonly Limit[], frames: Frames, mean: () => TailSlope): Price[] {
  const sides = {
    above: pricesOn(group, limits, frames, "above", mean),
    below: pricesOn(group, limits, frames, "below", mean),
  };
  return limits.map(({ field }, k) => {
    const { onRise, onLift } = RULE_FIELDS[field].operation;
    return { ...sides[onRise][k], cost: sides[onLift][k].cost };
  });
}

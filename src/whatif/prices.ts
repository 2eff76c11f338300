import type { Aggregation } from "../engine/aggregation.js";
import { trappedAt } from "../engine/binding.js";
import { heldShare } from "../engine/compile.js";
import type { Frames } from "../engine/frames.js";
import type { Group } from "../engine/group.js";
import {
  ownershipStep,
  retainedBy,
  slopeInField,
  slopeOfChain,
  taxStep,
  throughChain,
  transferStep,
} from "../model/rule.js";
import type { Handling, StepField } from "../model/rule-fields.js";
import { RULE_FIELDS } from "../model/rule-fields.js";
import type { Side } from "../model/rule-steps.js";
import { ON_NUMBERS } from "../model/rule-steps.js";
import { evaluate, IDENTITY, slopeAt } from "../numerics/piecewise.js";
import { tolerance } from "../numerics/ranking.js";
import type { TailSlope } from "../numerics/tail-slope.js";
import type { Restriction } from "./restrictions.js";

/** What a small rise of a restriction's value is worth at the root. */
export interface Price {
  /** The slope of the root's base NAV, and of its NAV in the tail. */
  base: number;
  tail: number;
  /** What the restriction traps in the base case and in the tail, valued at the margin. */
  trappedBase: number;
  trappedTail: number;
}

/** The one-sided slopes of one node's rule in some scenarios. A last entry is the base case. */
class RuleSlopes {
  readonly rule: Handling<"schedule" | "fullDeficit">;
  readonly navs: Float64Array;
  readonly taxed: Float64Array;
  /** Of the relief in the loss, of TNAV in the NAV after tax, and of what the owners get in TNAV. */
  readonly relief: Record<Side, Float64Array>;
  readonly transfer: Record<Side, Float64Array>;
  readonly owned: Record<Side, Float64Array>;

  constructor(group: Group, node: number, navs: Float64Array) {
    const { base, scale } = group.nodes[node];
    const rule = group.model.nodes[node].rule;
    const [transfer, ownership] = [transferStep(rule), ownershipStep(rule, heldShare(group.model, node))];
    const bothSides = (slope: (row: number, side: Side, nudge: number) => number): Record<Side, Float64Array> => ({
      above: this.navs.map((nav, row) => slope(row, "above", tolerance(nav, scale))),
      below: this.navs.map((nav, row) => slope(row, "below", -tolerance(nav, scale))),
    });
    this.rule = rule;
    this.navs = new Float64Array(navs.length + 1).fill(base.nav);
    this.navs.set(navs);
    const hasTax = taxStep(rule, base.nav) !== IDENTITY;
    this.taxed = hasTax
      ? this.navs.map((nav) => nav + throughChain(ON_NUMBERS, rule, "relief", base.nav - nav))
      : this.navs;
    const none = new Float64Array(this.navs.length);
    this.relief = hasTax
      ? bothSides((row, side, nudge) => slopeOfChain(rule, "relief", base.nav - this.navs[row], Math.abs(nudge), side))
      : { above: none, below: none };
    this.transfer = bothSides((row, side, nudge) => slopeAt(transfer, this.taxed[row] + nudge, side));
    const all = none.map(() => 1);
    this.owned =
      ownership === IDENTITY
        ? { above: all, below: all }
        : bothSides((row, side, nudge) => slopeAt(ownership, evaluate(transfer, this.taxed[row]) + nudge, side));
  }

  /** Turns small moves of the NAV into those of TNAV. Tax is measured from the base NAV, which moves too. */
  throughRule(moves: Float64Array): void {
    const ofBase = moves[moves.length - 1];
    const { relief, transfer } = this;
    for (let row = 0; row < moves.length; row++) {
      const loss = ofBase - moves[row];
      const taxed = moves[row] + loss * (loss > 0 ? relief.above[row] : relief.below[row]);
      moves[row] = taxed * (taxed > 0 ? transfer.above[row] : transfer.below[row]);
    }
  }

  /** The moves of TNAV for a small rise of one of the rule's fields. */
  inField(field: StepField, scale: number): Float64Array {
    const { rule, navs, taxed, transfer } = this;
    const { chain } = RULE_FIELDS[field];
    const base = navs[navs.length - 1];
    const retained = retainedBy(rule);
    const moves = new Float64Array(navs.length);
    for (let row = 0; row < navs.length; row++) {
      const rounding = tolerance(navs[row], scale);
      if (chain === "relief") moves[row] = transfer.above[row] * slopeInField(rule, field, base - navs[row], rounding);
      else if (chain === "surplus" ? taxed[row] > retained : taxed[row] < 0)
        moves[row] = slopeInField(rule, field, taxed[row], rounding);
    }
    return moves;
  }
}

function isAllZero(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}

/** Carries small moves of one node's TNAV up to the root, for the scenarios of one frame. */
class WayUp {
  private readonly slopes = new Map<number, RuleSlopes>();
  private readonly positions: number[] = [];

  constructor(private readonly pass: Aggregation) {
    for (const [position, node] of pass.group.upward.entries()) this.positions[node] = position;
  }

  slopesOf(node: number): RuleSlopes {
    const { group, nav, length } = this.pass;
    const slopes = this.slopes.get(node) ?? new RuleSlopes(group, node, nav[node].subarray(0, length));
    this.slopes.set(node, slopes);
    return slopes;
  }

  /** Nodes come in upward order, so one whose restrictions are done is not needed again. */
  forget(node: number): void {
    this.slopes.delete(node);
  }

  /** The moves of the root's NAV. At each kink, the slope on the side to which that very amount moves applies. */
  toRoot(start: number, ofTnav: Float64Array): Float64Array {
    const { group, length } = this.pass;
    if (isAllZero(ofTnav)) return ofTnav;
    const pending = new Map([[start, ofTnav]]);
    for (;;) {
      const node = [...pending.keys()].reduce((a, b) => (this.positions[a] < this.positions[b] ? a : b));
      const moves = pending.get(node) as Float64Array;
      if (node === group.root) return moves;
      pending.delete(node);
      const slopes = this.slopesOf(node);
      if (node !== start) slopes.throughRule(moves);
      const { above, below } = slopes.owned;
      for (const { owner, weight, exchange } of group.nodes[node].links) {
        const rates = this.pass.rate(exchange);
        const sums = pending.get(owner) ?? new Float64Array(length + 1);
        pending.set(owner, sums);
        for (let row = 0; row <= length; row++) {
          const rate = rates && row < length ? rates[row] : exchange.base;
          sums[row] += weight * rate * moves[row] * (moves[row] > 0 ? above[row] : below[row]);
        }
      }
    }
  }
}

/** The exact one-sided derivatives for all restrictions. `mean` makes what averages a slope over the frames. */
export function pricesOf(
  group: Group,
  restrictions: readonly Restriction[],
  frames: Frames,
  mean: () => TailSlope,
): Price[] {
  const prices = restrictions.map(() => ({ base: 0, tail: mean(), trappedBase: 0, trappedTail: 0 }));
  const atNode = group.nodes.map((): number[] => []);
  for (const [k, { node }] of restrictions.entries()) atNode[node].push(k);
  frames(({ pass, weights, offset }) => {
    const { length } = pass;
    const way = new WayUp(pass);
    const trapped = new Float64Array(length + 1);
    for (const node of group.upward) {
      for (const k of atNode[node]) {
        const restriction = restrictions[k];
        const slopes = way.slopesOf(node);
        const trappedIn = (row: number): number => trappedAt(group, restriction, slopes.navs[row]);
        // The scenarios are valued with the base case held, and the base case by itself, which every frame repeats.
        if (offset === 0)
          prices[k].trappedBase = way.toRoot(node, trapped.fill(0).fill(trappedIn(length), length))[length];
        for (let row = 0; row < length; row++) trapped[row] = trappedIn(row);
        const inTail = way.toRoot(node, trapped.fill(0, length));
        for (let row = 0; row < length; row++) prices[k].trappedTail += weights[row] * inTail[row];
        if (restriction.field === "schedule") continue;
        const moves = way.toRoot(node, slopes.inField(restriction.field, group.nodes[node].scale));
        prices[k].base = moves[length];
        for (let row = 0; row < length; row++) prices[k].tail.add(offset + row, weights[row], moves[row]);
      }
      way.forget(node);
    }
  });
  return prices.map((price) => ({ ...price, tail: price.tail.value() }));
}

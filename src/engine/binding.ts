import { limitsOf, transferFunction } from "../model/rule.js";
import type { LimitField } from "../model/rule-fields.js";
import { FUNGIBLE } from "../model/rule-fields.js";
import { evaluate, type Piecewise } from "../numerics/piecewise.js";
import { beyondRounding, tolerance } from "../numerics/ranking.js";
import type { Vector } from "../numerics/scratch.js";
import { addScaled } from "../numerics/vectors.js";
import type { Aggregation } from "./aggregation.js";
import type { Group } from "./group.js";

/** A limit of a node's rule. It binds where the rule without it, `lifted`, would give another TNAV. */
export interface Limit {
  node: number;
  field: LimitField;
  value: number;
  lifted: Piecewise;
}

/** The weight of the scenarios in which a limit binds, and the weighted change in TNAV from lifting it. */
export interface Binding {
  weight: number;
  trapped: number;
}

const limitsByGroup = new WeakMap<Group, readonly Limit[]>();

/** Every limit that takes part in a rule, in the order of the nodes. */
export function limitsIn(group: Group): readonly Limit[] {
  const limits = limitsByGroup.get(group) ?? liftedLimits(group);
  limitsByGroup.set(group, limits);
  return limits;
}

function liftedLimits(group: Group): Limit[] {
  return group.model.nodes.flatMap(({ rule }, node) =>
    limitsOf(rule).map((field) => ({
      node,
      field,
      value: rule[field],
      lifted: transferFunction({ ...rule, [field]: FUNGIBLE[field] }, group.nodes[node].base.nav),
    })),
  );
}

/** What lifting the limit adds to TNAV at a given NAV; 0 where it does not bind. */
export function trappedAt(group: Group, { node, lifted }: Pick<Limit, "node" | "lifted">, nav: number): number {
  const { transfer, scale } = group.nodes[node];
  const change = evaluate(lifted, nav) - evaluate(transfer, nav);
  return Math.abs(change) > tolerance(nav, scale) ? change : 0;
}

/** Adds the weighted scenarios of a block, in which the limit's node has the NAVs `nav`. */
export function addBinding(
  binding: Binding,
  { node, lifted }: Pick<Limit, "node" | "lifted">,
  pass: Aggregation,
  nav: Vector,
  weights: Vector,
): void {
  const { transfer, scale } = pass.group.nodes[node];
  const free = pass.apply(lifted, nav);
  const held = pass.apply(transfer, nav);
  const change = addScaled(free, free, -1, held, pass.length);
  const [weight, trapped] = beyondRounding(weights, change, nav, scale, pass.length);
  binding.weight += weight;
  binding.trapped += trapped;
  pass.pool.give(free);
  pass.pool.give(held);
}

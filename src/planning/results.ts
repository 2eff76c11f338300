import type { Basis, Result } from "../engine/results.js";
import type { Position } from "../entities/position.js";
import type { Changes } from "../model/changes.js";
import type { Cover } from "../solvency/results.js";
import type { EntityPosition } from "./standing.js";

/**
 * One payment between a node and its owner or, if legal entities are listed, the entity or root above it.
 * A dividend to several owners in the group is a move for each.
 */
export interface Move {
  /** An `injection` goes down from an owner, and a `dividend` goes up to one. */
  kind: "injection" | "dividend";
  /** The id of the node that pays. */
  from: string;
  /** The id of the node that is paid. */
  to: string;
  /** What leaves `from` for `to`, in the currency of `from`. It is above zero. */
  amount: number;
  /** The currency of `from`; null if the model names none. */
  currency: string | null;
  /** What arrives after the link's cost, in the currency of `to` at the base rate. */
  received: number;
  /** The whole dividend that `from` pays, to outside owners too, in its currency. It is null for an injection. */
  declared: number | null;
}

/** A node against its target, before and after the plan. */
export interface PlannedEntity {
  /** The node's id in the hierarchy. */
  id: string;
  /** The currency of its amounts; null if the model names none. */
  currency: string | null;
  /** The ratio of NAV to SCR that it must reach, such as 1.5 for 150%; null if it has no target. */
  target: number | null;
  /** Whether it reaches the target after the plan; null if it has none. */
  met: boolean | null;
  /** The NAV that it still lacks after the plan, in its own currency. It is 0 if the target is met or there is none. */
  shortfall: number;
  /** Its position without any move. */
  before: EntityPosition;
  /** Its position with every move made, from a full aggregation of the planned model. */
  after: EntityPosition;
}

/** A legal entity as the solvency statement gives it: without the entities that it owns, in the model's currency. */
export type SoloCover = Pick<Position, "eligibleOwnFunds" | "scr" | "ratio" | "mcrRatio">;

/** A rule, a link, a target or a floor that a plan runs into. */
export interface Restraint {
  /** The id of the node that has the rule, the target or the floor, or from which the link runs. */
  id: string;
  /**
   * A rule's field, the `limit` or `cost` of the link to `to`, a `target`, or `spent` for cash or a balance sheet that
   * is used up. The floors are a legal entity's `scr` and `mcr`, and the group's `economic`, `statement` and `groupMcr`.
   */
  field: string;
  /**
   * The field's present value: an amount in the node's currency, or a fraction for `profitShare`, `cost` and `target`.
   * A floor's is 1, today's ratio if that is lower, or 0 if own funds are negative. It is null for a schedule.
   */
  value: number | null;
  /** Only for a link: the id of the node to which it runs. */
  to?: string;
  /** Only for a target that holds under a stress: the name of that stress. */
  stress?: string;
}

/** Something that keeps the closest plan from its targets. */
export interface Blocker extends Restraint {
  /**
   * The shortfall that goes, in the model's currency, if the node's whole transfer rule, the link's terms, the target or
   * the floor is lifted and no SCR moves. It is null if that helps only together with the other blockers.
   */
  relief: number | null;
}

/** An SCR or an MCR that own funds do not cover after the plan. */
export interface Uncovered {
  /** The id of the entity, or of the root for the group. */
  id: string;
  /** The floor, named as in `Restraint.field`. */
  field: string;
  /** The own funds that it lacks for 100%, in the model's currency. It is above zero. */
  shortfall: number;
}

/** The moves of capital that meet the model's target ratios, and how much of that is proved. */
export interface PlanResult extends Result, Basis {
  /** What was sought: the least outside capital to `raise`, or the largest `dividend` that the group can pay. */
  objective: "raise" | "dividend";
  /** Whether every target is met, under stress too. If not, the moves are the closest that were found. */
  feasible: boolean;
  /** It is proved that no plan raises less, or pays out more. If false, the plan may still be the best. */
  optimal: boolean;
  /** It is also proved that no such plan moves less capital within the group, where cash counts for little. */
  leastMovement: boolean;
  /** It is proved that no plan meets the targets. If this and `feasible` are both false, the search only found none. */
  impossible: boolean;
  /** No plan raises less, or pays out more, than this, in the model's currency. It is null if no bound is proved. */
  bound: number | null;
  /** The outside capital that enters at the root, in the model's currency. It is 0 under the objective `dividend`. */
  raise: number;
  /** What the root pays out of the group, in the model's currency. It is 0 under the objective `raise`. */
  dividend: number;
  /** The payments within the group, in an order in which they can be made: dividends up, and then injections down. */
  moves: Move[];
  /**
   * The root and the nodes that have a target or take part in a move, without any stress, in the order of the model.
   */
  entities: PlannedEntity[];
  /** Each entity that the model lists under `solvency`, as the statement gives it before and after the moves. */
  legalEntities: { id: string; before: SoloCover; after: SoloCover }[];
  /** The group in the statement, by method 1 or its combination of methods; null if no legal entities are listed. */
  statement: { before: Cover; after: Cover } | null;
  /** The same moves, judged under each stress that has targets. */
  stresses: {
    /** The stress's name under the model's `stresses`. */
    id: string;
    /** The nodes that have a target under it. Both `before` and `after` are under the stress. */
    entities: PlannedEntity[];
    /** The same for those that have none there: the root, the legal entities and the parties to a move. */
    others: PlannedEntity[];
  }[];
  /** The floors that are below 100% before the plan and still after it. `raise` does not mend them. */
  uncovered: Uncovered[];
  /** Every limit that the plan reaches. It is empty if the targets are met without raising anything. */
  heldBy: Restraint[];
  /**
   * What stands in the way, the greatest relief first. It is empty if the plan is feasible, or no lifting would help.
   */
  blockedBy: Blocker[];
  /** The changes that turn the model into the planned one. Pass them as `set` to look at that model further. */
  set: Changes;
}

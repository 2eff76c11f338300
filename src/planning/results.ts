import type { Basis, Result } from "../engine/results.js";
import type { Changes } from "../model/changes.js";
import type { EntityPosition } from "./standing.js";

export interface Move {
  kind: "injection" | "dividend";
  from: string;
  to: string;
  /** What leaves `from` for `to`, in the currency of `from`. */
  amount: number;
  currency: string | null;
  /** What arrives after the link's cost, in the currency of `to`. */
  received: number;
  /** Of a dividend: all that `from` pays, to outside owners too. */
  declared: number | null;
}

export interface PlannedEntity {
  id: string;
  currency: string | null;
  target: number | null;
  met: boolean | null;
  /** The NAV that it lacks, in its own currency. */
  shortfall: number;
  before: EntityPosition;
  after: EntityPosition;
}

export interface Blocker {
  id: string;
  /** A rule's field, the `limit` or `cost` of the link to `to`, or a `target` that holds capital elsewhere. */
  field: string;
  value: number | null;
  to?: string;
  stress?: string;
  /** The shortfall that goes if the node's transfer rule, the link's terms or the target is lifted and no SCR moves. null if it helps only with the others. */
  relief: number | null;
}

export interface PlanResult extends Result, Basis {
  objective: "raise" | "dividend";
  /** If false, the moves are those that come closest to the targets. */
  feasible: boolean;
  /** It is proved that no plan raises less, or pays out more. */
  optimal: boolean;
  /** It is also proved that no such plan moves less. */
  leastMovement: boolean;
  /** It is proved that no plan meets the targets. */
  impossible: boolean;
  /** No plan raises less, or pays out more, than this. */
  bound: number | null;
  raise: number;
  dividend: number;
  moves: Move[];
  /** The nodes that have a target or whose balance sheet changes, and the root. */
  entities: PlannedEntity[];
  stresses: { id: string; entities: PlannedEntity[] }[];
  blockedBy: Blocker[];
  /** The changes that turn the model into the planned one. */
  set: Changes;
}

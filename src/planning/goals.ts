import { heldShare } from "../engine/compile.js";
import { below, type Group, passesAtMovingRate } from "../engine/group.js";
import { reportedScr } from "../entities/standalone.js";
import { passesAll } from "../model/rule.js";

/**
 * What a plan must cover. A `target` is the user's. The others are floors: the group's SCR in the `economic` view and
 * in the `statement`, the statement's minimum for the group (`groupMcr`), and a legal entity's `scr` and `mcr`.
 */
export type Requirement = "target" | "economic" | "statement" | "groupMcr" | "scr" | "mcr";

/** Own funds and the requirement that they stand against, in the model's currency. */
export interface Cover {
  funds: number;
  required: number;
}

/** Own funds must be at least `ratio` times the requirement, plus `least`. */
export interface Goal {
  kind: Requirement;
  id: string;
  node: number;
  /** The position in `Problem.states`. */
  state: number;
  ratio: number;
  /** Below zero for a floor whose own funds are negative already, and otherwise 0. */
  least: number;
  /** Whether moves can change it in a way that the program does not state exactly. */
  bends: boolean;
  before: Cover;
  /** What it may lack by rounding, in the model's currency. It follows the goal's own size, and not the group's. */
  tolerance: number;
}

/** The share of a size within which two amounts of a plan are the same. */
export const CLOSE = 1e-9;
/** A node whose balance sheets cancel out is still rounded like this share of them. */
const LEAST_SIZE = 0.01;
/** A NAV below this share of the SCR before the plan counts as none. */
const EMPTY = 1e-4;

/** Whether a goal sets a node's NAV against its standalone SCR. The others come from the solvency statement. */
export function isEconomic({ kind }: Pick<Goal, "kind">): boolean {
  return kind === "target" || kind === "economic";
}

/** A goal with its tolerance. */
export function goalOf({ nodes }: Group, terms: Omit<Goal, "id" | "tolerance">): Goal {
  const { id, exchange, scale } = nodes[terms.node];
  const { funds, required } = terms.before;
  const size = Math.abs(funds) + terms.ratio * Math.abs(required) + LEAST_SIZE * exchange.base * scale;
  return { ...terms, id, tolerance: CLOSE * size };
}

/** The floor of 100% or, for what is below already, of today's ratio. Negative own funds may not fall either. */
export function floorOf(group: Group, kind: Requirement, node: number, before: Cover, bends: boolean): Goal {
  const { funds, required } = before;
  const [ratio, least] = funds >= required ? [1, 0] : funds > 0 ? [funds / required, 0] : [0, funds];
  return goalOf(group, { kind, node, state: 0, ratio, least, bends, before });
}

/** The own funds above a goal, in the model's currency. It is negative where they fall short. */
export function marginOf({ kind, ratio, least, before }: Goal, { funds, required }: Cover): number {
  // Under a guarantee, an entity that is emptied has no SCR left. It has no ratio either, so it meets no target.
  const isEmptied = kind === "target" && Math.abs(funds) <= EMPTY * before.required;
  return funds - least - ratio * (isEmptied ? Math.max(before.required, required) : required);
}

/** What a goal lacks, in the model's currency. It is 0 if the goal is met but for rounding. */
export function lackOf(goal: Goal, cover: Cover): number {
  const lack = -marginOf(goal, cover);
  return lack > goal.tolerance ? lack : 0;
}

/** The nodes whose balance sheets a sure amount can reach through a guarantee: all parties to instruments, or none. */
export function underGuarantee({ instruments }: Group, isMoved: readonly boolean[]): Set<number> {
  const isReached = instruments.some(
    ({ terms, from, to }) => terms.type === "guarantee" && (isMoved[from] || isMoved[to]),
  );
  return new Set(isReached ? instruments.flatMap(({ from, to }) => [from, to]) : []);
}

/** A sure amount leaves a node's SCR alone unless it meets a bend in a rule, a moving exchange rate or a guarantee. */
export function scrBends(group: Group, top: number, isMoved: readonly boolean[]): boolean {
  if (reportedScr(group, top) !== undefined) return false;
  const { model, nodes } = group;
  const guaranteed = underGuarantee(group, isMoved);
  const isReached: boolean[] = [];
  return below(group, top).some((i) => {
    if (guaranteed.has(i)) return true;
    isReached[i] = isMoved[i] || nodes[i].children.some((child) => isReached[child]);
    if (i === top || !isReached[i]) return false;
    const { rule } = model.nodes[i];
    return !passesAll(rule) || (rule.fullDeficit && heldShare(model, i) < 1) || passesAtMovingRate(group, i);
  });
}

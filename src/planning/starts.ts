import { heldEstimate } from "./estimates.js";
import type { Goal } from "./goals.js";
import type { Flows } from "./network.js";
import type { Problem } from "./problem.js";
import { type Depth, type Proposal, propose, wholeRegion } from "./propose.js";
import type { Bench } from "./trial.js";

/** The outside capital that is considered, in sizes of the group. A wide range costs the solver precision. */
const USUAL_RAISE = 2;
export const MOST_RAISE = 200;
/** The share of the group's size within which a plan reaches the bound. */
export const AT_BOUND = 1e-8;

/** A start is the best plan if each target's SCR that bends were `multiple` times today's. */
interface Guess {
  multiple: number;
  /** The channels that carry as much as they can. */
  favoured?: number[];
  /** Whether the root keeps what it could pay out: a guarantee is worth only what its giver holds. */
  keeps?: boolean;
}

/** The best plan of all if each goal's requirement were a multiple of today's. A goal without one is left out. */
function planIf(
  problem: Problem,
  multipleOf: (goal: Goal) => number | undefined,
  raise: number,
  depth: Depth,
  favoured?: readonly number[],
): Proposal | undefined {
  const estimates = problem.goals.map((goal) => {
    const multiple = multipleOf(goal);
    return multiple === undefined ? undefined : heldEstimate(problem, goal, goal.before, multiple);
  });
  return propose(problem, estimates, wholeRegion(problem, raise * problem.scale), depth, favoured);
}

/** Without the goals that bend, the program is exact, and no plan can beat it. */
export function relaxation(problem: Problem): Proposal | undefined {
  const within = (raise: number): Proposal | undefined =>
    planIf(problem, ({ bends }) => (bends ? undefined : 1), raise, "proof");
  const usual = within(USUAL_RAISE);
  if (!usual || usual.shortfall === 0 || problem.channels[0].kind !== "raise") return usual;
  const wide = within(MOST_RAISE);
  if (!wide || wide.shortfall >= usual.shortfall - AT_BOUND * MOST_RAISE * problem.scale) return usual;
  // While more capital still helps, it is not proved that no amount would do.
  return { ...wide, proven: wide.proven && wide.shortfall === 0 };
}

/**
 * The flows to descend from, the most promising first, and each found only when it is asked for. They differ in who
 * pays, since a dividend moves its payer's rule, and so opens valleys that no slope leads to.
 */
export function* startsOf({ problem, watched }: Bench, last: Flows): Generator<Flows> {
  const { goals, channels } = problem;
  const dividends = channels.flatMap(({ kind }, k) => (kind === "dividend" ? k : []));
  const guesses: Guess[] = [
    { multiple: 1 },
    { multiple: 0, favoured: dividends, keeps: true },
    { multiple: 0 },
    { multiple: 1, favoured: dividends },
    { multiple: 2 },
    ...dividends.map((k) => ({ multiple: 0, favoured: [k], keeps: true })),
  ];
  const bends = goals.some((goal) => goal.bends && watched.has(goal));
  for (const { multiple, favoured, keeps } of bends ? guesses : []) {
    const multipleOf = (goal: Goal): number | undefined => {
      if (!watched.has(goal)) return undefined;
      return goal.bends && goal.kind === "target" ? multiple : 1;
    };
    const start = planIf(problem, multipleOf, USUAL_RAISE, "cost", favoured);
    if (start) yield keeps && channels[0].kind === "payout" ? start.flows.with(0, 0) : start.flows;
  }
  yield last;
  yield last.map(() => 0);
}

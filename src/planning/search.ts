import { descend } from "./descent.js";
import { heldEstimate } from "./estimates.js";
import { type Goal, lackOf } from "./goals.js";
import type { Flows } from "./network.js";
import type { Problem } from "./problem.js";
import { type Depth, mostFlows, type Proposal, propose, wholeRegion } from "./propose.js";
import { TailSample } from "./sample.js";
import { type Bench, isBetter, movementOf, type Trial, tryFlows } from "./trial.js";
import { type Verified, verify } from "./verify.js";

export interface SearchOutcome {
  plan: Verified;
  optimal: boolean;
  leastMovement: boolean;
  /** No plan exists. */
  impossible: boolean;
  /** No plan raises less, or pays out more. */
  bound: number | null;
}

/** The outside capital that is considered, in sizes of the group. A wide range costs the solver precision. */
const USUAL_RAISE = 2;
const MOST_RAISE = 200;
/** Each start is the best plan if every SCR that bends were this multiple of today's. */
const GUESSES = [1, 0, 2, 0.5];
/** With more channels than this, only the first start is tried. */
const MOST_CHANNELS_FOR_ALL_STARTS = 24;
/** The first radius is the group's size over the number of channels, or over this if there are fewer. */
const LEAST_PARTS = 4;
/** How often the search goes on after the check on all scenarios has found it wrong. */
const MOST_CHECKS = 6;
/** The share of the group's size within which a plan reaches the bound. */
const AT_BOUND = 1e-8;

/** The best plan of all if each goal's requirement were a multiple of today's. A goal without one is left out. */
function planIf(
  problem: Problem,
  multipleOf: (goal: Goal) => number | undefined,
  raise: number,
  depth: Depth,
): Proposal | undefined {
  const estimates = problem.goals.map((goal) => {
    const multiple = multipleOf(goal);
    return multiple === undefined ? undefined : heldEstimate(problem, goal, goal.before, multiple);
  });
  return propose(problem, estimates, wholeRegion(problem, raise * problem.scale), depth);
}

/** Without the goals that bend, the program is exact, and no plan can beat it. */
function relaxation(problem: Problem): Proposal | undefined {
  const within = (raise: number): Proposal | undefined =>
    planIf(problem, ({ bends }) => (bends ? undefined : 1), raise, "proof");
  const usual = within(USUAL_RAISE);
  if (!usual || usual.shortfall === 0 || problem.channels[0].kind !== "raise") return usual;
  const wide = within(MOST_RAISE);
  if (!wide || wide.shortfall >= usual.shortfall - AT_BOUND * MOST_RAISE * problem.scale) return usual;
  // While more capital still helps, it is not proved that no amount would do.
  return { ...wide, proven: wide.proven && wide.shortfall === 0 };
}

/** The flows to descend from, each found only when it is asked for. */
function* startsOf({ problem, watched }: Bench, from: Flows): Generator<Flows> {
  const bends = problem.goals.some((goal) => goal.bends && watched.has(goal));
  const isSmall = problem.channels.length <= MOST_CHANNELS_FOR_ALL_STARTS;
  for (const guess of bends ? GUESSES.slice(0, isSmall ? undefined : 1) : []) {
    const multipleOf = (goal: Goal): number | undefined =>
      watched.has(goal) ? (goal.bends && goal.kind === "target" ? guess : 1) : undefined;
    const start = planIf(problem, multipleOf, USUAL_RAISE, "cost");
    if (start) yield start.flows;
  }
  if (!bends || isSmall) yield from;
  if (bends && isSmall) yield from.map(() => 0);
}

/** The best that a descent finds from any start. It stops early at a plan that `isBest`. */
async function bestFrom(
  bench: Bench,
  starts: Iterable<Flows>,
  isBest: (trial: Trial) => boolean,
): Promise<Trial | undefined> {
  const { problem } = bench;
  const { channels, scale } = problem;
  const most = mostFlows(problem, MOST_RAISE * scale);
  const tried: Flows[] = [];
  let best: Trial | undefined;
  for (const flows of starts) {
    if (tried.some((other) => other.every((flow, k) => Math.abs(flow - flows[k]) <= AT_BOUND * scale))) continue;
    tried.push(flows);
    const found = await descend(
      bench,
      await tryFlows(bench, flows),
      scale / Math.max(channels.length, LEAST_PARTS),
      most,
    );
    if (!best || isBetter(problem, found, best)) best = found;
    if (isBest(best)) break;
  }
  return best;
}

/**
 * The best moves that can be found, with what is proved of them. If none meet the targets, they are the closest. To
 * make no move is always safe, so there is a plan whatever the solver does.
 */
export async function search(problem: Problem): Promise<SearchOutcome> {
  const { goals, channels, scale } = problem;
  const relaxed = relaxation(problem);
  const bound = relaxed?.proven && relaxed.shortfall === 0 ? relaxed.flows[0] : null;
  const isOptimal = ({ breach, shortfall, flows }: Trial): boolean =>
    breach + shortfall === 0 && bound !== null && Math.abs(flows[0] - bound) <= AT_BOUND * scale;
  const none = channels.map(() => 0);
  let plan = await verify(problem, none);
  let checked = relaxed ? await verify(problem, relaxed.flows) : plan;
  const watched = new Set(goals.filter(({ kind, bends }) => kind === "target" || !bends));
  const sample = new TailSample(problem);
  let isSettled = relaxed !== undefined && checked.breach + checked.shortfall === 0;
  for (let checks = 0; ; checks++) {
    if (isBetter(problem, checked, plan)) plan = checked;
    if (isSettled || checks === MOST_CHECKS) break;
    const broken = goals.filter((goal, k) => !watched.has(goal) && lackOf(goal, checked.covers[k]) > 0);
    for (const goal of broken) watched.add(goal);
    sample.widen(checked.studies, watched);
    const bench: Bench = { problem, scenarios: sample.scenarios, watched };
    // If only the sample was wrong, the search goes on from where it was.
    const starts = checks === 0 || broken.length > 0 ? startsOf(bench, checked.flows) : [checked.flows];
    const found = await bestFrom(bench, starts, isOptimal);
    if (!found) break;
    checked = await verify(problem, found.flows);
    isSettled = checked.breach + checked.shortfall <= (found.breach + found.shortfall) * (1 + AT_BOUND);
  }
  const optimal = isOptimal(plan);
  const movesLeast =
    relaxed?.provenLeast && movementOf(problem, plan.flows) <= movementOf(problem, relaxed.flows) + AT_BOUND * scale;
  return {
    plan,
    optimal,
    leastMovement: optimal && movesLeast === true,
    impossible: plan.shortfall > 0 && relaxed !== undefined && relaxed.proven && relaxed.shortfall > 0,
    bound: optimal ? plan.flows[0] : bound,
  };
}

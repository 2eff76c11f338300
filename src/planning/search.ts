import { total } from "../numerics/statistics.js";
import type { Problem } from "./problem.js";
import { fixedScrEstimate, propose, type ScrEstimate } from "./propose.js";
import { tailSlopes } from "./slopes.js";
import { CLOSE, isBetter, isEmptied, rateOf, type Trial, tryFlows } from "./trial.js";

const ROUNDS = 40;
const PLAIN_ROUNDS = 12;
const LARGE_GROUP = 40;
/** The outside capital that is considered, in sizes of the group. A wide range costs the solver precision, so it comes second. */
const RAISES = [2, 200];

export interface SearchOutcome {
  trial: Trial;
  optimal: boolean;
  leastMovement: boolean;
  /** No plan exists. */
  impossible: boolean;
  /** No plan raises less, or pays out more. */
  bound: number | null;
  mostRaised: number;
}

/** Sequential linear programming: follows the slopes of the tails, within a region that shrinks where they mislead. */
function descend(problem: Problem, start: Trial, mostRaised: number): Trial {
  const { goals, scale } = problem;
  let [current, best] = [start, start];
  const isLarge = problem.group.nodes.length > LARGE_GROUP;
  // Hundreds of flows that each go far would leave every slope behind.
  let [radius, step] = isLarge
    ? [scale / problem.group.nodes.length / 4, scale / problem.group.nodes.length / 4]
    : [Math.max(scale, mostRaised / 4), scale / 25];
  // With the SCR itself as a line, a higher NAV always helps, and a large program can be solved without a search.
  const isFromBase = isLarge;
  let lastGain = 0;
  let last = start.flows.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    const here = current;
    // The last rounds aim a little beyond the targets, so as to end on the right side of them.
    const isEnding = round >= ROUNDS - 6 || radius < 1e-6 * scale;
    if ((isEnding && here.shortfall === 0) || (best.shortfall === 0 && round - lastGain > (isLarge ? 5 : 10))) break;
    if (isEnding) radius = Math.max(radius, Math.min(100 * here.shortfall, scale));
    const scrEstimates = goals.map((goal, k): ScrEstimate => {
      const { nav, scr, tail } = here.standings[k];
      if (isEmptied(goal, here.standings[k])) return { scr: rateOf(problem, goal) * goal.before.scr };
      return (
        fixedScrEstimate(problem, goal) ?? {
          isFromBase,
          tail: rateOf(problem, goal) * (isFromBase ? -scr : nav - scr),
          at: here.flows,
          slopes: tailSlopes(problem, goal, here, tail, Math.max(step / 4, 1e-7 * scale), isFromBase),
          margin: isEnding ? Math.min(here.shortfalls[k] / 2, 1e-4 * scale) : 0,
        }
      );
    });
    const proposal = propose(problem, {
      scrEstimate: (_, k) => scrEstimates[k],
      mostRaised,
      near: { flows: here.flows, radius },
    });
    if (!proposal) break;
    const move = proposal.flows.map((flow, k) => flow - here.flows[k]);
    const size = Math.max(...move.map(Math.abs));
    if (size <= (CLOSE * scale) / 10) {
      // A wide secant may have hidden a way on.
      if (step <= 1e-6 * scale) break;
      step /= 100;
      continue;
    }
    current = tryFlows(problem, proposal.flows);
    if (isBetter(problem, current, best, 1e-5)) lastGain = round;
    if (isBetter(problem, current, best)) best = current;
    const misled = current.shortfall - proposal.shortfall > size / 4;
    const turned = total(move.map((change, k) => change * last[k])) < 0;
    if (misled || (turned && size > step / 2)) radius = size / 2;
    else if (size > 0.99 * radius && !turned) radius *= 1.5;
    [last, step] = [move, size];
  }
  return best;
}

/**
 * The plan that an actuary would try first: as if no SCR moved, and again for any that rose. Unlike a descent, it gets
 * past a range in which an entity's SCR grows with its capital, as under a guarantee.
 */
function plainPlan(problem: Problem, mostRaised: number): Trial {
  let scrs = problem.goals.map(({ before }) => before.scr);
  let trial: Trial | undefined;
  for (let round = 0; round < PLAIN_ROUNDS; round++) {
    const held = propose(problem, { scrEstimate: (goal, k) => ({ scr: rateOf(problem, goal) * scrs[k] }), mostRaised });
    if (!held || (round > 0 && held.shortfall > 0)) break;
    trial = tryFlows(problem, held.flows);
    if (trial.shortfall === 0) break;
    scrs = trial.standings.map(({ scr }, k) => Math.max(scr, scrs[k]));
  }
  return (
    trial ??
    tryFlows(
      problem,
      problem.channels.map(() => 0),
    )
  );
}

/** What only the root still lacks can simply be raised. */
function toppedUp(problem: Problem, trial: Trial): Trial {
  const isRootOnly = problem.goals.every(({ node }, k) => node === problem.group.root || trial.shortfalls[k] === 0);
  if (problem.channels[0].kind !== "raise" || trial.shortfall === 0 || !isRootOnly) return trial;
  const topped = tryFlows(problem, trial.flows.with(0, trial.flows[0] + Math.max(...trial.shortfalls)));
  return isBetter(problem, topped, trial) ? topped : trial;
}

function searchWithin(problem: Problem, mostRaised: number): SearchOutcome {
  const { goals, scale } = problem;
  // Without the goals whose SCR can move, the program is exact, and no plan can beat it.
  const relaxed = propose(problem, { scrEstimate: (goal) => fixedScrEstimate(problem, goal), mostRaised });
  if (!relaxed) throw new Error("The solver found no solution of the plan's program, not even that of no moves.");
  const first = tryFlows(problem, relaxed.flows);
  const bound = relaxed.proven && relaxed.shortfall === 0 ? relaxed.flows[0] : null;
  if (first.shortfall === 0)
    return {
      trial: first,
      optimal: relaxed.proven,
      leastMovement: relaxed.provenLeast,
      impossible: false,
      bound,
      mostRaised,
    };
  const starts: Trial[] = [];
  if (goals.some(({ bends }) => bends)) {
    starts.push(plainPlan(problem, mostRaised));
    if (problem.group.nodes.length <= LARGE_GROUP) starts.push(first);
  }
  const local = starts
    .map((start) => toppedUp(problem, descend(problem, start, mostRaised)))
    .reduce((best, next) => (isBetter(problem, next, best) ? next : best), first);
  // A search that ran out of rounds just short of its targets gets a fresh region.
  const trial =
    local.shortfall > 0 && starts.length > 0 && relaxed.shortfall === 0
      ? toppedUp(problem, descend(problem, local, mostRaised))
      : local;
  return {
    trial,
    optimal: trial.shortfall === 0 && bound !== null && Math.abs(trial.flows[0] - bound) <= CLOSE * scale,
    leastMovement: false,
    impossible: relaxed.proven && relaxed.shortfall > CLOSE * scale && trial.shortfall > 0,
    bound,
    mostRaised,
  };
}

/** Paying out leads away from the targets, so if that search fails, they are first met without any dividend. */
function searchForDividend(problem: Problem): SearchOutcome {
  const found = searchWithin(problem, 0);
  if (found.trial.shortfall === 0 || found.impossible) return found;
  const { trial: kept } = searchWithin(
    { ...problem, channels: problem.channels.with(0, { ...problem.channels[0], limit: 0 }) },
    0,
  );
  const trial = kept.shortfall === 0 ? descend(problem, kept, 0) : kept;
  return isBetter(problem, trial, found.trial) ? { ...found, trial } : found;
}

/** The best moves that can be found, with what is proved of them. If none meet the targets, they are the closest. */
export function search(problem: Problem): SearchOutcome {
  if (problem.channels[0].kind === "payout") return searchForDividend(problem);
  const narrow = searchWithin(problem, RAISES[0] * problem.scale);
  if (narrow.trial.shortfall === 0) return narrow;
  const wide = searchWithin(problem, RAISES[1] * problem.scale);
  // While more capital still helps, it is not proved that no amount would do.
  return wide.trial.shortfall < narrow.trial.shortfall * (1 - 1e-6)
    ? { ...wide, impossible: false }
    : { ...narrow, impossible: narrow.impossible && wide.impossible };
}

import { descend } from "./descent.js";
import { lackOf } from "./goals.js";
import type { Flows } from "./network.js";
import type { Problem } from "./problem.js";
import { mostFlows } from "./propose.js";
import { TailSample } from "./sample.js";
import { AT_BOUND, MOST_RAISE, relaxation, startsOf } from "./starts.js";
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

/** The number of starts is this over the number of channels, since each step of a descent probes every channel. */
const PROBES_FOR_STARTS = 100;
/** The first radius is the group's size over the number of channels, or over this if there are fewer. */
const LEAST_PARTS = 4;
/** How often the search goes on after the check on all scenarios has found it wrong. */
const MOST_CHECKS = 6;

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
    if (isBest(best) || (tried.length + 1) * channels.length > PROBES_FOR_STARTS) break;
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
    await sample.widen(checked.studies, watched);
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

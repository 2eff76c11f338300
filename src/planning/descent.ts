import { type Estimate, estimatesAt } from "./estimates.js";
import { marginOf } from "./goals.js";
import type { Flows } from "./network.js";
import type { Problem } from "./problem.js";
import { type Proposal, propose } from "./propose.js";
import { type Bench, costOf, isBetter, MOVEMENT_WEIGHT, type Trial, tryFlows } from "./trial.js";

/** Sequential linear programming in a trust region, with an exact penalty (Fletcher, 1987). */
interface DescentState {
  /** Where the estimates are made. It may miss a goal by a little, as the search follows a curved edge. */
  current: Trial;
  best: Trial;
  /** How far each flow may move in one step, in the model's currency. */
  radius: number;
  /** How far the secants reach. */
  width: number;
  /** What a unit of a missed goal costs. It grows until closing a gap is always worth its price. */
  penalty: number;
}

/** The steps that seek a better plan, and the further ones that only close what the last of them left open. */
const SEEKING_STEPS = 40;
const CLOSING_STEPS = 12;
/** A step is taken if it brings this share of the promised gain. The region shrinks below POOR, and grows above GOOD. */
const ENOUGH = 0.05;
const POOR = 0.25;
const GOOD = 0.75;
const SHRINK = 0.4;
const GROW = 2;
/** The search ends where a step promises less than this share of what it lowers. */
const LEAST_GAIN = 1e-6;
/** A wide secant may hide a way on, so it is narrowed by this factor, down to FINEST of the group's size. */
const NARROW = 0.05;
const FINEST = 1e-5;
/** The largest radius, in multiples of what is missed: so that the solver still sees a small gap, and to close one. */
const ZOOM = 1e5;
const CLOSING_ZOOM = 30;
/** A step that closes a gap aims beyond it by this share, so as to end on the right side. */
const OVERSHOOT = 0.5;
const FIRST_PENALTY = 2;

/** What a step must not leave open, and what it lowers. Where targets are out of reach, it lowers their shortfall. */
function marksOf(problem: Problem, point: Trial | Proposal, isShort: boolean): { gap: number; value: number } {
  const cost = costOf(problem, point.flows, isShort);
  return isShort
    ? { gap: point.breach, value: point.shortfall + MOVEMENT_WEIGHT * cost }
    : { gap: point.breach + point.shortfall, value: cost };
}

function aimedBeyond({ goals }: Problem, { covers }: Trial, estimates: (Estimate | undefined)[]): typeof estimates {
  return estimates.map((estimate, k) => {
    const lack = Math.max(-marginOf(goals[k], covers[k]), 0);
    return estimate && goals[k].bends ? { ...estimate, rest: estimate.rest - OVERSHOOT * lack } : estimate;
  });
}

/** Takes one step, or narrows the region. It is false once nothing more is to be gained. */
async function step(bench: Bench, state: DescentState, most: Flows, isClosing: boolean): Promise<boolean> {
  const { problem } = bench;
  const { current } = state;
  const missed = current.breach + current.shortfall;
  if (isClosing && missed === 0) return false;
  const radius = Math.min(state.radius, missed > 0 ? (isClosing ? CLOSING_ZOOM : ZOOM) * missed : Infinity);
  const width = Math.min(state.width, radius / 2);
  const estimates = estimatesAt(bench, current, width, most);
  const aims = isClosing ? aimedBeyond(problem, current, estimates) : estimates;
  const proposal = propose(problem, aims, { centre: current.flows, radius, most }, "cost");
  if (!proposal) {
    state.radius = SHRINK * radius;
    return true;
  }
  const isShort = proposal.shortfall > 0;
  const [here, promised] = [current, proposal].map((point) => marksOf(problem, point, isShort));
  const closed = here.gap - promised.gap;
  if (closed > 0) state.penalty = Math.max(state.penalty, (2 * (promised.value - here.value)) / closed);
  const gainOf = ({ gap, value }: typeof here): number => here.value - value + state.penalty * (here.gap - gap);
  if (closed <= 0 && gainOf(promised) <= LEAST_GAIN * Math.abs(here.value)) {
    state.width = NARROW * width;
    return width > FINEST * problem.scale && estimates.some((_, k) => problem.goals[k].bends);
  }
  const trial = await tryFlows(bench, proposal.flows);
  if (isBetter(problem, trial, state.best)) state.best = trial;
  const kept = gainOf(marksOf(problem, trial, isShort)) / gainOf(promised);
  const length = Math.max(...trial.flows.map((flow, k) => Math.abs(flow - current.flows[k])));
  if (kept >= ENOUGH) state.current = trial;
  if (kept < POOR) state.radius = SHRINK * length;
  else if (kept > GOOD) state.radius = Math.max(state.radius, GROW * length);
  state.width = length / 2;
  return length > 0;
}

/** The best trial on the way down from `start`. `radius` is the first step's, and `most` bounds each flow. */
export async function descend(bench: Bench, start: Trial, radius: number, most: Flows): Promise<Trial> {
  const state: DescentState = { current: start, best: start, radius, width: radius / 2, penalty: FIRST_PENALTY };
  const steps = SEEKING_STEPS + CLOSING_STEPS;
  for (let count = 0; count < steps; count++) {
    bench.problem.passes.progress?.("Searching for a plan", count / steps);
    if (!(await step(bench, state, most, count >= SEEKING_STEPS))) break;
  }
  return state.best;
}

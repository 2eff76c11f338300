import { compile } from "../engine/compile.js";
import type { Group } from "../engine/group.js";
import { withChanges } from "../model/changes.js";
import { total } from "../numerics/statistics.js";
import { type Flows, plannedChanges } from "./network.js";
import type { Goal, Problem } from "./problem.js";
import { type Standing, standingsOf } from "./standing.js";

/** Some moves, and what an aggregation of every scenario says of them. Amounts are in the model's currency. */
export interface Trial {
  flows: Flows;
  /** For each goal. */
  standings: Standing[];
  shortfalls: number[];
  shortfall: number;
}

/** The share of the group's size within which two amounts of a plan are the same. */
export const CLOSE = 1e-9;

/** The group with the flows made, compiled. `state` is a position in `Problem.states`, where 0 has no stress. */
export function plannedGroup({ group, channels, states }: Problem, flows: Flows, state: number): Group {
  const { model } = states[state].live.study.group;
  return compile(withChanges(model, plannedChanges(group, channels, flows, model), "plan"));
}

/** The base rate of a goal's currency in its state. */
export function rateOf({ states }: Problem, { node, state }: { node: number; state: number }): number {
  return states[state].live.study.group.nodes[node].exchange.base;
}

/** Under a guarantee, an entity that is emptied has no SCR left. It has no ratio either, so it meets no target. */
export function isEmptied({ before }: Goal, { nav }: Standing): boolean {
  return before.ratio !== null && Math.abs(nav) <= 1e-4 * before.scr;
}

/** The NAV that a goal lacks for its target, in the model's currency. It is 0 if the target is met but for rounding. */
export function shortfallOf(problem: Problem, goal: Goal, standing: Standing): number {
  const scr = isEmptied(goal, standing) ? Math.max(goal.before.scr, standing.scr) : standing.scr;
  const short = rateOf(problem, goal) * (goal.ratio * scr - standing.nav);
  return short > CLOSE * problem.scale ? short : 0;
}

/** Makes the moves and aggregates every scenario, in each state, to see where every goal then stands. */
export function tryFlows(problem: Problem, flows: Flows): Trial {
  const { goals, states } = problem;
  const standings = states.flatMap(({ live }, state) =>
    standingsOf(
      live,
      plannedGroup(problem, flows, state),
      goals.filter((goal) => goal.state === state),
    ),
  );
  const shortfalls = goals.map((goal, k) => shortfallOf(problem, goal, standings[k]));
  return { flows, standings, shortfalls, shortfall: total(shortfalls) };
}

/** What a plan is judged by, in order: lower is better. */
function marks({ channels }: Problem, { flows, shortfall }: Trial): number[] {
  return [shortfall, channels[0].kind === "raise" || shortfall > 0 ? flows[0] : -flows[0], total(flows.slice(1))];
}

/** `by` is the least gain that counts, as a share of the group's size. */
export function isBetter(problem: Problem, trial: Trial, than: Trial, by: number = 100 * CLOSE): boolean {
  if ((trial.shortfall === 0) !== (than.shortfall === 0)) return trial.shortfall === 0;
  const others = marks(problem, than);
  return (
    (marks(problem, trial)
      .map((mark, i) => mark - others[i])
      .find((gap) => Math.abs(gap) > by * problem.scale) ?? 0) < 0
  );
}

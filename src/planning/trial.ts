import { compile } from "../engine/compile.js";
import type { Group } from "../engine/group.js";
import { headlineWeights, type Study } from "../engine/study.js";
import { scanVariants } from "../engine/variants.js";
import { applyTax } from "../entities/standalone.js";
import { withCash } from "../model/model.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { totalOf } from "../numerics/statistics.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import type { Measurement } from "../solvency/measure.js";
import { excessOf } from "./allowances.js";
import { ruleAfterDividend } from "./dividend.js";
import { CLOSE, type Cover, type Goal, isEconomic, lackOf } from "./goals.js";
import { legalCovers, measured, withScrsHeld } from "./law.js";
import { byNode, type Flows } from "./network.js";
import { coverIn, type Problem } from "./problem.js";

/** Some moves, and where every goal stands after them. Amounts are in the model's currency. */
export interface Trial {
  flows: Flows;
  /** The planned group in each state. */
  groups: Group[];
  /** By goal. */
  covers: Cover[];
  measurement?: Measurement;
  /** What the floors lack, with any excess over the rules on moves. Only a trial without any may be the plan. */
  breach: number;
  /** What the targets lack. */
  shortfall: number;
}

/** What trials are made on. */
export interface Bench {
  problem: Problem;
  /** All scenarios, or those that can reach the tails. */
  scenarios: Scenarios;
  /** The goals that count. A floor that bends is watched only once some plan has broken it. */
  watched: ReadonlySet<Goal>;
}

/** What moving one unit weighs, against raising one or paying one out. */
export const MOVEMENT_WEIGHT = 1e-4;
/** What a dividend out of cash weighs, against any other move. */
const CASH_WEIGHT = 0.01;
/** The share within which two shortfalls are the same. */
const SAME_SHORTFALL = 1e-7;

/** By channel: what one unit counts toward the amount that is moved within the group. */
export function movementWeights({ allowances }: Problem): number[] {
  return allowances.isCash.map((isCash, k) => (k === 0 ? 0 : isCash ? CASH_WEIGHT : 1));
}

/** The amount that some flows move within the group. */
export function movementOf(problem: Problem, flows: Flows): number {
  return totalOf(movementWeights(problem), (weight, k) => weight * flows[k]);
}

/** 1 if the flow to or from outside should be small, and −1 if large. No dividend is paid while a target is missed. */
export function outsideSign({ channels }: Problem, isShort: boolean): number {
  return channels[0].kind === "raise" || isShort ? 1 : -1;
}

/** What the search lowers once the targets are met as far as they can be. */
export function costOf(problem: Problem, flows: Flows, isShort: boolean): number {
  return outsideSign(problem, isShort) * flows[0] + MOVEMENT_WEIGHT * movementOf(problem, flows);
}

/**
 * The group of a state with the flows made. Given a trial whose flows differ only at some nodes, it shares the other
 * nodes with that, so that only what differs is aggregated again.
 */
export function plannedGroup(
  { group, channels, states }: Problem,
  flows: Flows,
  state: number,
  like?: { trial: Trial; differing: readonly number[] },
): Group {
  const today = states[state].study.group;
  const [added, declared] = [byNode(group, channels, flows, "effects"), byNode(group, channels, flows, "declared")];
  const before = like?.trial.groups[state] ?? today;
  const nodes = [...before.model.nodes];
  for (const i of like?.differing ?? nodes.keys()) {
    const rate = group.nodes[i].exchange.base;
    const node = added[i] === 0 ? today.model.nodes[i] : withCash(today.model.nodes[i], added[i] / rate);
    const moved = declared[i] === 0 ? [] : ruleAfterDividend(node.rule, declared[i] / rate);
    nodes[i] = moved.length === 0 ? node : { ...node, rule: { ...node.rule, ...Object.fromEntries(moved) } };
  }
  return compile({ ...today.model, nodes }, before);
}

/** A node's cover in a planned group, from its lowest NAVs in ascending order. */
export function coverFrom(study: Study, planned: Group, node: number, sorted: Float64Array): Cover {
  const { nav } = planned.nodes[node].base;
  const scr = weightedDrop(headlineWeights(study), nav, applyTax(planned, node, sorted.slice()));
  return coverIn(planned, node, { nav, scr });
}

/** A trial from the cover of each goal. */
export function judged(
  { problem, watched }: Pick<Bench, "problem" | "watched">,
  figures: Omit<Trial, "breach" | "shortfall">,
): Trial {
  const { group, channels, allowances, goals } = problem;
  const lacks = goals.map((goal, k) => (watched.has(goal) ? lackOf(goal, figures.covers[k]) : 0));
  const excess = excessOf(group, channels, allowances, figures.flows, figures.groups[0]);
  return {
    ...figures,
    breach: excess + totalOf(goals, ({ kind }, k) => (kind === "target" ? 0 : lacks[k])),
    shortfall: totalOf(goals, ({ kind }, k) => (kind === "target" ? lacks[k] : 0)),
  };
}

/** The statement of a planned group. The scenarios are read only if `isExact` asks for it and moves can matter. */
export async function statementAfter(
  { law, states, passes }: Problem,
  planned: Group,
  isExact: boolean,
): Promise<Measurement | undefined> {
  if (!law) return undefined;
  return law.bends && isExact ? measured(states[0].study, passes, planned) : withScrsHeld(law.before, planned);
}

/** Makes the moves, and aggregates the bench's scenarios for the watched goals whose SCR can change. */
export async function tryFlows(bench: Bench, flows: Flows): Promise<Trial> {
  const { problem, scenarios, watched } = bench;
  const groups = problem.states.map((_, state) => plannedGroup(problem, flows, state));
  const economic = problem.states.flatMap(({ study }, state) => {
    const planned = groups[state];
    const goals = problem.goals.filter((goal) => isEconomic(goal) && goal.state === state);
    const nodes = [...new Set(goals.filter((goal) => goal.bends && watched.has(goal)).map(({ node }) => node))];
    const { sorted } = scanVariants({ ...study, scenarios }, nodes.length > 0 ? [{ group: planned, nodes }] : []);
    return goals.map((goal): [Goal, Cover] => {
      const { node, before } = goal;
      const { exchange, base } = planned.nodes[node];
      return nodes.includes(node)
        ? [goal, coverFrom(study, planned, node, sorted[0][nodes.indexOf(node)])]
        : [goal, { funds: exchange.base * base.nav, required: before.required }];
    });
  });
  const floors = problem.law?.floors.length ?? 0;
  const isExact = [...watched].some((goal) => goal.bends && !isEconomic(goal));
  const measurement = await statementAfter(problem, groups[0], isExact);
  const byGoal = new Map(economic);
  const covers = [
    ...problem.goals.slice(0, problem.goals.length - floors).map((goal) => byGoal.get(goal) as Cover),
    ...(measurement ? legalCovers(groups[0], measurement) : []),
  ];
  return judged(bench, { flows, groups, covers, measurement });
}

/** Whether a trial is a better plan than another: safe first, then nearer to the targets, and then cheaper. */
export function isBetter(problem: Problem, trial: Trial, than: Trial): boolean {
  if (trial.breach > 0 || than.breach > 0) return trial.breach < than.breach;
  const gap = trial.shortfall - than.shortfall;
  if (Math.abs(gap) > SAME_SHORTFALL * Math.max(trial.shortfall, than.shortfall)) return gap < 0;
  const [cost, other] = [trial, than].map(({ flows, shortfall }) => costOf(problem, flows, shortfall > 0));
  return cost < other - CLOSE * Math.abs(other);
}

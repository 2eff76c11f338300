import { totalOf } from "../numerics/statistics.js";
import { baseCase } from "./base-case.js";
import type { Estimate } from "./estimates.js";
import type { Flows } from "./network.js";
import type { Problem } from "./problem.js";
import { Program } from "./program.js";
import type { Answer } from "./solver.js";
import { minus, plus, type Sum, times, valueAt } from "./sums.js";
import { MOVEMENT_WEIGHT, movementWeights, outsideSign } from "./trial.js";

/** The flows that a program may choose among. Amounts are in the model's currency. */
export interface Region {
  /** Where the estimates were made. */
  centre: Flows;
  /** How far each flow may go from there. */
  radius: number;
  /** By channel, the largest flow. */
  most: Flows;
}

/** How far a program goes once the shortfall is least: no further, to the cost, or to each part of that in turn. */
export type Depth = "shortfall" | "cost" | "proof";

/** The best flows of a program, and what its estimates say that the floors and the targets then lack. */
export interface Proposal {
  flows: Flows;
  breach: number;
  shortfall: number;
  /** Whether the shortfall and the objective, and then the amount moved, are proved to be the best of the program. */
  proven: boolean;
  provenLeast: boolean;
}

/** The solver's tolerances are absolute, so a region's radius is always this many of its units. */
const UNITS_IN_RADIUS = 1000;
/** In those units: less than this is the solver's noise. */
const NOISE = 1e-7;
/** The share of the group's size that float64 may lose in a sum over it. */
const ROUNDING = 1e-14;
/** Flows are cut to this many digits, so that 20 does not read 19.999999999999996. */
const DIGITS = 12;

/** By channel: the most that its links and its payers' TNAVs allow. Capital never goes round, so that is finite. */
export function mostFlows({ group, channels, allowances }: Problem, mostRaised: number): Flows {
  const { spendable, payable } = allowances;
  const sheets = totalOf(
    group.nodes,
    ({ exchange }, i) => exchange.base * Math.max(group.model.nodes[i].sheet?.nav ?? 0, 0),
  );
  // An insurer's own funds may exceed its balance sheets, by ancillary own funds.
  const all = (channels[0].kind === "raise" ? mostRaised : 0) + (spendable.includes(Infinity) ? 2 : 1) * sheets;
  return channels.map(({ kind, limit, declared }) =>
    Math.min(kind === "raise" ? mostRaised : all, limit, ...declared.map(([node, amount]) => payable[node] / amount)),
  );
}

/** All flows that raise no more than `mostRaised`, seen from no move. */
export function wholeRegion(problem: Problem, mostRaised: number): Region {
  const most = mostFlows(problem, mostRaised);
  return { centre: most.map(() => 0), radius: Math.max(...most, problem.scale), most };
}

/** A node pays no more than its TNAV, and does not both pay a dividend and take an injection. */
function stateDividend(program: Program, dividend: Sum, injections: readonly Sum[], headroom: Sum): void {
  const [least, most] = program.range(dividend);
  const taken = injections.filter((injection) => program.range(injection)[1] > 0);
  const [lowest, highest] = program.range(headroom);
  if (most <= 0 || (taken.length === 0 && lowest >= 0)) return;
  const isBarred = highest < 0 || taken.some((injection) => program.range(injection)[0] > 0);
  if (isBarred) {
    program.atLeast(0, dividend);
    return;
  }
  const isPaying = least > 0 ? plus(1) : program.switch(dividend);
  program.atLeast(times(most, isPaying), dividend);
  for (const injection of taken) program.atLeast(times(program.range(injection)[1], minus(1, isPaying)), injection);
  if (lowest < 0) program.atLeast(headroom, times(lowest, minus(1, isPaying)));
}

/** States the rules on moves, and returns each state's base NAVs. */
function stateMoves(program: Program, problem: Problem, flows: readonly Sum[], unit: number): Sum[][] {
  const { group, channels, states, allowances, scale } = problem;
  const [effects, dividends] = (["effects", "declared"] as const).map((part) => {
    const parts = group.nodes.map((): Sum[] => []);
    for (const [k, channel] of channels.entries())
      for (const [i, amount] of channel[part]) parts[i].push(times(amount, flows[k]));
    return parts.map((sums) => plus(...sums));
  });
  const added = effects.map((sum, i) => program.bounded(sum, -allowances.spendable[i] / unit));
  const cases = states.map(({ stress, study }) => {
    const revalued = (sum: Sum, i: number): Sum =>
      times(study.group.nodes[i].exchange.base / group.nodes[i].exchange.base, sum);
    return baseCase(program, study.group, unit, added.map(revalued), dividends.map(revalued), stress !== undefined);
  });
  for (const i of group.upward.slice(0, -1)) {
    program.atLeast(allowances.payable[i] / unit, dividends[i]);
    const injections = flows.filter((_, k) => channels[k].kind === "injection" && channels[k].node === i);
    stateDividend(program, dividends[i], injections, cases[0].headroom[i]);
  }
  for (const { limit, uses } of allowances.links)
    program.atLeast(limit / unit, plus(...uses.map((use, k) => times(use, flows[k]))));
  // A cross-holding, a guarantee or a steep schedule could otherwise turn trapped capital into own funds.
  const ownFunds = (group.nodes[group.root].base.nav + ROUNDING * scale) / unit;
  program.atLeast(plus(ownFunds, times(channels[0].effects[0][1], flows[0])), cases[0].navs[group.root]);
  return cases.map(({ navs }) => navs);
}

/**
 * The flows within a region that keep the floors, then miss the targets by least, and then cost least. `estimates` are
 * by goal, and a goal without one is left out. The `favoured` channels carry as much as they can, whatever it costs.
 * It is undefined if the solver finds nothing.
 */
export function propose(
  problem: Problem,
  estimates: readonly (Estimate | undefined)[],
  { centre, radius, most }: Region,
  depth: Depth,
  favoured: readonly number[] = [],
): Proposal | undefined {
  const unit = radius / UNITS_IN_RADIUS;
  const program = new Program(problem.solver);
  const flows = centre.map((flow, k) => {
    const high = Math.max(Math.min(flow + radius, most[k]), 0);
    return program.variable(
      Math.min(Math.max(flow - radius, 0), high) / unit,
      high / unit,
      Math.min(flow, high) / unit,
    );
  });
  const navs = stateMoves(program, problem, flows, unit);
  const lacks = problem.goals.map(({ state, node }, k) => {
    if (!estimates[k]) return plus(0);
    const { rest, weight, slopes } = estimates[k];
    const changes = slopes.flatMap((slope, j) => (slope === 0 ? [] : times(slope, minus(flows[j], centre[j] / unit))));
    const missing = times(-1, plus(rest / unit, weight === 0 ? 0 : times(weight, navs[state][node]), ...changes));
    const [low, high] = program.range(missing);
    const lack = program.variable(Math.max(low, 0), Math.max(high, 0));
    program.atLeast(lack, missing);
    return lack;
  });
  const [breach, shortfall] = [false, true].map((isTarget) =>
    plus(...lacks.filter((_, k) => (problem.goals[k].kind === "target") === isTarget)),
  );
  let best: Answer | undefined;
  let isSolved = true;
  const stage = (objective: Sum): boolean => {
    if (objective.terms.size === 0) return true;
    const answer = program.minimise(objective);
    best = answer ?? best;
    isSolved &&= answer !== undefined;
    return answer?.proven ?? false;
  };
  const amountOf = (sum: Sum): number => {
    const amount = best ? valueAt(sum, best.values) : sum.constant;
    return amount > NOISE ? Number((unit * amount).toPrecision(DIGITS)) : 0;
  };
  const lackOf = (isTarget: boolean): number =>
    totalOf(problem.goals, ({ kind, tolerance }, k) =>
      (kind === "target") === isTarget && amountOf(lacks[k]) > tolerance ? amountOf(lacks[k]) : 0,
    );
  const pushed = times(-1, plus(...favoured.map((k) => flows[k])));
  let proven = [breach, shortfall, pushed].map(stage).every(Boolean);
  const outside = times(outsideSign(problem, lackOf(true) > 0), flows[0]);
  const movement = plus(...movementWeights(problem).map((weight, k) => times(weight, flows[k])));
  let provenLeast = false;
  if (depth === "cost") stage(plus(times(1 / MOVEMENT_WEIGHT, outside), movement));
  if (depth === "proof") {
    proven = stage(outside) && proven;
    provenLeast = stage(movement) && proven;
  }
  if (!best && !isSolved) return undefined;
  return { flows: flows.map(amountOf), breach: lackOf(false), shortfall: lackOf(true), proven, provenLeast };
}

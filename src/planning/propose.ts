import { totalOf } from "../numerics/statistics.js";
import { baseCase } from "./base-case.js";
import type { Flows } from "./network.js";
import type { Goal, Problem } from "./problem.js";
import { minus, Program, plus, type Solution, type Sum, times } from "./program.js";
import { CLOSE, rateOf } from "./trial.js";

/** What the program is told of a goal's SCR, in the model's currency: its value, or the goal's NAV in its tail as a line, perhaps measured from its base NAV. */
export type ScrEstimate =
  { scr: number } | { tail: number; at: Flows; slopes: readonly number[]; margin: number; isFromBase: boolean };

export interface ProposalRequest {
  /** A goal without an estimate is left out. */
  scrEstimate(goal: Goal, position: number): ScrEstimate | undefined;
  mostRaised: number;
  /** Keeps each flow within `radius` of these. */
  near?: { flows: Flows; radius: number };
  /** Stops once the least shortfall is known. */
  shortfallOnly?: boolean;
}

export interface Proposal {
  flows: Flows;
  shortfall: number;
  /** Whether the shortfall and the objective, and then the amount moved, are proved to be the best of the program. */
  proven: boolean;
  provenLeast: boolean;
}

function flowVariables(
  program: Program,
  { group, channels }: Problem,
  { mostRaised, near }: ProposalRequest,
  unit: number,
): { flows: Sum[]; most: number } {
  // Capital goes up and then down, never round, so no flow exceeds all that there is.
  const most =
    mostRaised +
    totalOf(group.nodes, ({ exchange }, i) => exchange.base * Math.max(group.model.nodes[i].sheet?.nav ?? 0, 0));
  const flows = channels.map(({ kind, limit }, k) => {
    const [centre, radius] = near ? [near.flows[k], near.radius] : [0, Infinity];
    const high = Math.min(kind === "raise" ? mostRaised : most, limit, centre + radius);
    return program.variable(Math.min(Math.max(centre - radius, 0), high) / unit, high / unit);
  });
  return { flows, most: most / unit };
}

/** States the rules on moves, and returns each state's base NAVs. */
function stateMoves(
  program: Program,
  { group, channels, states }: Problem,
  flows: readonly Sum[],
  most: number,
  unit: number,
): Sum[][] {
  const effects = group.nodes.map((): Sum[] => []);
  const dividends = group.nodes.map(() => plus(0));
  channels.forEach((channel, k) => {
    for (const [i, amount] of channel.effects) effects[i].push(times(amount, flows[k]));
    if (channel.kind === "dividend") dividends[channel.node] = flows[k];
  });
  const added = group.nodes.map(({ exchange }, i) =>
    program.named(
      plus(...effects[i]),
      -Math.max((exchange.base * (group.model.nodes[i].sheet?.nav ?? 0)) / unit, 0),
      most,
    ),
  );
  const cases = states.map(({ stress, live: { study } }) => {
    const revalued = (sum: Sum, i: number): Sum =>
      times(study.group.nodes[i].exchange.base / group.nodes[i].exchange.base, sum);
    return baseCase(program, study.group, unit, added.map(revalued), dividends.map(revalued), stress !== undefined);
  });
  const pays = new Map<number, Sum>();
  const holdTo = (flow: Sum, isOpen: Sum): void => program.atLeast(times(program.range(flow)[1], isOpen), flow);
  channels.forEach(({ kind, node }, k) => {
    if (kind === "injection") holdTo(flows[k], minus(1, pays.get(node) ?? 0));
    if (kind !== "dividend") return;
    const isPaying = program.switch(flows[k]);
    const headroom = cases[0].headroom[node];
    pays.set(node, isPaying);
    holdTo(flows[k], isPaying);
    program.atLeast(headroom, times(Math.min(program.range(headroom)[0], 0), minus(1, isPaying)));
  });
  // A cross-holding, a guarantee or a steep schedule could otherwise turn trapped capital into own funds.
  program.atLeast(
    plus(group.nodes[group.root].base.nav / unit, times(channels[0].effects[0][1], flows[0])),
    cases[0].navs[group.root],
  );
  return cases.map(({ navs }) => navs);
}

/** The moves that miss the targets by least, then best meet the objective, then move the least. */
export function propose(problem: Problem, brief: ProposalRequest): Proposal | undefined {
  const { goals, channels, scale } = problem;
  // The solver's tolerances are absolute, so the group is always of size 1,000 to it.
  const unit = scale / 1000;
  const program = new Program(problem.highs);
  const { flows, most } = flowVariables(program, problem, brief, unit);
  const navs = stateMoves(program, problem, flows, most, unit);
  const shortfall = plus(
    ...goals.flatMap((goal, k) => {
      const scrEstimate = brief.scrEstimate(goal, k);
      if (!scrEstimate) return [];
      const nav = navs[goal.state][goal.node];
      const scr =
        "scr" in scrEstimate
          ? plus(scrEstimate.scr / unit)
          : minus(
              scrEstimate.isFromBase ? 0 : nav,
              plus(
                (scrEstimate.tail - scrEstimate.margin) / unit,
                ...scrEstimate.slopes.map((slope, j) => times(slope, minus(flows[j], scrEstimate.at[j] / unit))),
              ),
            );
      const missing = minus(times(goal.ratio, scr), nav);
      const short = program.variable(0, Math.max(program.range(missing)[1], 0));
      program.atLeast(short, missing);
      return [short];
    }),
  );
  let best: Solution | undefined;
  const stage = (objective: Sum): boolean => {
    const solution = program.minimise(objective);
    if (solution) program.atLeast(solution.valueOf(objective), objective);
    best = solution ?? best;
    return solution?.proven ?? false;
  };
  let proven = stage(shortfall);
  const amountOf = (sum: Sum): number => {
    const amount = unit * (best?.valueOf(sum) ?? 0);
    return amount > 0.1 * CLOSE * scale ? Number(amount.toPrecision(12)) : 0;
  };
  const missed = amountOf(shortfall);
  const objective = times(channels[0].kind === "raise" || missed > 0 ? 1 : -1, flows[0]);
  if (!brief.shortfallOnly) proven = stage(objective) && proven;
  const provenLeast = !brief.shortfallOnly && stage(plus(...flows.slice(1))) && proven;
  // Without a search, moving less may have made room for a better objective.
  if (!brief.shortfallOnly && !proven) stage(objective);
  return best && { flows: flows.map(amountOf), shortfall: missed, proven, provenLeast };
}

/** A goal's SCR as it is before any move, if no move can change it. */
export function fixedScrEstimate(problem: Problem, goal: Goal): ScrEstimate | undefined {
  return goal.bends ? undefined : { scr: rateOf(problem, goal) * goal.before.scr };
}

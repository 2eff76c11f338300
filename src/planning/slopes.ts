import { below } from "../engine/group.js";
import { navsOf } from "../engine/stream.js";
import { applyTax } from "../entities/standalone.js";
import type { Model } from "../model/model.js";
import { type Tail, tailMean } from "../numerics/ranking.js";
import { withScratch } from "../numerics/scratch.js";
import { total } from "../numerics/statistics.js";
import { RowReader } from "../scenarios/row-reader.js";
import { type Scenarios, scenariosFrom } from "../scenarios/scenarios.js";
import type { Goal, Problem } from "./problem.js";
import { plannedGroup, rateOf, type Trial } from "./trial.js";

/** Slopes only steer the search, so a sample of a long tail will do. */
const MOST_ROWS = 2048;

function sampleOf(model: Model, scenarios: Scenarios, { rows, weights }: Tail): { scenarios: Scenarios; tail: Tail } {
  const least = 1e-6 / rows.length;
  const weighty = Array.from(rows.keys()).filter((i) => weights[i] > least);
  const kept = weighty.filter((_, k) => k % Math.ceil(weighty.length / MOST_ROWS) === 0);
  const mass = total(kept.map((i) => weights[i]));
  const columns = withScratch(() => {
    const reader = new RowReader(model, scenarios, kept.length);
    reader.load(Uint32Array.from(kept, (i) => rows[i]));
    return reader.vectors.map((values) => values.slice());
  });
  return {
    scenarios: scenariosFrom(columns, kept.length),
    tail: { rows: Uint32Array.from(kept.keys()), weights: Float64Array.from(kept, (i) => weights[i] / mass) },
  };
}

/** How a goal's NAV in its tail moves with each flow, in the model's currency: a secant of about `step` on fixed scenarios. */
export function tailSlopes(
  problem: Problem,
  goal: Goal,
  { flows }: Trial,
  ownTail: Tail,
  step: number,
  isFromBase: boolean,
): number[] {
  const { node, state } = goal;
  const { group, channels } = problem;
  const { scenarios, tail } = sampleOf(group.model, problem.states[state].live.study.scenarios, ownTail);
  const inTail = (moved: readonly number[]): number => {
    const planned = plannedGroup(problem, moved, state);
    const navs = navsOf(planned, scenarios, [node], { top: node }).get(node) as Float64Array;
    return (
      rateOf(problem, goal) *
      (tailMean(tail, applyTax(planned, node, navs)) - (isFromBase ? planned.nodes[node].base.nav : 0))
    );
  };
  const felt = new Set([...below(group, node), ...group.instruments.flatMap(({ from, to }) => [from, to])]);
  const here = inTail(flows);
  return channels.map(({ effects, limit }, k) => {
    if (limit === 0 || !effects.some(([i]) => felt.has(i))) return 0;
    const [low, high] = [Math.max(flows[k] - step, 0), flows[k] + step];
    return (inTail(flows.with(k, high)) - (low === flows[k] ? here : inTail(flows.with(k, low)))) / (high - low);
  });
}

import { changedNodes } from "../engine/changed.js";
import { scanVariants, type Variant } from "../engine/variants.js";
import { totalOf } from "../numerics/statistics.js";
import { type Cover, type Goal, isEconomic, marginOf } from "./goals.js";
import { legalCovers, withScrsHeld } from "./law.js";
import type { Flows } from "./network.js";
import type { Problem } from "./problem.js";
import { type Bench, coverFrom, plannedGroup, type Trial } from "./trial.js";

/**
 * A goal's margin near a trial, in the model's currency: `rest` + `weight` · its node's base NAV + Σ slope · the change
 * in each flow. The program states that NAV exactly, with all its kinks.
 */
export interface Estimate {
  rest: number;
  weight: number;
  slopes: readonly number[];
}

/** A margin as it would be if the requirement stayed at `multiple` times its value in the trial. */
export function heldEstimate({ channels }: Problem, goal: Goal, cover: Cover, multiple = 1): Estimate {
  const margin = marginOf(goal, cover) - (multiple - 1) * goal.ratio * cover.required;
  if (isEconomic(goal)) return { rest: margin - cover.funds, weight: 1, slopes: [] };
  const isSolo = goal.kind === "scr" || goal.kind === "mcr";
  const slopes = channels.map(({ effects }) =>
    totalOf(effects, ([node, amount]) => (!isSolo || node === goal.node ? amount : 0)),
  );
  return { rest: margin, weight: 0, slopes };
}

/** A trial with one flow changed. */
interface Probe {
  channel: number;
  flows: Flows;
  /** By goal; absent where the change does not reach it. */
  covers: (Cover | undefined)[];
}

/** Aggregates, for each probe, only the nodes that it changes. One pass serves them all. */
function measureProbes({ problem, scenarios }: Bench, trial: Trial, probes: readonly Probe[], bending: Goal[]): void {
  for (const [state, { study }] of problem.states.entries()) {
    const goals = bending.filter((goal) => goal.state === state);
    if (goals.length === 0) continue;
    const group = trial.groups[state];
    const variants = probes.map(({ channel, flows }): Variant => {
      const { effects, declared } = problem.channels[channel];
      const differing = [...effects, ...declared].map(([node]) => node);
      const planned = plannedGroup(problem, flows, state, { trial, differing });
      const changed = new Set(changedNodes(group, planned));
      const reached = goals.filter((goal) => isEconomic(goal) && changed.has(goal.node));
      return { group: planned, nodes: [...new Set(reached.map(({ node }) => node))] };
    });
    const felt = variants.filter(({ nodes }) => nodes.length > 0);
    const { sorted } = scanVariants({ ...study, group, scenarios }, felt);
    const tails = new Map(felt.map((variant, k) => [variant, sorted[k]]));
    const legal = trial.measurement && !goals.every(isEconomic) ? trial.measurement : undefined;
    for (const [k, variant] of variants.entries()) {
      const { covers } = probes[k];
      for (const goal of goals.filter(isEconomic)) {
        const lowest = tails.get(variant)?.[variant.nodes.indexOf(goal.node)];
        if (lowest) covers[problem.goals.indexOf(goal)] = coverFrom(study, variant.group, goal.node, lowest);
      }
      const floors = legal ? legalCovers(variant.group, withScrsHeld(legal, variant.group)) : [];
      for (const [i, cover] of floors.entries()) covers[problem.goals.length - floors.length + i] = cover;
    }
  }
}

/**
 * By goal, the estimate of each that is watched. Where an SCR bends, the NAV in its tail follows secants that reach
 * `width` to either side, as far as `most` allows each flow to go.
 */
export function estimatesAt(bench: Bench, trial: Trial, width: number, most: Flows): (Estimate | undefined)[] {
  const { problem, watched } = bench;
  const bending = problem.goals.filter((goal) => goal.bends && watched.has(goal));
  const ends = trial.flows.map((flow, channel) =>
    [Math.max(flow - width, 0), Math.max(Math.min(flow + width, most[channel]), flow)].map(
      (end): Probe => ({ channel, flows: trial.flows.with(channel, end), covers: [] }),
    ),
  );
  const probes = ends.flat().filter(({ channel, flows }) => flows[channel] !== trial.flows[channel]);
  measureProbes(bench, trial, probes, bending);
  return problem.goals.map((goal, k) => {
    const here = trial.covers[k];
    if (!watched.has(goal)) return undefined;
    if (!goal.bends) return heldEstimate(problem, goal, here);
    // NAV − ratio · (NAV − tail) = (1 − ratio) · NAV + ratio · tail
    const weight = isEconomic(goal) ? 1 - goal.ratio : 0;
    const restOf = (cover: Cover = here): number => marginOf(goal, cover) - weight * cover.funds;
    const slopes = ends.map(([low, high], channel) => {
      const run = high.flows[channel] - low.flows[channel];
      return run > 0 ? (restOf(high.covers[k]) - restOf(low.covers[k])) / run : 0;
    });
    return { rest: restOf(), weight, slopes };
  });
}

import type { Highs } from "highs";
import type { Passes } from "../engine/all-passes.js";
import type { Group } from "../engine/group.js";
import { underStress } from "../engine/stresses.js";
import { nodeNamed, type Study } from "../engine/study.js";
import type { Plan } from "../model/model.js";
import { totalOf } from "../numerics/statistics.js";
import { type Allowances, allowancesOf } from "./allowances.js";
import { type Cover, floorOf, type Goal, goalOf, scrBends } from "./goals.js";
import { type Law, lawOf } from "./law.js";
import { type Channel, channelsOf, partiesOf } from "./network.js";
import { Solver } from "./solver.js";
import { type EntityPosition, type Standings, standingsOf } from "./standing.js";

/** The group as it stands, or under a stress that has targets. */
export interface State {
  stress?: string;
  study: Study;
}

export interface Problem {
  solver: Solver;
  passes: Passes;
  group: Group;
  /** The first has no stress. */
  states: State[];
  /** The economic ones, and then the floors of `law`. */
  goals: Goal[];
  /** By state: how the nodes with an economic goal stand before any move. */
  before: Standings[];
  law?: Law;
  channels: Channel[];
  allowances: Allowances;
  /** The size of the group, in the model's currency. */
  scale: number;
}

/** A node's NAV and SCR in the model's currency. */
export function coverIn({ nodes }: Group, node: number, { nav, scr }: { nav: number; scr: number }): Cover {
  const rate = nodes[node].exchange.base;
  return { funds: rate * nav, required: rate * scr };
}

/** The nodes that have a target in a state. Without a stress, the root is among them in any case. */
export function targetsIn(group: Group, stress?: string): { node: number; ratio?: number }[] {
  const targets = (group.model.plan?.targets ?? [])
    .filter((target) => target.stress === stress)
    .map(({ id, ratio }) => ({ node: nodeNamed(group, id, "plan.targets"), ratio }));
  return stress !== undefined || targets.some(({ node }) => node === group.root)
    ? targets
    : [...targets, { node: group.root }];
}

/** A plan's targets, floors and channels, with each entity as it stands before any move. */
export async function problemOf(highs: Highs, study: Study, passes: Passes, plan: Plan): Promise<Problem> {
  const { group } = study;
  const { model, root } = group;
  const states: State[] = [
    { study },
    ...model.stresses
      .filter(({ name }) => plan.targets.some(({ stress }) => stress === name))
      .map((stress) => ({ stress: stress.name, study: underStress(study, stress) })),
  ];
  const channels = channelsOf(group, plan);
  const isMoved = partiesOf(group);
  const before: Standings[] = [];
  for (const state of states)
    before.push(await standingsOf(state.study, passes.variants, targetsIn(group, state.stress)));
  const coverBefore = (state: number, node: number): Cover =>
    coverIn(states[state].study.group, node, before[state].positions.get(node) as EntityPosition);
  const targets = states.flatMap(({ stress }, state) =>
    targetsIn(group, stress).flatMap(({ node, ratio }) => {
      if (ratio === undefined) return [];
      const bends = scrBends(group, node, isMoved);
      return goalOf(group, { kind: "target", node, state, ratio, least: 0, bends, before: coverBefore(state, node) });
    }),
  );
  const law = model.solvency && (await lawOf(study, passes, channels, isMoved));
  const floor = floorOf(group, "economic", root, coverBefore(0, root), scrBends(group, root, isMoved));
  const goals = [...targets, floor, ...(law?.floors ?? [])];
  const sheets = totalOf(group.nodes, ({ exchange }, i) => exchange.base * Math.abs(model.nodes[i].sheet?.nav ?? 0));
  const needs = goals.map(({ ratio, before: { funds, required } }) => ratio * Math.abs(required) + Math.abs(funds));
  const scale = Math.max(sheets, ...needs) || 1;
  return {
    solver: new Solver(highs),
    passes,
    group,
    states,
    // A node that holds nothing has no size of its own.
    goals: goals.map((goal) => (goal.tolerance > 0 ? goal : { ...goal, tolerance: floor.tolerance })),
    before,
    law,
    channels,
    allowances: allowancesOf(group, channels),
    scale,
  };
}

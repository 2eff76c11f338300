import type { Highs } from "highs";
import { heldShare } from "../engine/compile.js";
import { below, type Group, passesAtMovingRate } from "../engine/group.js";
import { underStress } from "../engine/stresses.js";
import { nodeNamed } from "../engine/study.js";
import { reportedScr } from "../entities/standalone.js";
import type { Plan, Target } from "../model/model.js";
import { passesAll } from "../model/rule.js";
import { totalOf } from "../numerics/statistics.js";
import { LiveGroup } from "../whatif/live.js";
import { type Channel, channelsOf } from "./network.js";
import { type Standing, standingsOf } from "./standing.js";

export interface Goal extends Target {
  node: number;
  /** The position in `Problem.states`. */
  state: number;
  /** Whether moves can change its SCR. */
  bends: boolean;
  before: Standing;
}

export interface Problem {
  highs: Highs;
  group: Group;
  /** The group as it stands, then under each stress that has targets. */
  states: { stress?: string; live: LiveGroup }[];
  goals: Goal[];
  channels: Channel[];
  /** The size of the group, in the model's currency. */
  scale: number;
}

/** A sure amount leaves an SCR alone unless it meets a bend in a rule, a moving exchange rate or a guarantee. */
function bends(group: Group, top: number): boolean {
  if (reportedScr(group, top) !== undefined) return false;
  const { model } = group;
  const inside = below(group, top);
  const isGuaranteed = group.instruments.some(({ terms }) => terms.type === "guarantee");
  return inside.some((i) => {
    const { rule } = model.nodes[i];
    if (isGuaranteed && group.instruments.some(({ from, to }) => from === i || to === i)) return true;
    return (
      i !== top && (!passesAll(rule) || (rule.fullDeficit && heldShare(model, i) < 1) || passesAtMovingRate(group, i))
    );
  });
}

/** A plan's targets and channels, with each entity as it stands before any move. */
export function problemOf(highs: Highs, live: LiveGroup, plan: Plan): Problem {
  const { study } = live;
  const { group } = study;
  const stresses = group.model.stresses.filter(({ name }) => plan.targets.some(({ stress }) => stress === name));
  const states: Problem["states"] = [
    { live },
    ...stresses.map((stress) => ({
      stress: stress.name,
      live: new LiveGroup(underStress(study, stress), live.megabytes / (2 * stresses.length)),
    })),
  ];
  const goals = states.flatMap(({ stress, live: one }, state) => {
    const targets = plan.targets
      .filter((target) => target.stress === stress)
      .map((target) => ({ ...target, node: nodeNamed(group, target.id, "plan.targets") }));
    const before = standingsOf(one, one.study.group, targets);
    return targets.map((target, k) => ({ ...target, state, bends: bends(group, target.node), before: before[k] }));
  });
  const sheets = totalOf(
    group.nodes,
    ({ exchange }, i) => exchange.base * Math.abs(group.model.nodes[i].sheet?.nav ?? 0),
  );
  const needs = goals.map(
    ({ node, ratio, before }) =>
      group.nodes[node].exchange.base * (ratio * Math.abs(before.scr) + Math.abs(before.nav)),
  );
  return { highs, group, states, goals, channels: channelsOf(group, plan), scale: Math.max(sheets, ...needs) || 1 };
}

import { compile } from "../engine/compile.js";
import type { Model, Plan } from "../model/model.js";
import { FUNGIBLE, TRANSFER_FIELDS } from "../model/rule-fields.js";
import { totalOf } from "../numerics/statistics.js";
import { allowancesOf } from "./allowances.js";
import { heldEstimate } from "./estimates.js";
import { channelsOf } from "./network.js";
import type { Problem } from "./problem.js";
import { propose, wholeRegion } from "./propose.js";
import { type Suspect, suspectsOf } from "./restraints.js";
import type { Blocker } from "./results.js";
import type { Trial } from "./trial.js";

const MOST_TRIED = 40;
/** The share of the shortfall that a lifting must remove to count. */
const LEAST_RELIEF = 1e-5;

/** The problem with the suspects' rules and links lifted. */
function freedOf(problem: Problem, suspects: readonly Suspect[]): Problem {
  const lifted = Object.fromEntries([...TRANSFER_FIELDS, "schedule" as const].map((field) => [field, FUNGIBLE[field]]));
  const freed = (model: Model): Model => ({
    ...model,
    nodes: model.nodes.map((node, i) =>
      suspects.some((suspect) => suspect.node === i) ? { ...node, rule: { ...node.rule, ...lifted } } : node,
    ),
  });
  const states = problem.states.map(({ stress, study }) => ({
    stress,
    study: { ...study, group: compile(freed(study.group.model), study.group) },
  }));
  const { group } = states[0].study;
  const plan = group.model.plan as Plan;
  const links = plan.links.filter((_, i) => !suspects.some(({ link }) => link === i));
  const channels = channelsOf(group, { ...plan, links });
  return { ...problem, group, states, channels, allowances: allowancesOf(group, channels) };
}

/** The least shortfall without the suspects, with every SCR held where the closest plan has it. */
function shortfallWithout(problem: Problem, { flows, covers, shortfall }: Trial, suspects: readonly Suspect[]): number {
  const freed = freedOf(problem, suspects);
  const estimates = problem.goals.map((goal, k) => {
    if (suspects.some((suspect) => suspect.goal === k)) return undefined;
    // The freed problem may have other channels, so its estimates start from no move.
    const moved = totalOf(heldEstimate(problem, goal, covers[k]).slopes, (slope, j) => slope * flows[j]);
    const estimate = heldEstimate(freed, goal, covers[k]);
    return { ...estimate, rest: estimate.rest - moved };
  });
  return (
    propose(freed, estimates, wholeRegion(freed, flows[0] + 2 * problem.scale), "shortfall")?.shortfall ?? shortfall
  );
}

/** What keeps the closest plan from its targets: each thing whose lifting helps or, if none does alone, all that help together. */
export function blockersOf(problem: Problem, closest: Trial): Blocker[] {
  const suspects = suspectsOf(problem, closest).sort((a, b) => Number(b.isReached) - Number(a.isReached));
  const present = shortfallWithout(problem, closest, []);
  const reliefOf = (some: readonly Suspect[]): number => {
    const relief = present - shortfallWithout(problem, closest, some);
    return relief > LEAST_RELIEF * closest.shortfall ? relief : 0;
  };
  const alone = suspects.slice(0, MOST_TRIED).flatMap((suspect) => {
    const relief = reliefOf([suspect]);
    return relief > 0 ? suspect.named.map((named) => ({ ...named, relief })) : [];
  });
  if (alone.length > 0) return alone.sort((a, b) => b.relief - a.relief);
  const whole = reliefOf(suspects);
  let needed = whole > 0 ? suspects : [];
  for (const suspect of needed.slice(0, MOST_TRIED)) {
    const others = needed.filter((other) => other !== suspect);
    if (reliefOf(others) >= whole * (1 - LEAST_RELIEF)) needed = others;
  }
  return needed.flatMap(({ named }) => named.map((one) => ({ ...one, relief: null })));
}

import { compile } from "../engine/compile.js";
import type { Group } from "../engine/group.js";
import type { Model } from "../model/model.js";
import { passesAll } from "../model/rule.js";
import type { Rule, TransferField } from "../model/rule-fields.js";
import { FUNGIBLE, RULE_FIELDS, TRANSFER_FIELDS } from "../model/rule-fields.js";
import { LiveGroup } from "../whatif/live.js";
import { channelsOf } from "./network.js";
import type { Problem } from "./problem.js";
import { propose } from "./propose.js";
import type { Blocker } from "./results.js";
import type { SearchOutcome } from "./search.js";
import { CLOSE, plannedGroup, rateOf } from "./trial.js";

const MOST_TRIED = 40;

/** Something that may stand in the way: a node's rule, the terms of a link, or another target. */
interface Suspect {
  named: Omit<Blocker, "relief">[];
  node?: number;
  link?: number;
  goal?: number;
}

/** The fields that keep some of a node's NAV from its owners. */
function holdingBack(rule: Rule, planned: Group, node: number, still: number): (keyof Rule)[] {
  const { nav, tnav } = planned.nodes[node].base;
  if (passesAll(rule) || nav - tnav <= still) return [];
  if (rule.schedule) return ["schedule"];
  const stated = TRANSFER_FIELDS.filter(
    (field) => RULE_FIELDS[field].chain === "surplus" && rule[field] !== FUNGIBLE[field],
  );
  const isCap = (field: TransferField): boolean => RULE_FIELDS[field].operation.isCap;
  const reached = stated.filter((field) => isCap(field) && planned.model.nodes[node].rule[field] <= tnav + still);
  return reached.length > 0 ? reached : stated.filter((field) => !isCap(field));
}

function suspectsOf(problem: Problem, { trial }: SearchOutcome): Suspect[] {
  const { group, goals, scale } = problem;
  const planned = plannedGroup(problem, trial.flows, 0);
  const still = 1e3 * CLOSE * scale;
  const rules = group.model.nodes.map(({ id, rule }, node) => ({
    node,
    named: holdingBack(rule, planned, node, still / group.nodes[node].exchange.base).map((field) => ({
      id,
      field,
      value: field === "schedule" ? null : (rule[field] as number),
    })),
  }));
  const links = (group.model.plan?.links ?? []).map(({ from, to, limit, cost }, link) => ({
    link,
    named: [
      ...(limit < Infinity ? [{ id: from, to, field: "limit", value: limit }] : []),
      ...(cost > 0 ? [{ id: from, to, field: "cost", value: cost }] : []),
    ],
  }));
  const targets = goals.flatMap((goal, k) => {
    const { nav, scr } = trial.standings[k];
    const isTight = trial.shortfalls[k] === 0 && rateOf(problem, goal) * (nav - goal.ratio * scr) <= still;
    return isTight
      ? [
          {
            goal: k,
            named: [
              { id: goal.id, field: "target", value: goal.ratio, ...(goal.stress ? { stress: goal.stress } : {}) },
            ],
          },
        ]
      : [];
  });
  return [...rules, ...links, ...targets].filter(({ named }) => named.length > 0);
}

/** The least shortfall without the suspects, with every SCR held where the closest plan has it. */
function shortfallWithout(
  problem: Problem,
  { trial, mostRaised }: SearchOutcome,
  suspects: readonly Suspect[],
): number {
  const lifted = Object.fromEntries([...TRANSFER_FIELDS, "schedule" as const].map((field) => [field, FUNGIBLE[field]]));
  const freed = (model: Model): Group =>
    compile({
      ...model,
      nodes: model.nodes.map((node, i) =>
        suspects.some((suspect) => suspect.node === i) ? { ...node, rule: { ...node.rule, ...lifted } } : node,
      ),
    });
  const states = problem.states.map(({ stress, live: { study } }) => ({
    stress,
    live: new LiveGroup({ ...study, group: freed(study.group.model) }),
  }));
  const { group } = states[0].live.study;
  const plan = group.model.plan as NonNullable<Model["plan"]>;
  const channels = channelsOf(group, {
    ...plan,
    links: plan.links.filter((_, i) => !suspects.some(({ link }) => link === i)),
  });
  const proposal = propose(
    { ...problem, group, states, channels },
    {
      scrEstimate: (goal, k) =>
        suspects.some((suspect) => suspect.goal === k)
          ? undefined
          : { scr: rateOf(problem, goal) * trial.standings[k].scr },
      mostRaised,
      shortfallOnly: true,
    },
  );
  return proposal?.shortfall ?? trial.shortfall;
}

/** What keeps the closest plan from its targets: each thing whose lifting helps or, if none does alone, all that help together. */
export function blockersOf(problem: Problem, found: SearchOutcome): Blocker[] {
  const suspects = suspectsOf(problem, found);
  const present = shortfallWithout(problem, found, []);
  const reliefOf = (some: readonly Suspect[]): number => {
    const relief = present - shortfallWithout(problem, found, some);
    return relief > 1e3 * CLOSE * problem.scale ? relief : 0;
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
    if (reliefOf(others) >= whole * (1 - 1e-6)) needed = others;
  }
  return needed.flatMap(({ named }) => named.map((one) => ({ ...one, relief: null })));
}

import type { Group } from "../engine/group.js";
import { passesAll } from "../model/rule.js";
import { FUNGIBLE, RULE_FIELDS, type Rule, TRANSFER_FIELDS, type TransferField } from "../model/rule-fields.js";
import { totalOf } from "../numerics/statistics.js";
import { CLOSE, marginOf } from "./goals.js";
import { byNode, partiesOf } from "./network.js";
import type { Problem } from "./problem.js";
import type { Restraint } from "./results.js";
import type { Trial } from "./trial.js";

/** Something that may stand in a plan's way: a node's rule, the terms of a link, or a goal. */
export interface Suspect {
  named: Restraint[];
  /** Whether the plan has gone as far as it allows. */
  isReached: boolean;
  node?: number;
  link?: number;
  goal?: number;
}

/** The share of its own size within which a limit or a goal counts as reached. */
const REACHED = 1e-5;

/** The fields that keep some of a node's NAV from its owners. */
function holdingBack(rule: Rule, planned: Group, node: number): (keyof Rule)[] {
  const { base, scale } = planned.nodes[node];
  const still = REACHED * scale;
  if (passesAll(rule) || base.nav - base.tnav <= still) return [];
  if (rule.schedule) return ["schedule"];
  const stated = TRANSFER_FIELDS.filter(
    (field) => RULE_FIELDS[field].chain === "surplus" && rule[field] !== FUNGIBLE[field],
  );
  const isCap = (field: TransferField): boolean => RULE_FIELDS[field].operation.isCap;
  const reached = stated.filter((field) => isCap(field) && planned.model.nodes[node].rule[field] <= base.tnav + still);
  return reached.length > 0 ? reached : stated.filter((field) => !isCap(field));
}

function ruleSuspects({ group, channels }: Problem, { groups: [planned] }: Trial): Suspect[] {
  const isParty = partiesOf(group);
  const onRoutes = new Set(channels.flatMap(({ hops }) => hops.map(({ to }) => to)));
  return group.model.nodes.map(({ id, rule }, node) => ({
    node,
    isReached:
      (isParty[node] || onRoutes.has(node)) && planned.nodes[node].base.tnav <= REACHED * group.nodes[node].scale,
    named: (node === group.root ? [] : holdingBack(rule, planned, node)).map((field) => ({
      id,
      field,
      value: field === "schedule" ? null : (rule[field] as number),
    })),
  }));
}

function linkSuspects({ group: { model, nodes }, channels }: Problem, { flows }: Trial): Suspect[] {
  return (model.plan?.links ?? []).map(({ from, to, limit, cost }, link) => {
    const sent = totalOf(channels, ({ hops }, k) =>
      totalOf(hops, (hop) =>
        nodes[hop.from].id === from && nodes[hop.to].id === to
          ? (hop.share * flows[k]) / nodes[hop.from].exchange.base
          : 0,
      ),
    );
    return {
      link,
      isReached: sent >= limit * (1 - REACHED),
      named: [
        ...(limit < Infinity ? [{ id: from, to, field: "limit", value: limit }] : []),
        ...(cost > 0 ? [{ id: from, to, field: "cost", value: cost }] : []),
      ],
    };
  });
}

function goalSuspects({ goals, states }: Problem, { covers }: Trial): Suspect[] {
  return goals.flatMap((goal, k) => {
    const margin = marginOf(goal, covers[k]);
    if (margin < -goal.tolerance || margin > (REACHED / CLOSE) * goal.tolerance) return [];
    const { stress } = states[goal.state];
    const named = [{ id: goal.id, field: goal.kind, value: goal.ratio, ...(stress ? { stress } : {}) }];
    return { goal: k, isReached: true, named };
  });
}

/** The rules that trap capital after a plan, the links that have terms, and the goals on which the plan ends. */
export function suspectsOf(problem: Problem, trial: Trial): Suspect[] {
  return [goalSuspects, ruleSuspects, linkSuspects]
    .flatMap((find) => find(problem, trial))
    .filter(({ named }) => named.length > 0);
}

/** All that a plan has gone as far as: floors, rules and links, then targets, then what is spent. */
export function restraintsOf(problem: Problem, trial: Trial): Restraint[] {
  const { group, channels, allowances } = problem;
  const reached = suspectsOf(problem, trial).filter(({ isReached }) => isReached);
  const added = byNode(group, channels, trial.flows, "effects");
  const spent = allowances.spendable.flatMap((most, node) =>
    most > 0 && -added[node] >= most * (1 - REACHED)
      ? { id: group.nodes[node].id, field: "spent", value: most / group.nodes[node].exchange.base }
      : [],
  );
  const limits = reached.flatMap(({ named }) => named.filter(({ field }) => field !== "cost"));
  const isTarget = ({ field }: Restraint): boolean => field === "target";
  return [...limits.filter((one) => !isTarget(one)), ...limits.filter(isTarget), ...spent];
}

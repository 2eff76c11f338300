import type { Highs } from "highs";
import { below, type Group } from "../engine/group.js";
import { underStress } from "../engine/stresses.js";
import { headingOf, refuseBiting, type Study, withModel } from "../engine/study.js";
import { warnOfTail } from "../engine/tail-warnings.js";
import { entityPositions } from "../entities/solo.js";
import { withChanges } from "../model/changes.js";
import { Diagnostics, listed, refuse } from "../model/faults.js";
import { transferStep } from "../model/rule.js";
import { evaluate } from "../numerics/piecewise.js";
import { LiveGroup } from "../whatif/live.js";
import { blockersOf } from "./blockers.js";
import { type Flows, plannedChanges } from "./network.js";
import { type Problem, problemOf } from "./problem.js";
import type { Move, PlannedEntity, PlanResult, SoloCover } from "./results.js";
import { search } from "./search.js";
import { type EntityPosition, type Standing, standingsOf } from "./standing.js";
import { CLOSE, rateOf, shortfallOf } from "./trial.js";

function movesOf({ group: { nodes, model }, channels }: Problem, flows: Flows): Move[] {
  const moves = channels.flatMap(({ kind, legs }, k) =>
    legs
      .filter(() => flows[k] > 0)
      .map(({ from, to, share, cost }): Move => {
        const paid = flows[k] / nodes[from].exchange.base;
        return {
          kind: kind as Move["kind"],
          from: nodes[from].id,
          to: nodes[to].id,
          amount: share * paid,
          currency: model.nodes[from].currency ?? null,
          received: (share * (1 - cost) * flows[k]) / nodes[to].exchange.base,
          declared: kind === "dividend" ? paid : null,
        };
      }),
  );
  // In an order in which they can be paid: dividends on the way up, then injections on the way down.
  return [
    ...moves.filter(({ kind }) => kind === "dividend"),
    ...moves.filter(({ kind }) => kind === "injection").reverse(),
  ];
}

/** Holds the planned group, as the engine compiles it, to the rules on moves. The program's word is not taken for it. */
function checkMoves({ group, channels, scale }: Problem, flows: Flows, planned: Group): void {
  const broken = (what: string, by: number): void => {
    if (by > 100 * CLOSE * scale)
      throw new Error(`The plan fails its check: ${what} by ${by}. Please report this model.`);
  };
  group.model.nodes.forEach(({ id, sheet }, i) => {
    broken(
      `the balance sheet of ${id} goes too low`,
      group.nodes[i].exchange.base * (Math.min(sheet?.nav ?? 0, 0) - (planned.model.nodes[i].sheet?.nav ?? 0)),
    );
  });
  channels.forEach(({ kind, node }, k) => {
    const { id, exchange } = group.nodes[node];
    const tnav = evaluate(
      transferStep(group.model.nodes[node].rule),
      planned.nodes[node].base.nav + flows[k] / exchange.base,
    );
    if (kind === "dividend" && flows[k] > 0)
      broken(`the dividend of ${id} exceeds its TNAV`, flows[k] - exchange.base * tnav);
  });
  broken(
    "it creates own funds",
    planned.nodes[group.root].base.nav - group.nodes[group.root].base.nav - channels[0].effects[0][1] * flows[0],
  );
}

/** Each entity before, and after a full aggregation of the planned model that reuses nothing. */
function entitiesOf(problem: Problem, state: number, planned: Study, others: readonly number[]): PlannedEntity[] {
  const { live } = problem.states[state];
  const goals = problem.goals.filter((goal) => goal.state === state);
  const asked = problem.group.nodes.flatMap((_, node): { node: number; ratio?: number }[] => {
    const goal = goals.find((one) => one.node === node);
    return goal ? [goal] : others.includes(node) ? [{ node }] : [];
  });
  const before = standingsOf(live, live.study.group, asked);
  const after = standingsOf(new LiveGroup(planned, live.megabytes), planned.group, asked);
  const figures = ({ tail: _, ...rest }: Standing): EntityPosition => rest;
  return asked.map(({ node, ratio }, k) => {
    const { id, currency = null } = planned.group.model.nodes[node];
    const goal = goals.find((one) => one.node === node);
    const short = goal ? shortfallOf(problem, goal, after[k]) / rateOf(problem, goal) : 0;
    return {
      id,
      currency,
      target: ratio ?? null,
      met: goal ? short === 0 : null,
      shortfall: short,
      before: figures(before[k]),
      after: figures(after[k]),
    };
  });
}

function legalEntitiesIn(study: Study, planned: Group): Pick<PlanResult, "legalEntities"> {
  const { solvency } = study.group.model;
  if (!solvency) return {};
  const [before, after] = entityPositions(study, [study.group, planned]).map((positions) =>
    positions.map(
      ({ eligibleOwnFunds, scr, ratio, mcrRatio }): SoloCover => ({ eligibleOwnFunds, scr, ratio, mcrRatio }),
    ),
  );
  return { legalEntities: solvency.entities.map(({ id }, k) => ({ id, before: before[k], after: after[k] })) };
}

function warnOfPlan(
  { group, goals, channels, scale }: Problem,
  flows: Flows,
  planned: Group,
  diagnostics: Diagnostics,
): void {
  const guarded = new Set(goals.flatMap(({ node }) => (node === group.root ? [] : below(group, node))));
  const drained = channels.filter(({ kind, node }, k) => kind === "dividend" && flows[k] > 0 && !guarded.has(node));
  if (drained.length > 0)
    diagnostics.warn(
      "untargeted-payer",
      `The plan draws capital from ${listed(drained.map(({ node }) => group.nodes[node].id))}, which no target protects. Give each legal entity a target, or limit its link.`,
    );
  const lost =
    group.nodes[group.root].base.nav + channels[0].effects[0][1] * flows[0] - planned.nodes[group.root].base.nav;
  if (lost > 1e3 * CLOSE * scale)
    diagnostics.warn(
      "own-funds-lost",
      `The moves cost the group ${Number(lost.toPrecision(5))} of own funds: capital goes behind a limit, to outside owners or on a link's cost. Trapped capital lowers the SCR too, so it can lift the group's ratio without adding surplus.`,
    );
}

/** The best plan that the search finds for the model's targets. */
export function planFor(highs: Highs, live: LiveGroup): PlanResult {
  const { study } = live;
  const { model, root } = study.group;
  refuseBiting(study, "plan");
  if (!model.plan)
    refuse("plan", "the model has no plan. Add one, as in plan: {objective: raise, targets: {Life: 150%}}.");
  const problem = problemOf(highs, live, model.plan);
  const found = search(problem);
  const { flows } = found.trial;
  const set = plannedChanges(study.group, problem.channels, flows, model);
  const planned = withModel(study, withChanges(model, set, "plan"));
  checkMoves(problem, flows, planned.group);
  const touched = problem.channels.flatMap(({ effects }, k) => (flows[k] > 0 ? effects.map(([node]) => node) : []));
  const entities = entitiesOf(problem, 0, planned, [root, ...touched]);
  const stresses = model.stresses.flatMap((stress) => {
    const state = problem.states.findIndex((one) => one.stress === stress.name);
    return state < 0
      ? []
      : [{ id: stress.name, entities: entitiesOf(problem, state, underStress(planned, stress), []) }];
  });
  const feasible = [entities, ...stresses.map((stress) => stress.entities)].flat().every(({ met }) => met !== false);
  const diagnostics = new Diagnostics();
  warnOfPlan(problem, flows, planned.group, diagnostics);
  const targeted = [...new Set([root, ...problem.goals.map(({ node }) => node)])];
  live.eachNav(planned.group, targeted, (node, navs) => warnOfTail(planned, navs, diagnostics, node));
  const { objective } = model.plan;
  return {
    ...headingOf(study, diagnostics),
    objective,
    feasible,
    optimal: feasible && found.optimal,
    leastMovement: feasible && found.leastMovement,
    impossible: !feasible && found.impossible,
    bound: found.bound,
    raise: objective === "raise" ? flows[0] : 0,
    dividend: objective === "dividend" ? flows[0] : 0,
    moves: movesOf(problem, flows),
    entities,
    ...legalEntitiesIn(study, planned.group),
    stresses,
    blockedBy: feasible ? [] : blockersOf(problem, found),
    set,
  };
}

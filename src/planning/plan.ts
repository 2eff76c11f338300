import type { Highs } from "highs";
import type { Passes } from "../engine/all-passes.js";
import { solvencyOf } from "../engine/results.js";
import { headingOf, refuseBiting, type Study } from "../engine/study.js";
import { legalEntitiesOf as listedIn } from "../entities/perimeter.js";
import type { Position } from "../entities/position.js";
import { refuse } from "../model/faults.js";
import type { Cover } from "../solvency/results.js";
import { blockersOf } from "./blockers.js";
import { lackOf } from "./goals.js";
import type { Flows } from "./network.js";
import { type Problem, problemOf } from "./problem.js";
import { restraintsOf } from "./restraints.js";
import type { Move, PlannedEntity, PlanResult, SoloCover } from "./results.js";
import { search } from "./search.js";
import { type EntityPosition, type Standings, standingsOf } from "./standing.js";
import type { Verified } from "./verify.js";
import { uncoveredIn, warningsOf } from "./warnings.js";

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

/** Each node that the check of the plan looked at in a state, before and after. A stress also lists every legal entity. */
async function entitiesOf(
  { goals, states, before, passes }: Problem,
  plan: Verified,
  state: number,
): Promise<PlannedEntity[]> {
  const { study } = states[state];
  const legal = new Set(listedIn(study.group.model).map(({ id }) => id));
  const nodes = study.group.nodes.flatMap(({ id }, node) =>
    plan.standings[state].positions.has(node) || plan.standings[0].positions.has(node) || (state > 0 && legal.has(id))
      ? node
      : [],
  );
  const completed = async ({ positions: known }: Standings, of: Study): Promise<Map<number, EntityPosition>> => {
    const unseen = nodes.filter((node) => !known.has(node)).map((node) => ({ node }));
    return new Map([...known, ...(await standingsOf(of, passes.variants, unseen)).positions]);
  };
  const [today, planned] = [
    await completed(before[state], study),
    await completed(plan.standings[state], plan.studies[state]),
  ];
  return nodes.map((node) => {
    const { id, currency = null } = study.group.model.nodes[node];
    const k = goals.findIndex((goal) => goal.kind === "target" && goal.state === state && goal.node === node);
    const lack = k < 0 ? 0 : lackOf(goals[k], plan.covers[k]);
    return {
      id,
      currency,
      target: k < 0 ? null : goals[k].ratio,
      met: k < 0 ? null : lack === 0,
      shortfall: lack / study.group.nodes[node].exchange.base,
      before: today.get(node) as EntityPosition,
      after: planned.get(node) as EntityPosition,
    };
  });
}

function legalEntitiesOf({ law }: Problem, { measurement }: Verified): PlanResult["legalEntities"] {
  if (!law || !measurement) return [];
  const coverOf = ({ eligibleOwnFunds, scr, ratio, mcrRatio }: Position): SoloCover => ({
    eligibleOwnFunds,
    scr,
    ratio,
    mcrRatio,
  });
  return law.before.positions.flatMap((position, k) =>
    position.entity ? { id: position.id, before: coverOf(position), after: coverOf(measurement.positions[k]) } : [],
  );
}

function statementOf({ goals }: Problem, { covers }: Verified): PlanResult["statement"] {
  const k = goals.findIndex(({ kind }) => kind === "statement");
  if (k < 0) return null;
  const [before, after] = [goals[k].before, covers[k]].map(({ funds, required }): Cover => {
    const { surplus, ratio } = solvencyOf(funds, required);
    return { scr: required, eligibleOwnFunds: funds, surplus, ratio };
  });
  return { before, after };
}

/** The best plan that the search finds for the model's targets. */
export async function planFor(highs: Highs, study: Study, passes: Passes): Promise<PlanResult> {
  const { model } = study.group;
  refuseBiting(study, "plan");
  if (!model.plan)
    refuse("plan", "the model has no plan. Add one, as in plan: {objective: raise, targets: {Life: 150%}}.");
  const { objective } = model.plan;
  const problem = await problemOf(highs, study, passes, model.plan);
  const found = await search(problem);
  const { plan, optimal, leastMovement, impossible, bound } = found;
  const [outside] = plan.flows;
  const feasible = plan.shortfall === 0;
  const blockedBy = feasible ? [] : blockersOf(problem, plan);
  const isFree = feasible && objective === "raise" && outside === 0;
  const stresses: PlanResult["stresses"] = [];
  for (const [state, { stress }] of problem.states.entries()) {
    if (stress === undefined) continue;
    const all = await entitiesOf(problem, plan, state);
    stresses.push({
      id: stress,
      entities: all.filter(({ target }) => target !== null),
      others: all.filter(({ target }) => target === null),
    });
  }
  return {
    ...headingOf(study, await warningsOf(problem, found, stresses)),
    objective,
    feasible,
    optimal,
    leastMovement,
    impossible,
    bound,
    raise: objective === "raise" ? outside : 0,
    dividend: objective === "dividend" ? outside : 0,
    moves: movesOf(problem, plan.flows),
    entities: await entitiesOf(problem, plan, 0),
    legalEntities: legalEntitiesOf(problem, plan),
    statement: statementOf(problem, plan),
    stresses,
    uncovered: uncoveredIn(problem, plan),
    heldBy: isFree ? [] : restraintsOf(problem, plan),
    blockedBy,
    set: plan.set,
  };
}

import { below } from "../engine/group.js";
import { heavyFactor } from "../engine/heavy-tail.js";
import { ownedTail, ownerName, warnOfSortedTail } from "../engine/tail-warnings.js";
import { Diagnostics, listed } from "../model/faults.js";
import { exposedIn } from "./exposed.js";
import { CLOSE, lackOf } from "./goals.js";
import type { Problem } from "./problem.js";
import type { PlanResult, Uncovered } from "./results.js";
import type { SearchOutcome } from "./search.js";
import { tailsAt } from "./standing.js";

/** Own funds that are lost count from this many times the rounding of a plan. */
const LEAST_LOSS = 1e3 * CLOSE;

/** The floors that a plan leaves below 100%. */
export function uncoveredIn({ goals }: Problem, { covers }: SearchOutcome["plan"]): Uncovered[] {
  return goals.flatMap((goal, k) => {
    const shortfall = goal.kind === "target" ? 0 : lackOf({ ...goal, ratio: 1, least: 0 }, covers[k]);
    return shortfall > 0 ? { id: goal.id, field: goal.kind, shortfall } : [];
  });
}

/** The check of the plan has found the tails already, but for a node whose only target is under a stress. */
async function warnOfTails(
  { passes }: Problem,
  { studies: [planned], standings: [{ tails }] }: SearchOutcome["plan"],
  nodes: readonly number[],
  diagnostics: Diagnostics,
): Promise<void> {
  const others = await tailsAt(
    planned,
    passes.variants,
    nodes.filter((node) => !tails.has(node)),
  );
  for (const node of nodes) {
    const sorted = (tails.get(node) ?? others.get(node)) as Float64Array;
    const owner = ownedTail(ownerName(planned, node), planned.group, node, sorted);
    warnOfSortedTail(planned, owner, sorted, diagnostics, () => heavyFactor(planned.group, node, owner.name));
  }
}

/** What the user should know of a plan beyond its figures. */
export async function warningsOf(
  problem: Problem,
  { plan, optimal }: SearchOutcome,
  stresses: PlanResult["stresses"],
): Promise<Diagnostics> {
  const { group, goals, channels, allowances, scale, solver } = problem;
  const { flows, groups } = plan;
  const { root } = group;
  const diagnostics = new Diagnostics();
  const targeted = goals.filter(({ kind, node }) => kind === "target" && node !== root).map(({ node }) => node);
  const guarded = new Set(group.model.solvency ? targeted : targeted.flatMap((node) => below(group, node)));
  const isHolding = (node: number): boolean =>
    problem.law !== undefined && !goals.some((goal) => goal.kind === "scr" && goal.node === node);
  const drained = channels
    .filter(({ kind, node }, k) => kind === "dividend" && flows[k] > 0 && !allowances.isCash[k] && !guarded.has(node))
    .filter(({ node }) => !isHolding(node))
    .map(({ node }) => group.nodes[node].id);
  if (drained.length > 0)
    diagnostics.warn(
      "untargeted-payer",
      group.model.solvency
        ? `The plan draws capital from ${listed(drained)}, which no target protects, and may leave no more than 100% of the SCR and the MCR. Give each legal entity a target, or limit its link.`
        : `The plan draws capital from ${listed(drained)}, which no target protects. Give each legal entity a target, or limit its link.`,
    );
  const lost = group.nodes[root].base.nav + channels[0].effects[0][1] * flows[0] - groups[0].nodes[root].base.nav;
  if (lost > LEAST_LOSS * scale)
    diagnostics.warn(
      "own-funds-lost",
      `The moves cost the group ${Number(lost.toPrecision(5))} of own funds: capital goes behind a limit, to outside owners or on a link's cost. Trapped capital lowers the SCR too, so it can lift the group's ratio without adding surplus.`,
    );
  const uncovered = uncoveredIn(problem, plan);
  if (uncovered.length > 0)
    diagnostics.warn(
      "still-below-floor",
      `${listed([...new Set(uncovered.map(({ id }) => id))])}: own funds do not cover the SCR or the MCR, before the plan or after it. The plan only keeps the ratio from falling. Set a target that would lift it.`,
    );
  const exposed = exposedIn(stresses).map(({ id, stress }) => `${id} under ${stress}`);
  if (exposed.length > 0)
    diagnostics.warn(
      "short-under-stress",
      `${listed(exposed)}: after the plan, the NAV does not cover the SCR. The floors hold only without a stress, so set a target.`,
    );
  if (solver.hasFailed && !optimal)
    diagnostics.warn(
      "solver-failed",
      "The solver gave up on some steps of the search. The plan is checked as usual, but a better one may have been missed.",
    );
  await warnOfTails(problem, plan, [...new Set([root, ...targeted])], diagnostics);
  return diagnostics;
}

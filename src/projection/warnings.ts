import { heldShare } from "../engine/compile.js";
import { Diagnostics, listed } from "../model/faults.js";
import { passesAll } from "../model/rule.js";
import { cashAt } from "./books.js";
import { roundingAt } from "./moves.js";
import type { LevelDividend } from "./results.js";
import type { Setting } from "./setting.js";
import type { Year } from "./years.js";

/** The nodes that hold some of the holding's cash behind a rule, a link's terms or outside owners. */
function encumbered(setting: Setting, years: readonly Year[]): string[] {
  const { group, plan, cashNodes } = setting;
  const { model, nodes } = group;
  const isBehind: boolean[] = [];
  for (const node of group.upward.toReversed())
    isBehind[node] = nodes[node].links.some(
      ({ owner }) =>
        isBehind[owner] ||
        !passesAll(model.nodes[node].rule) ||
        heldShare(model, node) < 1 ||
        plan.links.some(({ from, to }) => from === nodes[node].id && to === nodes[owner].id),
    );
  return [...cashNodes]
    .filter((node) => isBehind[node])
    .filter((node) => years.some(({ end }) => cashAt(setting, end, node) > roundingAt(end.group, node)))
    .map((node) => nodes[node].id);
}

/** What the user should know of a projection beyond its figures. */
export function warningsOf(setting: Setting, years: readonly Year[][], level: LevelDividend): Diagnostics {
  const { group, plan, roles, targets } = setting;
  const diagnostics = new Diagnostics();
  const unlisted = [...targets.keys()].filter((node) => roles[node] === "conduit").map((node) => group.nodes[node].id);
  if (unlisted.length > 0)
    diagnostics.warn(
      "target-without-entity",
      `${listed(unlisted)}: only a legal entity declares a dividend or is given capital, so the target is only watched. List the node under solvency.entities.`,
    );
  if (plan.targets.some(({ stress }) => stress !== undefined))
    diagnostics.warn(
      "stress-targets-unused",
      "A projection keeps to plan.targets, and not to the targets under plan.stresses. Give such a stress a path under projection.paths.",
    );
  const holders = encumbered(setting, years.flat());
  if (holders.length > 0)
    diagnostics.warn(
      "encumbered-cash",
      `The holding's cash counts in full what lies in ${listed(holders)}, though a rule, a link or outside owners may keep some of it from the root. See reachableCash and prudentRaise, which count only what can reach it.`,
    );
  const unsettled = years.flat().find(({ isSettled }) => !isSettled);
  if (unsettled)
    diagnostics.warn(
      "moves-unsettled",
      `In year ${unsettled.number} of the path ${unsettled.path}, guarantees keep changing the SCRs that the moves rest on. The figures are right for the moves shown, but an entity may be off its target.`,
    );
  if (level.amount === null)
    diagnostics.warn(
      "no-level-dividend",
      `There is no level dividend: the path ${level.path} falls short in year ${level.year} even if the root pays nothing.`,
    );
  const overdrawn = group.nodes.filter((_, node) => years.flat().some(({ end }) => end.overdrafts[node] < 0));
  if (overdrawn.length > 0)
    diagnostics.warn(
      "paid-from-cash",
      `${listed(overdrawn.map(({ id }) => id))}: a loss or interest that the balance sheet has no cash for is paid out of the holding's cash.`,
    );
  return diagnostics;
}

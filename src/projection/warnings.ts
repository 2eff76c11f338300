import { heldShare } from "../engine/compile.js";
import { Diagnostics, listed } from "../model/faults.js";
import { passesAll } from "../model/rule.js";
import { cashAt } from "./books.js";
import { paidOut } from "./level-dividend.js";
import { roundingAt } from "./moves.js";
import type { LevelDividend, ProjectedPath } from "./results.js";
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

/** The first year in which the level dividend, by its amount alone, would leave the group short of an SCR. */
function uncoveredBy(level: number, years: readonly Year[][], paths: readonly ProjectedPath[]): string | undefined {
  return paths.flatMap((path, p) => {
    const paid = paidOut(years[p]);
    return path.years.flatMap(({ id, raise, group, method1, combination = method1 }, k) => {
      const { end } = years[p][k];
      const surplus = Math.min(group.surplus, combination?.surplus ?? Infinity) - raise + paid[k] - level * (k + 1);
      return -surplus > (k + 1) * roundingAt(end.group, end.group.root) ? `year ${id} of the path ${path.id}` : [];
    });
  })[0];
}

/** What the user should know of a projection beyond its figures. */
export function warningsOf(
  setting: Setting,
  years: readonly Year[][],
  paths: readonly ProjectedPath[],
  level: LevelDividend,
): Diagnostics {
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
      `The holding's cash counts in full what lies in ${listed(holders)}, though a rule, a link or outside owners may keep some of it from the root. A holding company pays its cash up once it has a target.`,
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
      `There is no level dividend: the path ${level.path} must raise by year ${level.year} even if the root pays nothing.`,
    );
  const uncovered = level.amount ? uncoveredBy(level.amount, years, paths) : undefined;
  if (uncovered)
    diagnostics.warn(
      "level-dividend-uncovered",
      `The level dividend needs no raise, but would leave the group short of its SCR in ${uncovered}. Give the root a target that covers it.`,
    );
  return diagnostics;
}

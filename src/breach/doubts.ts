import type { Study } from "../engine/study.js";
import type { Position } from "../entities/position.js";
import { type Diagnostics, listed } from "../model/faults.js";
import { passesAll } from "../model/rule.js";
import { hasTrappedCash, heldByMcr } from "./prudence.js";
import type { Shortfalls, Standing } from "./results.js";
import type { ReverseSearch } from "./reverse.js";
import { nodesAbove } from "./shortfalls.js";
import { isSupervised } from "./standing.js";

/** A reported SCR this many times the simulated one stands mostly for risk that the scenarios lack. */
const FAR_ABOVE = 1.5;

const shortly = (multiple: number): number => Number(multiple.toPrecision(4));

/** Warns where the chances are lower than the truth is likely to be. */
export function warnOfChances(
  { group }: Study,
  positions: readonly Position[],
  shortfalls: Shortfalls,
  diagnostics: Diagnostics,
): void {
  const { entities } = shortfalls;
  const belowMcr = entities.flatMap(({ id, mcrShortfall }) => (mcrShortfall > 0 ? id : []));
  if (belowMcr.length > 0) diagnostics.warn("below-mcr", `${listed(belowMcr)}: own funds do not cover the MCR today.`);
  if (hasTrappedCash(shortfalls))
    diagnostics.warn(
      "encumbered-cash",
      `Only ${shortly(shortfalls.prudent.cash)} of the holding's cash of ${shortly(shortfalls.cash)} can reach the root. The chances under prudent count no more than that.`,
    );
  const held = heldByMcr(shortfalls).map(({ id }) => id);
  if (held.length > 0)
    diagnostics.warn(
      "spare-below-mcr",
      `${listed(held)}: paying all that can be spared would leave the MCR uncovered. See prudentSpare, and the chances under prudent.`,
    );
  const unseen = positions.filter(
    (one) => isSupervised(one) && one.entity?.scr !== undefined && one.scr > FAR_ABOVE * Math.max(one.simulatedScr, 0),
  );
  if (unseen.length > 0)
    diagnostics.warn(
      "risk-not-simulated",
      `The scenarios hold little or none of the risk behind the reported SCR of ${listed(unseen.map(({ id }) => id))}. The chances of a breach there, and the call on the holding, are understated.`,
    );
  const givers = new Set(entities.flatMap(({ id, spare }) => (spare === null ? [] : id)));
  const above = new Set(positions.flatMap(({ id, node }) => (givers.has(id) ? nodesAbove(group, node) : [])));
  const narrow = group.model.nodes.filter(
    ({ rule }, node) => above.has(node) && node !== group.root && !passesAll(rule),
  );
  if (narrow.length > 0)
    diagnostics.warn(
      "limits-above",
      `What an entity can spare is held to its own transfer rule, and not to that of ${listed(narrow.map(({ id }) => id))} above it. So beyondTransfers may be understated.`,
    );
}

/** Says why a ratio or a reverse multiple is null, and where a minimum breaks before any SCR. */
export function warnOfStresses(
  searches: readonly ReverseSearch[],
  standings: readonly Standing[],
  diagnostics: Diagnostics,
): void {
  const withoutRatio = standings.flatMap(({ group, method1, combination, entities }) => [
    ...([group, method1, combination].some((view) => view?.ratio === null) ? ["the group"] : []),
    ...entities.flatMap(({ id, ratio }) => (ratio === null ? id : [])),
  ]);
  if (withoutRatio.length > 0)
    diagnostics.warn(
      "no-ratio",
      `The SCR of ${listed([...new Set(withoutRatio)])} is not above zero, today or under a stress, so there is no ratio. It counts as broken once its own funds are below zero.`,
    );
  for (const { stress, result, refusal } of searches) {
    const { multiple, searchedTo, minimum } = result;
    if (multiple === null)
      diagnostics.warn(
        "never-breaks",
        `No ratio falls to 100% at up to ${shortly(searchedTo)} times the stress ${stress.name}, so it has no reverse multiple.${refusal ? ` Beyond that it cannot be worked out: ${refusal}` : ""}`,
      );
    if (minimum)
      diagnostics.warn(
        "minimum-first",
        `At ${shortly(minimum.multiple)} times the stress ${stress.name}, ${minimum.view === "solo" ? `${minimum.first} is down to its MCR` : "the group is down to its floor"}, while every SCR is still covered.`,
      );
  }
}

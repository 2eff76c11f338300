import { addBinding, trappedAt } from "../engine/binding.js";
import { tailFrames } from "../engine/frames.js";
import { headlineOf } from "../engine/headline.js";
import type { Scan } from "../engine/scan.js";
import type { Study } from "../engine/study.js";
import { RULE_FIELDS } from "../model/rule-fields.js";
import { type Restriction, restrictionsIn } from "../whatif/restrictions.js";
import type { Pair } from "./pair.js";
import type { LimitChange, LimitState } from "./results.js";

/** A limit counts as binding in the tail if it does in this much of it. */
const MOST_OF_TAIL = 0.5;

/** A model's limits and the parts of its schedules, each under a key by which it is known in the other model. */
export type LimitStates = Map<string, Pick<Restriction, "field" | "part"> & { id: string; state: LimitState }>;

/** How each limit binds, from a pass for the root. Shares are left out, since they always do. */
export function limitStates(study: Study, scanned: Scan): LimitStates {
  const { group, scenarios } = study;
  const limits = restrictionsIn(group).filter(({ field }) => RULE_FIELDS[field].unit !== "share");
  const bindings = limits.map(() => ({ weight: 0, trapped: 0 }));
  const frames = tailFrames(group, scenarios, headlineOf(study, scanned).tail, scanned.cache);
  frames(({ pass, weights }) => {
    for (const [k, limit] of limits.entries()) addBinding(bindings[k], limit, pass, pass.nav[limit.node], weights);
  });
  const states: LimitStates = new Map();
  for (const [k, limit] of limits.entries()) {
    const { field, part, value, node } = limit;
    const { id, base } = group.nodes[node];
    // The parts of a schedule match by their order, since their ends may have moved.
    let place = 0;
    while (states.has(JSON.stringify([id, field, place]))) place++;
    const bindsAtBase = trappedAt(group, limit, base.nav) !== 0;
    const state = { value, bindsAtBase, bindingInTail: Math.min(bindings[k].weight, 1) };
    states.set(JSON.stringify([id, field, place]), { id, field, part, state });
  }
  return states;
}

function turn(before: boolean, after: boolean): LimitChange["atBase"] {
  if (before === after) return null;
  return after ? "began" : "ceased";
}

/** The limits that began or ceased to bind, in the base case or in the tail. */
export function limitChanges(pair: Pair, old: LimitStates, next: LimitStates): LimitChange[] {
  const bindsInTail = (state: LimitState | null): boolean => (state?.bindingInTail ?? 0) >= MOST_OF_TAIL;
  return [...new Map([...old, ...next])].flatMap(([key, { id, field, part }]) => {
    const [before, after] = [old, next].map((states) => states.get(key)?.state ?? null);
    const atBase = turn(before?.bindsAtBase ?? false, after?.bindsAtBase ?? false);
    const inTail = turn(bindsInTail(before), bindsInTail(after));
    const partOfWalk = pair.latePartOf(id) ?? null;
    return atBase || inTail ? [{ ...pair.named(id), field, part, partOfWalk, before, after, atBase, inTail }] : [];
  });
}

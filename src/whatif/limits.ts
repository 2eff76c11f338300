import type { Passes } from "../engine/all-passes.js";
import { bitingFramesOf } from "../engine/attribute.js";
import type { Binding } from "../engine/binding.js";
import { addBinding, trappedAt } from "../engine/binding.js";
import { tailFrames } from "../engine/frames.js";
import type { Group } from "../engine/group.js";
import type { Headline } from "../engine/headline.js";
import { headlineOf } from "../engine/headline.js";
import type { Solvency } from "../engine/results.js";
import { solvencyOf } from "../engine/results.js";
import type { Scan } from "../engine/scan.js";
import type { Study } from "../engine/study.js";
import { headingOf, headlineWeights } from "../engine/study.js";
import { warnOfTail } from "../engine/tail-warnings.js";
import { variantFigures } from "../engine/variant-figures.js";
import { variantOf } from "../engine/variants.js";
import { Diagnostics } from "../model/faults.js";
import { LIMIT_FIELDS } from "../model/rule-fields.js";
import { totalOf } from "../numerics/statistics.js";
import { TailSlope, tiesIn } from "../numerics/tail-slope.js";
import type { Price } from "./prices.js";
import { pricesOf } from "./prices.js";
import type { Restriction } from "./restrictions.js";
import { bindingIntervals, restrictionsIn } from "./restrictions.js";
import type { LimitFigures, LimitsResult, RestrictionFigures } from "./results.js";
import { difference } from "./results.js";
import { relaxedVariants } from "./waterfall.js";

/** The node values that may go into lifting restrictions one by one; a larger group may take two passes' worth. */
const EXACT_WORK = 4e8;
/** So many are lifted however large the group, and no more than so many, each of which is a copy of it. */
const LEAST_EXACT = 10;
const MOST_COPIED_NODES = 400_000;

/** What the group's tail shows of a restriction, before any is lifted. */
interface Surveyed extends Price, Binding {
  restriction: Restriction;
}

function surveyed(study: Study, scanned: Scan, { ranking, tail }: Headline): Surveyed[] {
  const { group, scenarios, settings } = study;
  const restrictions = restrictionsIn(group);
  const frames = tailFrames(group, scenarios, tail, scanned.cache);
  const bindings = restrictions.map(() => ({ weight: 0, trapped: 0 }));
  frames(({ pass, weights }) => {
    for (const [k, one] of restrictions.entries()) addBinding(bindings[k], one, pass, pass.nav[one.node], weights);
  });
  const ties = settings.method === "biting" ? undefined : tiesIn(ranking, tail, headlineWeights(study));
  const prices = pricesOf(group, restrictions, ties ? frames : bitingFramesOf(study, tail), () => new TailSlope(ties));
  return restrictions.map((restriction, k) => ({ restriction, ...prices[k], ...bindings[k] }));
}

/** The vectors that are added up again when a node changes: those of its own children, and of its owners'. */
function workAbove({ nodes, upward }: Group): number[] {
  const work = nodes.map(({ children }) => children.length + 1);
  for (const node of upward.toReversed()) for (const { owner } of nodes[node].links) work[node] += work[owner];
  return work;
}

/** Those that are lifted in earnest: all, or in a large group the ones that seem to matter most. */
function leadingOf({ group, scenarios, settings }: Study, all: readonly Surveyed[]): Surveyed[] {
  const size = ({ trappedBase, trappedTail }: Surveyed): number =>
    Math.max(Math.abs(trappedBase), Math.abs(trappedTail));
  const work = workAbove(group);
  let room = Math.max(EXACT_WORK / scenarios.count, 2 * group.nodes.length);
  return all
    .toSorted((a, b) => size(b) - size(a))
    .filter(({ restriction }, k) => {
      room -= settings.method === "biting" ? group.nodes.length : work[restriction.node];
      return k < LEAST_EXACT || (room >= 0 && k * group.nodes.length < MOST_COPIED_NODES);
    });
}

function figuresOf(
  study: Study,
  one: Surveyed,
  count: number,
  now: Solvency,
  lifted: Solvency | undefined,
): RestrictionFigures {
  const { group } = study;
  const { node, field, value, part } = one.restriction;
  const { id, currency = null } = group.model.nodes[node];
  const trappedAtBase = trappedAt(group, one.restriction, group.nodes[node].base.nav);
  const estimate = solvencyOf(now.ownFunds + one.trappedBase, now.scr + one.trappedBase - one.trappedTail);
  const neverBinds = count === 0 && trappedAtBase === 0 && study.settings.method !== "biting";
  return {
    id,
    currency,
    field,
    value,
    part,
    bindingProbability: count / study.scenarios.count,
    bindingInTail: Math.min(one.weight, 1),
    trappedAtBase,
    trappedInTail: one.trapped,
    cost: one.trappedTail,
    perUnit: field === "schedule" ? null : { ownFunds: one.base + 0, scr: one.base - one.tail, surplus: one.tail },
    lifted: difference(lifted ?? (neverBinds ? now : estimate), now),
    isEstimate: !lifted && !neverBinds,
  };
}

function isLimit(figures: RestrictionFigures): figures is RestrictionFigures & LimitFigures {
  return LIMIT_FIELDS.some((field) => field === figures.field);
}

/** Every restriction with what lifting it would change, the costliest first. */
export async function rankedLimits(study: Study, passes: Passes): Promise<LimitsResult> {
  const { group } = study;
  const { model } = group;
  const scanned = await passes.scan(study, [group.root], true);
  const headline = headlineOf(study, scanned);
  const all = surveyed(study, scanned, headline);
  const leading = leadingOf(study, all);
  const relaxed = relaxedVariants(study);
  const variants = [
    ...leading.map(({ restriction: { node, without } }) =>
      variantOf(study, { ...model, nodes: model.nodes.with(node, { ...model.nodes[node], rule: without }) }),
    ),
    ...new Set([relaxed.unrestricted, relaxed.fungible]),
  ];
  const tallies = all.map(({ restriction }) => ({
    node: restriction.node,
    intervals: bindingIntervals(group, restriction),
  }));
  const { sorted, counts } = await passes.variants(study, variants, tallies);
  const after = variants.map((variant, k) => variantFigures(study, variant, sorted[k][0]));
  const [unrestricted, fungible = unrestricted] = after.slice(leading.length);

  const exact = new Map(leading.map((one, k) => [one, after[k]]));
  const rates = new Map(group.nodes.map(({ id, exchange }) => [id, exchange.base]));
  const atBase = ({ id, trappedAtBase }: RestrictionFigures): number => trappedAtBase * (rates.get(id) ?? 1);
  const byFirstOrder = all
    .map((one, k) => figuresOf(study, one, counts[k], headline.figures, exact.get(one)))
    .sort((a, b) => b.cost - a.cost || atBase(b) - atBase(a) || b.bindingProbability - a.bindingProbability);
  const restrictions = byFirstOrder.toSorted(
    (a, b) => b.lifted.surplus - a.lifted.surplus || b.lifted.ownFunds - a.lifted.ownFunds,
  );
  const cost = difference(unrestricted, headline.figures);
  const rest = (figure: "ownFunds" | "scr" | "surplus"): number =>
    cost[figure] - totalOf(restrictions, ({ lifted }) => lifted[figure]);
  const points = restrictions.map(({ lifted }) => lifted.ratio);
  const diagnostics = new Diagnostics();
  warnOfTail(study, scanned.rootNav, diagnostics);
  return {
    ...headingOf(study, diagnostics),
    group: headline.figures,
    fungible,
    unrestricted,
    cost,
    restrictions,
    interaction: {
      ownFunds: rest("ownFunds"),
      scr: rest("scr"),
      surplus: rest("surplus"),
      ratio:
        cost.ratio === null || points.includes(null) ? null : cost.ratio - totalOf(points, (change) => change ?? 0),
    },
    limits: byFirstOrder.filter(isLimit),
  };
}

import type { Passes } from "../engine/all-passes.js";

import { compile } from "../engine/compile.js";
import { tailFrames } from "../engine/frames.js";
import type { Group } from "../engine/group.js";
import { headlineOf } from "../engine/headline.js";
import { heavyFactor } from "../engine/heavy-tail.js";
import { lossesIn } from "../engine/losses.js";
import { type Solvency, solvencyOf } from "../engine/results.js";
import { headlineWeights, type Study } from "../engine/study.js";
import { type OwnedTail, ownedTail, sortedTail, warnOfSmoothingIn, warnOfSortedTail } from "../engine/tail-warnings.js";
import type { Variant } from "../engine/variants.js";
import { isConsolidated, type Member } from "../entities/perimeter.js";
import type { Position } from "../entities/position.js";
import { sideBySide, TOP } from "../entities/side-by-side.js";
import { positionsIn, type Solo, soloOf } from "../entities/solo.js";
import type { Diagnostics } from "../model/faults.js";
import { type ModelNode, riskFreeSheet } from "../model/model.js";
import { FUNGIBLE } from "../model/rule-fields.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { tolerance } from "../numerics/ranking.js";
import { totalOf } from "../numerics/statistics.js";

/** What the scenarios say of some members taken together, in the model's currency. */
export interface Simulated {
  scr: number;
  /** By member: its loss in that tail, at the share at which it is consolidated. Absent if nothing depends on it. */
  euler?: number[];
  tail: OwnedTail;
}

/** All that a statement needs from the scenarios. The rest is arithmetic, under either set of rules. */
export interface Measurement {
  positions: Position[];
  /** The group as `run` gives it. */
  economic: Solvency;
  /** The SCR of the group's share of every member, with no rule between them but tax. */
  atShares: number;
  /** Every consolidated member. */
  whole: Simulated;
  /** If some members are of method 2: the others alone, and with the currency risk of holding those. */
  part?: { alone: Simulated; withCurrencyRisk: Simulated };
  /** Behind `economic`, and behind the SCR of each entity that reports none. */
  tails: { economic: OwnedTail; entities: OwnedTail[] };
}

/** Euler's contributions cost a pass for each group. For `totals` they are found only if a deduction rests on them. */
export type Detail = "statement" | "totals";

/** A group with its members apart. */
interface Subject {
  group: Group;
  solo: Solo;
  wantsEuler: boolean;
}

/** Some members of a group under one root, and after it any further nodes. */
interface Consolidation {
  subject: Subject;
  weightOf(member: Member): number;
  variant: Variant;
}

type Tails = ReadonlyMap<Variant, Float64Array[]>;

const rootOf = (group: Group): Variant => ({ group, nodes: [group.root] });
const byMethod1 = ({ method }: Member): boolean => method === 1;

function subjectOf(group: Group, detail: Detail): Subject {
  const solo = soloOf(group);
  const hasDeduction = (member: Member): boolean =>
    isConsolidated(member) && (Boolean(member.entity?.restricted) || member.included > member.share);
  const isEuler = group.model.solvency?.contribution === "euler";
  return { group, solo, wantsEuler: isEuler && (detail === "statement" || solo.balances.some(hasDeduction)) };
}

function consolidationOf(
  subject: Subject,
  takes: (member: Member) => boolean,
  further: readonly ModelNode[] = [],
): Consolidation {
  const weightOf = (member: Member): number => (takes(member) && isConsolidated(member) ? member.included : 0);
  const cancels = (member: Member): boolean => takes(member) && member.treatment === "full";
  const model = sideBySide(subject.group, subject.solo.perimeter, weightOf, cancels);
  return { subject, weightOf, variant: rootOf(compile({ ...model, nodes: [...model.nodes, ...further] })) };
}

/** Article 233a(3): each holding under method 2 above its share of the SCR, as a sure amount in its own currency. */
function currencyExposures({ model }: Group, positions: readonly Position[]): ModelNode[] {
  return positions.flatMap(({ id, node, kind, method, share, equity, scr, rate }) => {
    const { currency } = model.nodes[node];
    const excess = (share * (equity - Math.max(scr, 0))) / rate;
    const moves = model.rates.some((one) => one.currency === currency && one.input !== undefined);
    if (method === 1 || kind === "sectoral" || !moves || excess <= 0) return [];
    const owners = [{ id: TOP, share: 1 }];
    return [{ id: TOP + TOP + id, owners, currency, sheet: riskFreeSheet(excess), rule: FUNGIBLE }];
  });
}

/** The tails of some variants and consolidations. One that needs Euler's contributions has a scan of its own instead. */
async function tailsOf(
  study: Study,
  passes: Passes,
  variants: readonly Variant[],
  consolidations: readonly (Consolidation | undefined)[],
): Promise<Tails> {
  const all = [...variants, ...consolidations.flatMap((one) => (one && !one.subject.wantsEuler ? one.variant : []))];
  const { sorted } = await passes.variants(study, all);
  return new Map(all.map((variant, k) => [variant, sorted[k]]));
}

/** The lowest NAVs of a variant's root, which is the last of its nodes. */
function rootTail(variant: Variant, tails: Tails): Float64Array {
  return tails.get(variant)?.at(-1) as Float64Array;
}

function rootScr(study: Study, variant: Variant, tails: Tails): number {
  const { nodes, root } = variant.group;
  return weightedDrop(headlineWeights(study), nodes[root].base.nav, rootTail(variant, tails));
}

async function simulate(study: Study, passes: Passes, one: Consolidation, tails: Tails): Promise<Simulated> {
  const { subject, weightOf, variant } = one;
  const { group } = variant;
  const tailFrom = (sorted: Float64Array): OwnedTail =>
    ownedTail("the consolidated entities", group, group.root, sorted);
  if (!subject.wantsEuler) return { scr: rootScr(study, variant, tails), tail: tailFrom(rootTail(variant, tails)) };
  const scanned = await passes.scan({ ...study, group }, [group.root], true);
  const { figures, tail } = headlineOf({ ...study, group }, scanned);
  const lossesOf = (source: Group, nodes: readonly number[]): number[] => {
    if (nodes.length === 0) return [];
    const losses = lossesIn(source, tailFrames(source, study.scenarios, tail, scanned.cache));
    return nodes.map((node) => totalOf(losses[node].links, ({ local, translation }) => local + translation));
  };
  const { balances, variant: apart } = subject.solo;
  const atShares = lossesOf(apart.group, apart.nodes);
  const further = [...group.nodes.keys()].slice(group.root + 1);
  // The currency risk of a holding under method 2 is that of the group's parent.
  const ofParent = totalOf(lossesOf(group, further), (loss) => loss);
  return {
    scr: figures.scr,
    tail: tailFrom(sortedTail(study, scanned.rootNav)),
    euler: balances.map(
      (member, k) =>
        (weightOf(member) / member.share) * atShares[k] + (member.node === subject.group.root ? ofParent : 0),
    ),
  };
}

/**
 * Measures changed copies of the study's group, all in one pass as far as `Detail` allows. Method 2 in a foreign
 * currency takes one more, since the amount at risk rests on a solo SCR.
 * @example const [today, stressed] = await measure(study, [study.group, changed], scanThreads, "totals");
 */
export async function measure(
  study: Study,
  groups: readonly Group[],
  passes: Passes,
  detail: Detail,
): Promise<Measurement[]> {
  const jobs = groups.map((group) => {
    const subject = subjectOf(group, detail);
    const { variant, balances } = subject.solo;
    return {
      subject,
      economic: rootOf(group),
      apart: { ...variant, nodes: [...variant.nodes, variant.group.root] },
      whole: consolidationOf(subject, () => true),
      part: balances.every(byMethod1) ? undefined : consolidationOf(subject, byMethod1),
    };
  });
  const tails = await tailsOf(
    study,
    passes,
    jobs.flatMap(({ economic, apart }) => [economic, apart]),
    jobs.flatMap(({ whole, part }) => [whole, part]),
  );
  const positions = jobs.map(({ subject, apart }) => positionsIn(study, subject.solo, tails.get(apart) ?? []));
  const exposed = jobs.map(({ subject }, k) => {
    const exposures = currencyExposures(subject.group, positions[k]);
    return exposures.length > 0 ? consolidationOf(subject, byMethod1, exposures) : undefined;
  });
  const exposedTails = await tailsOf(study, passes, [], exposed);
  const measurements: Measurement[] = [];
  for (const [k, { subject, economic, apart, whole, part }] of jobs.entries()) {
    const { base, scale } = subject.group.nodes[subject.group.root];
    const alone = part && (await simulate(study, passes, part, tails));
    const withCurrencyRisk = exposed[k] && (await simulate(study, passes, exposed[k], exposedTails));
    measurements.push({
      positions: positions[k],
      economic: solvencyOf(base.nav, rootScr(study, economic, tails), tolerance(base.nav, scale)),
      atShares: rootScr(study, apart, tails),
      whole: await simulate(study, passes, whole, tails),
      part: alone && { alone, withCurrencyRisk: withCurrencyRisk ?? alone },
      tails: {
        economic: ownedTail("the group", subject.group, subject.group.root, rootTail(economic, tails)),
        entities: positions[k].flatMap(({ id, entity }, member) =>
          entity && entity.scr === undefined
            ? ownedTail(id, apart.group, apart.nodes[member], (tails.get(apart) ?? [])[member])
            : [],
        ),
      },
    });
  }
  return measurements;
}

/** Warns of the tails behind a measurement that smoothing misreads, or that are too heavy to trust. */
export function warnOfMeasuredTails(study: Study, { tails, whole }: Measurement, diagnostics: Diagnostics): void {
  const { group } = study;
  warnOfSortedTail(study, whole.tail, whole.tail.sorted, diagnostics);
  warnOfSortedTail(study, tails.economic, tails.economic.sorted, diagnostics, () =>
    heavyFactor(group, group.root, tails.economic.name),
  );
  warnOfSmoothingIn(study, "at", tails.entities, diagnostics);
}

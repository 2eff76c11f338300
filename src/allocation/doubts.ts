import { tailFrames } from "../engine/frames.js";
import { below } from "../engine/group.js";
import { heavyFactor, heavyPart, type Weight } from "../engine/heavy-tail.js";
import { type OwnTail, ownTailOf } from "../engine/own-tail.js";
import { RareEvents, UsualNav, warnOfRareEvents } from "../engine/rare-events.js";
import { scan } from "../engine/scan.js";
import type { Study } from "../engine/study.js";
import { ownerName, sortedTail, warnOfSortedTail } from "../engine/tail-warnings.js";
import type { Diagnostics } from "../model/faults.js";
import { tailsOf } from "../numerics/ranking.js";
import { shapeDepth } from "../numerics/tail-shape.js";
import type { Parts } from "./parts.js";
import type { Sample } from "./portfolio.js";

/** What the warnings need of a part's own worst scenarios. */
export interface PartMarks {
  /** Of its gains. */
  own: OwnTail;
  weight: Weight | undefined;
}

/** The parts and their total, as far as the warnings look at them. */
export interface Surveyed {
  parts: Parts;
  marks: readonly PartMarks[];
  /** The gain of the whole in every scenario. */
  gains: Float64Array;
  sample: Sample;
}

/** How many of a part's lowest gains `marksOf` reads. */
export function marksDepth({ estimators, scenarios }: Study): number {
  return Math.max(estimators.rootDepth, shapeDepth(scenarios.count));
}

/** From a part's lowest gains in ascending order, and what the whole loses in the part's worst scenario. */
export function marksOf(study: Study, id: string, sorted: Float64Array, wholeLoss: number, scale: number): PartMarks {
  return {
    own: ownTailOf(study.estimators, 0, (rank) => sorted[rank]),
    weight: heavyPart(id, sorted.subarray(0, shapeDepth(study.scenarios.count)), wholeLoss, scale),
  };
}

/** Warns of `smoothed-far` and `heavy-tail` in the loss that is shared. */
export function warnOfSharedTail(study: Study, { parts, marks, gains }: Surveyed, diagnostics: Diagnostics): void {
  const { top } = parts;
  const owner = { name: ownerName(study, top), base: 0, scale: study.group.nodes[top].scale };
  warnOfSortedTail(
    study,
    owner,
    sortedTail(study, gains),
    diagnostics,
    () => heavyFactor(study.group, top, owner.name) ?? marks.find(({ weight }) => weight)?.weight,
  );
}

/**
 * Warns of `few-tail-events` at the parts with rare, large losses. A part's loss has passed the rules, which can make
 * an ordinary loss look so. A node behind it must therefore have events as `run` finds them, which takes a further
 * pass. A factor's term has no node, so any will do, or else a loss beyond the quantile of the whole.
 */
export function warnOfRareParts(study: Study, { parts, marks, sample }: Surveyed, diagnostics: Diagnostics): void {
  const { group, scenarios, estimators } = study;
  const { top } = parts;
  const ranking = sample.ranking(estimators.rootDepth);
  const [band] = tailsOf(ranking, estimators.band);
  const usual = parts.ids.map(() => new UsualNav(estimators));
  sample.lossesAt(band.rows, (losses, offset) => {
    const weights = band.weights.subarray(offset, offset + losses[0].length);
    const gains = new Float64Array(weights.length);
    for (const [part, loss] of losses.entries()) {
      for (let i = 0; i < gains.length; i++) gains[i] = -loss[i];
      usual[part].add(gains, weights);
    }
  });
  const suspects = parts.ids.flatMap((id, part) => {
    const { own } = marks[part];
    const spread = usual[part].spread(estimators, own, group.nodes[top].scale);
    return usual[part].jumps(own, spread) ? [{ id, worst: own.worst }] : [];
  });
  if (suspects.length === 0) return;
  const events = new RareEvents(study, band);
  tailFrames(group, scenarios, band)((frame) => events.add(frame));
  const jumping = events.jumping(scan(group, scenarios, estimators));
  const rare = suspects.filter(({ id, worst }) => {
    if (parts.over === "factors") return jumping.size > 0 || worst < ranking.sorted[estimators.tail.rank - 1];
    const node = group.nodes.findIndex((one) => one.id === id);
    if (node < 0) return false;
    // The top's own balance sheet has passed no rule, and the NAV of the top does not show its events.
    const isBare = node === top && group.instruments.every(({ from, to }) => from !== top && to !== top);
    return isBare || below(group, node).some((one) => jumping.has(one));
  });
  warnOfRareEvents(
    study,
    rare.map(({ id }) => id),
    ", and so may what is worked out from it",
    diagnostics,
  );
}

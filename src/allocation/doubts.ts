import { tailFrames } from "../engine/frames.js";
import { below } from "../engine/group.js";
import { heavyFactor, heavyPart } from "../engine/heavy-tail.js";
import { ownTailOf } from "../engine/own-tail.js";
import { RareEvents, UsualNav, warnOfRareEvents } from "../engine/rare-events.js";
import { scan } from "../engine/scan.js";
import type { Study } from "../engine/study.js";
import { ownerName, sortedTail, warnOfSortedTail } from "../engine/tail-warnings.js";
import type { Diagnostics } from "../model/faults.js";
import { lowestOf } from "../numerics/lowest.js";
import { rankLowest, tailsOf } from "../numerics/ranking.js";
import type { Parts } from "./parts.js";

const gainsOf = (losses: Float64Array): Float64Array => losses.map((loss) => -loss);

/** Warns of `smoothed-far` and `heavy-tail` in the loss that is shared. */
export function warnOfSharedTail(study: Study, top: number, parts: Parts, diagnostics: Diagnostics): void {
  const { ids, losses, total, scale } = parts;
  const owner = { name: ownerName(study, top), base: 0, scale };
  warnOfSortedTail(study, owner, sortedTail(study, gainsOf(total)), diagnostics, () =>
    losses.reduce(
      (found, loss, part) => found ?? heavyPart(ids[part], gainsOf(loss), (row) => total[row], scale),
      heavyFactor(study.group, top, owner.name),
    ),
  );
}

/**
 * Warns of `few-tail-events` at the parts with rare, large losses. A part's loss has passed the rules, which can make
 * an ordinary loss look so. A node behind it must therefore have events as `run` finds them, which takes a further
 * pass. A factor's term has no node, so any will do, or else a loss beyond the quantile of the whole.
 */
export function warnOfRareParts(
  study: Study,
  top: number,
  parts: Parts,
  byFactor: boolean,
  diagnostics: Diagnostics,
): void {
  const { group, scenarios, estimators } = study;
  const ranking = rankLowest(gainsOf(parts.total), estimators.rootDepth, parts.scale);
  const [band] = tailsOf(ranking, estimators.band);
  const suspects = parts.ids.flatMap((id, part) => {
    const gains = gainsOf(parts.losses[part]);
    const sorted = lowestOf(gains, 0, estimators.rootDepth);
    const own = ownTailOf(estimators, 0, (rank) => sorted[rank]);
    const usual = new UsualNav(estimators);
    usual.add(
      Float64Array.from(band.rows, (row) => gains[row]),
      band.weights,
    );
    return usual.jumps(own, usual.spread(estimators, own, parts.scale)) ? [{ id, worst: own.worst }] : [];
  });
  if (suspects.length === 0) return;
  const events = new RareEvents(study, band);
  tailFrames(group, scenarios, band)((frame) => events.add(frame));
  const jumping = events.jumping(scan(group, scenarios, estimators));
  const rare = suspects.filter(({ id, worst }) => {
    if (byFactor) return jumping.size > 0 || worst < ranking.sorted[estimators.tail.rank - 1];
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

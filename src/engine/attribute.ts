import { type Diagnostics, listed } from "../model/faults.js";
import { weightedDrop, weightedVariance } from "../numerics/rank-weights.js";
import { type Ranking, type Tail, tailsOf } from "../numerics/ranking.js";
import { holding, InputBlock, pointInputs } from "../scenarios/block.js";
import { type Frames, pointFrames, tailFrames } from "./frames.js";
import type { Group } from "./group.js";
import { lossesIn, type MeanLoss } from "./losses.js";
import type { Passing } from "./pass.js";
import { addPathwiseShares } from "./pathwise.js";
import { RareEvents, warnOfRareEvents } from "./rare-events.js";
import { ratioShares, withoutRatio, withWildRatio } from "./ratio.js";
import { rootRanking, type Scan } from "./scan.js";
import { type Attribution, METHODS, type Method } from "./settings.js";
import { checkAddsUp, noShares, type ScrShare } from "./shares.js";
import { bandSize, standardErrors } from "./standard-errors.js";
import type { Study } from "./study.js";
import { sumsOver } from "./tail-sums.js";
import { type SurveySums, TailSurvey } from "./tail-survey.js";

/** Own NAVs in the biting scenario from an outside model, by node. */
export type BitingNavs = ReadonlyMap<number, number>;

/** The group's tail, attributed by every method. */
export interface Attributed {
  attribution: Attribution;
  ranking: Ranking;
  tail: Tail;
  losses: Record<Method, MeanLoss[]>;
  shares: Record<Method, ScrShare[]>;
  errors: (number | null)[];
  survey: SurveySums;
}

function bitingFrames(group: Group, inputs: readonly number[], supplied?: BitingNavs): Frames {
  return pointFrames(group, () =>
    holding(new InputBlock(group.model, pointInputs(inputs, "biting")), (node) => supplied?.get(node)),
  );
}

/** The biting scenario of a tail. */
export function bitingFramesOf({ group, scenarios }: Study, tail: Tail): Frames {
  const survey = new TailSurvey(group);
  tailFrames(group, scenarios, tail)((frame) => survey.add(frame));
  return bitingFrames(group, survey.sums.inputs);
}

function chooseAttribution(
  { group, settings }: Study,
  losses: Record<Method, MeanLoss[]>,
  diagnostics: Diagnostics,
): Attribution {
  if (settings.attribution === "pathwise") return "pathwise";
  const among = (test: typeof withoutRatio): string[] => [
    ...new Set(METHODS.flatMap((method) => test(group, losses[method]))),
  ];
  const undefinedAt = among(withoutRatio);
  if (undefinedAt.length > 0) {
    diagnostics.warn(
      "ratio-undefined",
      `In the tail, the NAV of ${listed(undefinedAt)} does not move on average while its TNAV does, so the ratio attribution is undefined. This run uses the pathwise attribution.`,
    );
    return "pathwise";
  }
  const wildAt = among(withWildRatio);
  if (wildAt.length > 0) {
    diagnostics.warn(
      "ratio-out-of-range",
      `At ${listed(wildAt)}, gains and losses in the tail nearly cancel, so the ratio of TNAV to NAV lost lies outside the slopes of the rule and distorts the shares below. Compare with --attribution pathwise.`,
    );
  }
  return "ratio";
}

/**
 * Shares the group's SCR down the hierarchy by all three methods. Where the ratio attribution is undefined it warns and
 * goes pathwise, and it throws a `SelfCheckError` if the shares do not add up.
 */
export function* attribute(
  study: Study,
  scanned: Scan,
  diagnostics: Diagnostics,
  supplied?: BitingNavs,
): Passing<Attributed> {
  const { group, scenarios, estimators } = study;
  const { base } = group.nodes[group.root];
  const ranking = rootRanking(study, scanned);
  const [tail, band] = tailsOf(ranking, estimators.smoothed, estimators.band);
  // Within one tie, every estimator gives the same weights.
  const isOneTie = ranking.tieSize.some((size, start) => start <= estimators.from && start + size >= estimators.depth);
  const same = estimators.quantile === estimators.smoothed || isOneTie;
  const { cache } = scanned;
  const quantileTail = same ? tail : tailsOf(ranking, estimators.quantile)[0];
  const { losses: smoothedLosses, survey, usual } = yield* sumsOver(study, tail, cache, "survey", band);
  const biting = bitingFrames(group, survey.inputs, supplied);
  const losses = {
    quantile: same ? smoothedLosses : yield* sumsOver(study, quantileTail, cache, "losses", undefined),
    smoothed: smoothedLosses,
    biting: lossesIn(group, biting),
  };
  const attribution = chooseAttribution(study, losses, diagnostics);
  const shares = { quantile: noShares(group), smoothed: noShares(group), biting: noShares(group) };
  if (attribution === "ratio") for (const method of METHODS) shares[method] = ratioShares(group, losses[method]);
  else {
    shares.smoothed = yield* sumsOver(study, tail, cache, "pathwise", undefined);
    shares.quantile = same ? shares.smoothed : yield* sumsOver(study, quantileTail, cache, "pathwise", undefined);
    biting((frame) => addPathwiseShares(shares.biting, frame));
  }
  // The SCR to check against comes from the pass over all scenarios, and the shares from a second aggregation.
  for (const method of METHODS)
    checkAddsUp(
      group,
      shares[method],
      method === "biting" ? undefined : weightedDrop(estimators[method], base.nav, ranking.sorted),
    );
  const size = bandSize(band);
  const given = { band, attribution, losses: smoothedLosses, shares: shares.smoothed };
  const errors: (number | null)[] = size
    ? standardErrors(
        group,
        yield* sumsOver(study, tail, cache, "scatter", given),
        size,
        weightedVariance(estimators.smoothed, ranking.sorted, scenarios.count),
      )
    : group.nodes.map(() => null);
  if (errors.includes(null))
    diagnostics.warn("no-standard-error", "There are too few scenarios in the tail to estimate standard errors.");
  else {
    const rareEvents = new RareEvents(study, band);
    for (const navs of usual) rareEvents.join(navs);
    const rare = rareEvents.nodes(scanned, smoothedLosses);
    for (const node of rare) errors[node] = null;
    const ids = rare.map((node) => group.nodes[node].id);
    warnOfRareEvents(
      study,
      ids,
      " and has no standard error, and the errors of the other shares may be too small",
      diagnostics,
    );
  }
  return { attribution, ranking, tail, losses, shares, errors, survey };
}

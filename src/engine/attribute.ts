import { type Diagnostics, listed } from "../model/faults.js";
import { weightedDrop, weightedVariance } from "../numerics/rank-weights.js";
import { type Ranking, type Tail, tailsOf } from "../numerics/ranking.js";
import { holding, InputBlock, pointInputs } from "../scenarios/block.js";
import { type Frame, type Frames, pointFrames, tailFrames } from "./frames.js";
import type { Group } from "./group.js";
import { addLosses, type MeanLoss, noLosses } from "./losses.js";
import { addPathwiseShares, pathwiseByScenario } from "./pathwise.js";
import { RareEvents, warnOfRareEvents } from "./rare-events.js";
import { ratioByScenario, ratioShares, withoutRatio, withWildRatio } from "./ratio.js";
import { rootRanking, type Scan } from "./scan.js";
import { type Attribution, METHODS, type Method } from "./settings.js";
import { checkAddsUp, noShares, type ScrShare } from "./shares.js";
import { type ByScenario, standardErrors } from "./standard-errors.js";
import type { Study } from "./study.js";
import { TailSurvey } from "./tail-survey.js";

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
  survey: TailSurvey;
}

/** Each node's weighted mean loss over the frames, by position. Any `surveys` are filled in on the same pass. */
export function lossesIn(group: Group, frames: Frames, ...surveys: { add(frame: Frame): void }[]): MeanLoss[] {
  const losses = noLosses(group);
  frames((frame) => {
    addLosses(losses, frame);
    for (const survey of surveys) survey.add(frame);
  });
  return losses;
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
  return bitingFrames(group, survey.inputs);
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
export function attribute(study: Study, scanned: Scan, diagnostics: Diagnostics, supplied?: BitingNavs): Attributed {
  const { group, scenarios, estimators } = study;
  const { base } = group.nodes[group.root];
  const ranking = rootRanking(study, scanned);
  const [tail, band] = tailsOf(ranking, estimators.smoothed, estimators.band);
  // Within one tie, every estimator gives the same weights.
  const isOneTie = ranking.tieSize.some((size, start) => start <= estimators.from && start + size >= estimators.depth);
  const same = estimators.quantile === estimators.smoothed || isOneTie;
  const survey = new TailSurvey(group);
  const smoothed = tailFrames(group, scenarios, tail, scanned.cache);
  const quantile = same
    ? smoothed
    : tailFrames(group, scenarios, tailsOf(ranking, estimators.quantile)[0], scanned.cache);
  const frames = { quantile, smoothed, biting: bitingFrames(group, survey.inputs, supplied) };
  const rareEvents = new RareEvents(study, band);
  const smoothedLosses = lossesIn(group, smoothed, survey, rareEvents);
  const losses = {
    quantile: same ? smoothedLosses : lossesIn(group, quantile),
    smoothed: smoothedLosses,
    biting: lossesIn(group, frames.biting),
  };
  const attribution = chooseAttribution(study, losses, diagnostics);
  const sharesBy = (method: Method): ScrShare[] => {
    const shares = attribution === "ratio" ? ratioShares(group, losses[method]) : noShares(group);
    if (attribution === "pathwise") frames[method]((frame) => addPathwiseShares(shares, frame));
    // The SCR to check against comes from the pass over all scenarios, and the shares from a second aggregation.
    checkAddsUp(
      group,
      shares,
      method === "biting" ? undefined : weightedDrop(estimators[method], base.nav, ranking.sorted),
    );
    return shares;
  };
  const shares = { quantile: sharesBy("quantile"), smoothed: sharesBy("smoothed"), biting: sharesBy("biting") };
  const byScenario: ByScenario = (pass, visit) =>
    attribution === "ratio"
      ? ratioByScenario(pass, losses.smoothed, shares.smoothed, visit)
      : pathwiseByScenario(pass, group.root, (node, each) => visit(node, each.attributed));
  const errors = standardErrors(
    group,
    smoothed,
    band,
    shares.smoothed,
    byScenario,
    weightedVariance(estimators.smoothed, ranking.sorted, scenarios.count),
  );
  if (errors.includes(null))
    diagnostics.warn("no-standard-error", "There are too few scenarios in the tail to estimate standard errors.");
  else {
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

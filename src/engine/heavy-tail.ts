import { counted, type Diagnostics, InputError } from "../model/faults.js";
import type { Marginal } from "../model/risk/schema.js";
import { log } from "../numerics/elementary.js";
import { lowestOf } from "../numerics/lowest.js";
import { tolerance } from "../numerics/ranking.js";
import { LEAST_COUNT, shapeDepth, type TailShape, tailShape } from "../numerics/tail-shape.js";
import { baseInputs, InputBlock, pointInputs } from "../scenarios/block.js";
import { pointFrames } from "./frames.js";
import { effectiveShares, type Group } from "./group.js";
import { ownShape } from "./own-tail.js";
import type { Scan } from "./scan.js";
import { navsOf } from "./stream.js";
import type { Study } from "./study.js";

/** The evidence of a heavy tail. */
export interface Weight {
  /** It starts a sentence. */
  evidence: string;
  hasMean: boolean;
}

/** The ξ from which the variance is infinite, and that from which the mean is. */
const INFINITE_VARIANCE = 0.5;
const INFINITE_MEAN = 1;
/** Student's t with 5 degrees has this ξ. A heavy tail must lie `CLEARLY` standard errors above it. */
const ORDINARY = 0.2;
const CLEARLY = 3;
/** A limit that runs out steepens a tail at one place only, so the worst third must agree, within this many errors. */
const AGREES = 0.5;

/** A part's tail is that of the whole if its worst loss costs the whole at least this share of itself. */
const PASSED_ON = 0.5;
/** A further pass looks at no more than so many nodes, of those whose rough ξ is at least `SUSPECT`. */
const MOST_SUSPECTS = 3;
const SUSPECT = 0.4;
/** A factor is tried at these multiples of its scale, which lie beyond any cap. */
const FAR_OUT = [1e9, 1e11, 1e13];

const twoDigits = (value: number): number => Number(value.toPrecision(2));

/** What the lowest values say, in ascending order and with their `tailShape`, if they fall off like a heavy tail. */
export function heavyTail(
  name: string,
  found: TailShape | null,
  sorted: Float64Array,
  noise: number,
): Weight | undefined {
  if (!found) return undefined;
  const { shape, standardError, count } = found;
  if (shape < INFINITE_VARIANCE || shape - CLEARLY * standardError < ORDINARY) return undefined;
  const outer = tailShape(sorted, Math.max(count / 3, LEAST_COUNT), noise);
  if (outer === null || outer.shape + AGREES * outer.standardError < INFINITE_VARIANCE) return undefined;
  return {
    evidence: `The ${counted(count, "worst loss", "worst losses")} of ${name} fall off like a Pareto tail of index ${twoDigits(1 / shape)}`,
    hasMean: shape + standardError / 2 < INFINITE_MEAN,
  };
}

/**
 * The same for a part, from its `shapeDepth` lowest gains in ascending order, unless a limit or a hedge keeps its worst
 * loss from the whole, which loses `wholeLoss` in that scenario. Lighter parts hide it in all but the outermost ranks.
 */
export function heavyPart(name: string, sorted: Float64Array, wholeLoss: number, scale: number): Weight | undefined {
  if (sorted.length < LEAST_COUNT || wholeLoss < -PASSED_ON * sorted[0]) return undefined;
  const noise = tolerance(0, scale);
  return heavyTail(name, tailShape(sorted, sorted.length, noise), sorted, noise);
}

/** A heavy part among the group's nodes. It reads the scenarios again only if some node's marks look heavy. */
export function heavyNode({ group, scenarios, estimators }: Study, { standalone, rootNav }: Scan): Weight | undefined {
  const root = group.nodes[group.root];
  const shares = effectiveShares(group);
  const suspects = [...standalone]
    .flatMap(([node, { ownTail }]) => {
      const { base, exchange } = group.nodes[node];
      const worth = (shares[node] * exchange.base) / root.exchange.base;
      const isSuspect = node !== group.root && ownShape(estimators, base.nav, ownTail) >= SUSPECT;
      // A loss of a tenth of the group's quantile barely counts in its TVaR.
      const worst = worth * (base.nav - ownTail.worst);
      const matters = 10 * worst > (standalone.get(group.root)?.scr ?? 0);
      return isSuspect && matters ? [{ node, worth, worst }] : [];
    })
    .sort((a, b) => b.worst - a.worst)
    .slice(0, MOST_SUSPECTS);
  if (suspects.length === 0) return undefined;
  const navs = navsOf(
    group,
    scenarios,
    suspects.map(({ node }) => node),
  );
  return suspects
    .map(({ node, worth }) => {
      const { id, base } = group.nodes[node];
      const gains = (navs.get(node) as Float64Array).map((nav) => worth * (nav - base.nav));
      const sorted = lowestOf(gains, 0, Math.max(shapeDepth(gains.length), 1));
      return heavyPart(id, sorted, root.base.nav - rootNav[gains.indexOf(sorted[0])], root.scale);
    })
    .find(Boolean);
}

/** The index of a marginal's power tails, and its scale with the sign of each. */
function powerTails(marginal: Marginal | undefined): { index: number; steps: number[] } | undefined {
  if (marginal?.distribution === "pareto") return { index: marginal.shape, steps: [marginal.scale] };
  if (marginal?.distribution !== "t") return undefined;
  const { df, scale = 1 } = marginal;
  return { index: df, steps: [scale, -scale] };
}

/** The power of an input by which a node's loss grows far out, with all else at base; 0 if it does not grow. */
function growthOf(group: Group, node: number, input: number, step: number): number {
  const { model } = group;
  const losses: number[] = [];
  let size = 0;
  try {
    for (const multiple of FAR_OUT) {
      const point = baseInputs(model).with(input, multiple * step);
      pointFrames(
        group,
        () => new InputBlock(model, pointInputs(point, "far out")),
      )(({ pass }) => {
        losses.push(-pass.nav[node][0]);
        size = pass.nav.reduce((sum, navs) => sum + Math.abs(navs[0]), 0);
      });
    }
  } catch (error) {
    // A valuation need not be defined so far out. The scenarios then decide alone.
    if (error instanceof InputError) return 0;
    throw error;
  }
  const [first, second] = [losses[1] - losses[0], losses[2] - losses[1]];
  return first > tolerance(0, size) && second > first ? log(second / first) / log(FAR_OUT[1] / FAR_OUT[0]) : 0;
}

/** The heaviest simulated factor without a variance that a node's loss follows, past every limit and hedge. */
export function heavyFactor(group: Group, node: number, name: string): Weight | undefined {
  const [heaviest] = group.model.factors
    .flatMap(({ name: factor, input, marginal }) => {
      const tails = powerTails(marginal);
      if (!tails || 1 / tails.index < INFINITE_VARIANCE) return [];
      const growth = Math.max(...tails.steps.map((step) => growthOf(group, node, input, step)));
      return [{ factor, index: tails.index, shape: Number(growth.toFixed(2)) / tails.index }];
    })
    .sort((a, b) => b.shape - a.shape);
  if (!heaviest || heaviest.shape < INFINITE_VARIANCE) return undefined;
  return {
    evidence: `The factor ${heaviest.factor} has a tail of index ${heaviest.index}, and the loss of ${name} follows it without a limit`,
    hasMean: heaviest.shape < INFINITE_MEAN,
  };
}

/** Warns of `heavy-tail`, with what it means for the study's measure. */
export function warnOfWeight({ settings }: Study, { evidence, hasMean }: Weight, diagnostics: Diagnostics): void {
  const meaning =
    settings.measure === "var"
      ? `The VaR and its interval stay meaningful, but say little of the losses beyond them, and ${hasMean ? "a figure that rests on variances" : "a TVaR or any mean"} would not settle.`
      : hasMean
        ? "The TVaR then settles slowly and is usually too low, and its interval and standard errors are too narrow. Compare with --measure var, which stays meaningful."
        : "The TVaR is then infinite too: this figure grows with the number of scenarios, and its interval means nothing. Use --measure var, which stays meaningful, or cap the loss.";
  diagnostics.warn(
    "heavy-tail",
    `${evidence}, so the ${hasMean ? "variance" : "mean"} of the loss may be infinite. ${meaning}`,
  );
}

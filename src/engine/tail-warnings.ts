import { counted, type Diagnostics, listed } from "../model/faults.js";
import { lowestOf } from "../numerics/lowest.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { tolerance } from "../numerics/ranking.js";
import { shapeDepth, type TailShape, tailShape } from "../numerics/tail-shape.js";
import type { Group } from "./group.js";
import { heavyFactor, heavyTail, type Weight, warnOfWeight } from "./heavy-tail.js";
import { type Interval, scrInterval } from "./interval.js";
import type { ScannedNode } from "./own-tail.js";
import type { GroupFigures } from "./results.js";
import type { Study } from "./study.js";

/** Whose tail is judged. */
export interface TailOwner {
  /** As it stands within a sentence, such as "the group". */
  name: string;
  /** The NAV from which losses are measured. */
  base: number;
  /** The size against which rounding is judged. */
  scale: number;
}

/** Beside a cap the interval closes to a point, which a smoothed SCR may miss by this part of itself. */
const OUTSIDE = 0.005;
/** Within the interval, far is more than this part of the SCR, or than `FAR_IN_THIN_TAIL` over N·p if that is more... */
const FAR = 0.1;
const FAR_IN_THIN_TAIL = 1.5;
/** ...and more than this part of the interval's shorter arm, which a jump in the other does not stretch. */
const FAR_IN_ARMS = 0.6;

/** A node's standalone SCR is worth a warning where smoothing moves it by this part of the group's. */
const MATERIAL = 0.05;

const rounded = (value: number, digits = 5): number => Number(value.toPrecision(digits));

function isSmoothed({ settings }: Study): boolean {
  return settings.measure === "var" && settings.method !== "quantile";
}

function isOutside(scr: number, [low, high]: Interval, noise: number): boolean {
  const slack = OUTSIDE * Math.abs(scr) + noise;
  return scr < (low ?? -Infinity) - slack || scr > (high ?? Infinity) + slack;
}

function isFar({ estimators }: Study, smoothed: number, quantile: number, interval: Interval, noise: number): boolean {
  const arm = Math.min(...interval.map((end) => (end === null ? Infinity : Math.abs(end - quantile))));
  const part = Math.max(FAR, FAR_IN_THIN_TAIL / estimators.tail.size);
  const size = Math.max(Math.abs(smoothed), Math.abs(quantile));
  return (
    isOutside(smoothed, interval, noise) ||
    Math.abs(smoothed - quantile) > Math.max(part * size, FAR_IN_ARMS * arm) + noise
  );
}

/** A tail's smoothed SCR and its quantile, if they are far apart. */
function farSmoothing(
  study: Study,
  { base, scale }: TailOwner,
  sorted: Float64Array,
): { smoothed: number; quantile: number; isOutside: boolean } | undefined {
  const { estimators } = study;
  const smoothed = weightedDrop(estimators.smoothed, base, sorted);
  const quantile = weightedDrop(estimators.quantile, base, sorted);
  const interval = scrInterval(estimators, base, sorted);
  const noise = tolerance(base, scale);
  return isFar(study, smoothed, quantile, interval, noise)
    ? { smoothed, quantile, isOutside: isOutside(smoothed, interval, noise) }
    : undefined;
}

function warnOfSmoothing(study: Study, owner: TailOwner, sorted: Float64Array, diagnostics: Diagnostics): void {
  const far = farSmoothing(study, owner, sorted);
  if (!far) return;
  const where = far.isOutside ? "outside the 95% interval of" : "far from";
  const other = study.estimators.bandwidth === null ? "more scenarios" : "a smaller --bandwidth";
  diagnostics.warn(
    "smoothed-far",
    `The smoothed SCR of ${owner.name}, ${rounded(far.smoothed)}, lies ${where} the quantile, ${rounded(far.quantile)}: smoothing averages across a jump or a bend in the tail. Use --method quantile, or ${other}.`,
  );
}

/** What a warning calls a node. */
export function ownerName({ group }: Study, node: number): string {
  return node === group.root ? "the group" : group.nodes[node].id;
}

/** The lowest of all the NAVs in ascending order, as deep as `warnOfSortedTail` reads them. */
export function sortedTail({ estimators }: Study, navs: Float64Array): Float64Array {
  return lowestOf(navs, 0, Math.max(estimators.rootDepth, shapeDepth(navs.length)));
}

/**
 * Warns of `smoothed-far` and `heavy-tail` in a `sortedTail`, and returns the tail's shape if it has one. `hidden` looks
 * for a heavy part, where the whole does not show one.
 */
export function warnOfSortedTail(
  study: Study,
  owner: TailOwner,
  sorted: Float64Array,
  diagnostics: Diagnostics,
  hidden?: () => Weight | undefined,
): TailShape | null {
  if (isSmoothed(study)) warnOfSmoothing(study, owner, sorted, diagnostics);
  const noise = tolerance(owner.base, owner.scale);
  const shape = tailShape(sorted, shapeDepth(study.scenarios.count), noise);
  const weight = heavyTail(owner.name, shape, sorted, noise) ?? hidden?.();
  if (weight) warnOfWeight(study, weight, diagnostics);
  return shape;
}

/** The same for a node of the study's group, by default the root, from its NAV in every scenario. */
export function warnOfTail(
  study: Study,
  navs: Float64Array,
  diagnostics: Diagnostics,
  node: number = study.group.root,
  heavyPart?: () => Weight | undefined,
): TailShape | null {
  const { base, scale } = study.group.nodes[node];
  const owner = { name: ownerName(study, node), base: base.nav, scale };
  const hidden = (): Weight | undefined => heavyFactor(study.group, node, owner.name) ?? heavyPart?.();
  return warnOfSortedTail(study, owner, sortedTail(study, navs), diagnostics, hidden);
}

/** For the points of a sweep, whose tails are not kept: warns where a smoothed SCR is far from its quantile. */
export function warnOfPoints(study: Study, points: readonly GroupFigures[], diagnostics: Diagnostics): void {
  if (study.settings.measure !== "var" || study.settings.method !== "smoothed") return;
  const { scale } = study.group.nodes[study.group.root];
  const far = points.filter(({ scr, quantileScr, interval, ownFunds }) =>
    isFar(study, scr, quantileScr, interval, tolerance(ownFunds, scale)),
  );
  if (far.length > 0)
    diagnostics.warn(
      "smoothed-far",
      `At ${far.length} of ${counted(points.length, "point")}, the smoothed SCR lies far from the quantile. Use --method quantile.`,
    );
}

/**
 * Warns of the nodes whose smoothed standalone SCR is far from their quantile, by enough to matter beside `groupScr`.
 * Each comes with its name and its position in the study's group.
 */
export function warnOfStandalones(
  study: Study,
  nodes: readonly { name: string; node: number; scanned: ScannedNode }[],
  groupScr: number,
  diagnostics: Diagnostics,
): void {
  if (!isSmoothed(study)) return;
  const far = nodes.flatMap(({ name, node, scanned: { scr, smoothedScr, ownTail } }) => {
    const { base, scale, exchange } = study.group.nodes[node];
    const matters = exchange.base * Math.abs(smoothedScr - scr) > MATERIAL * Math.abs(groupScr);
    return matters && isFar(study, smoothedScr, scr, ownTail.interval, tolerance(base.nav, scale))
      ? [`${name} (${rounded(smoothedScr)} against ${rounded(scr)})`]
      : [];
  });
  if (far.length > 0)
    diagnostics.warn(
      "smoothed-far",
      `The smoothed standalone SCR lies far from the quantile at ${listed(far)}. Use --method quantile.`,
    );
}

/** The lowest NAVs of something whose SCR a result gives, as deep as `sortedTail` or a pass for variants finds them. */
export interface OwnedTail extends TailOwner {
  sorted: Float64Array;
}

/** One warning for all those of several tails whose smoothed SCR is far from their quantile. `what` names their kind. */
export function warnOfSmoothingIn(
  study: Study,
  what: string,
  tails: readonly OwnedTail[],
  diagnostics: Diagnostics,
): void {
  if (!isSmoothed(study)) return;
  const far = tails.flatMap((tail) => {
    const found = farSmoothing(study, tail, tail.sorted);
    return found ? [`${tail.name} (${rounded(found.smoothed)} against ${rounded(found.quantile)})`] : [];
  });
  if (far.length > 0)
    diagnostics.warn(
      "smoothed-far",
      `The smoothed SCR lies far from the quantile ${what} ${listed(far)}. Use --method quantile.`,
    );
}

/** The tail of a node of a changed group, under a name. */
export function ownedTail(name: string, { nodes }: Group, node: number, sorted: Float64Array): OwnedTail {
  return { name, base: nodes[node].base.nav, scale: nodes[node].scale, sorted };
}

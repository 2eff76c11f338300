import { type Diagnostics, listed } from "../model/faults.js";
import { log } from "../numerics/elementary.js";
import { evaluate } from "../numerics/piecewise.js";
import { type Tail, tolerance } from "../numerics/ranking.js";
import { addScaled } from "../numerics/vectors.js";
import type { Estimators } from "./estimators.js";
import type { Frame } from "./frames.js";
import type { Group } from "./group.js";
import type { MeanLoss } from "./losses.js";
import type { OwnTail, ScannedNode } from "./own-tail.js";
import type { Scan } from "./scan.js";
import type { Study } from "./study.js";

/** So many events in the band are too few for a standard error, or one in `SCENARIOS_PER_EVENT` if the band is small. */
const FEW = 4;
const SCENARIOS_PER_EVENT = 8;
/** How many of its usual deviations a node's `rare` or `worst` NAV must lie from its usual NAV, to be an event. */
const JUMP = { rare: 20, worst: 80 };

/** Puts a value in its place among the lowest, and returns the one that drops out. */
function displaced(lowest: Float64Array, value: number): number {
  let moving = value;
  for (let k = 0; k < lowest.length; k++) {
    const held = lowest[k];
    lowest[k] = Math.min(held, moving);
    moving = Math.max(held, moving);
  }
  return moving;
}

/** NAVs in the band: the few lowest in ascending order, and of the others their distances from `centre`. */
interface NavSums {
  lowest: Float64Array;
  centre: number;
  count: number;
  total: number;
  squares: number;
}

/** Those of each node, and then of each instrument's covered balance sheet. */
export type BandNavs = readonly NavSums[];

/** A node's NAVs in the band, without the few lowest. */
export class UsualNav implements NavSums {
  readonly lowest: Float64Array;
  centre = 0;
  count = 0;
  total = 0;
  squares = 0;

  constructor({ band }: Estimators) {
    const leftOut = Math.min(FEW, Math.floor(band.weights.length / SCENARIOS_PER_EVENT));
    this.lowest = new Float64Array(leftOut).fill(Infinity);
  }

  /** Takes the NAVs that have weight. */
  add(navs: Float64Array, weights: Float64Array): void {
    const { lowest } = this;
    let { centre, count, total, squares } = this;
    let highestKept = lowest.at(-1) ?? -Infinity;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      let nav = navs[i];
      if (nav < highestKept) {
        nav = displaced(lowest, nav);
        highestKept = lowest[lowest.length - 1];
      }
      if (nav === Infinity) continue;
      if (count++ === 0) centre = nav;
      total += nav - centre;
      squares += (nav - centre) * (nav - centre);
    }
    Object.assign(this, { centre, count, total, squares });
  }

  /** Takes in the NAVs of other scenarios. */
  join({ lowest, centre, count, total, squares }: NavSums): void {
    if (this.count === 0) this.centre = centre;
    const shift = centre - this.centre;
    this.count += count;
    this.total += total + count * shift;
    this.squares += squares + shift * (2 * total + count * shift);
    this.add(lowest, new Float64Array(lowest.length).fill(1));
  }

  get mean(): number {
    return this.centre + this.total / this.count;
  }

  get deviation(): number {
    return Math.sqrt(Math.max(this.squares - (this.total * this.total) / this.count, 0) / (this.count - 1));
  }

  /** The measure of a jump. The band pins down a node that drives the loss, so the slope of its own tail counts too. */
  spread({ rootDepth, tail }: Estimators, own: OwnTail, scale: number): number {
    const slope = (own.near - this.mean) / log((rootDepth + 1) / tail.rank);
    return Math.max(this.deviation, slope, tolerance(this.mean, scale));
  }

  /** Whether the worst scenarios of its own lie so far from the usual ones that they are events. */
  jumps(own: OwnTail, spread: number): boolean {
    return this.mean - own.rare > JUMP.rare * spread || this.mean - own.worst > JUMP.worst * spread;
  }
}

/** Whether a node's fall from one NAV to another reaches the root, past its owners as they stand in the tail. */
function reachesRoot(group: Group, losses: readonly MeanLoss[], start: number, from: number, to: number): boolean {
  const waiting = [{ node: start, from, to }];
  const seen = new Set([start]);
  for (const step of waiting) {
    if (step.node === group.root) return true;
    const { passed, links, scale } = group.nodes[step.node];
    const fall = evaluate(passed, step.from) - evaluate(passed, step.to);
    if (Math.abs(fall) <= tolerance(step.from, scale)) continue;
    for (const { owner, weight, exchange } of links) {
      if (seen.has(owner)) continue;
      seen.add(owner);
      const nav = group.nodes[owner].base.nav - losses[owner].nav;
      waiting.push({ node: owner, from: nav, to: nav - weight * exchange.base * fall });
    }
  }
  return false;
}

/**
 * Finds the nodes that have rare, large losses of which the band around the group's quantile holds few or none. The
 * scatter in the band then says nothing of how their shares would vary.
 */
export class RareEvents {
  private readonly usual: UsualNav[];
  /** For each instrument, the balance sheet that it covers, without its payment. */
  private readonly covered: UsualNav[];

  /** `band` lies on the rows of the frames that are added. */
  constructor(
    private readonly study: Study,
    private readonly band: Tail,
  ) {
    this.usual = study.group.nodes.map(() => new UsualNav(study.estimators));
    this.covered = study.group.instruments.map(() => new UsualNav(study.estimators));
  }

  get navs(): BandNavs {
    return [...this.usual, ...this.covered];
  }

  /** Takes in what was gathered from other frames. */
  join(navs: BandNavs): void {
    for (const [k, usual] of [...this.usual, ...this.covered].entries()) usual.join(navs[k]);
  }

  add({ pass, offset }: Frame): void {
    const weights = this.band.weights.subarray(offset, offset + pass.length);
    for (const [node, usual] of this.usual.entries()) usual.add(pass.nav[node], weights);
    const gross = pass.pool.take();
    for (const [k, { to }] of pass.group.instruments.entries())
      this.covered[k].add(addScaled(gross, pass.own[to] ?? pass.zero, -1, pass.payments[k], pass.length), weights);
    pass.pool.give(gross);
  }

  /**
   * The positions of the nodes with events. A cap or a stop loss makes a flat NAV with a rare fall out of an ordinary
   * loss, so a node's fall is measured against the spread of what it owns or covers, unless that has events itself.
   */
  jumping({ standalone }: Scan): Set<number> {
    const { group, estimators } = this.study;
    const found = new Set<number>();
    // Both are in the model's currency.
    const spreads = group.nodes.map(() => 0);
    const ownSpreads = group.nodes.map(({ scale, exchange }, node) => {
      const { ownTail } = standalone.get(node) as ScannedNode;
      return exchange.base * this.usual[node].spread(estimators, ownTail, scale);
    });
    const jumps = (node: number, spread: number): boolean =>
      this.usual[node].jumps((standalone.get(node) as ScannedNode).ownTail, spread / group.nodes[node].exchange.base);
    for (const [k, { from, to }] of group.instruments.entries()) {
      const gross = Math.max(group.nodes[to].exchange.base * this.covered[k].deviation, ownSpreads[to]);
      for (const party of [from, to]) spreads[party] = Math.max(spreads[party], gross);
    }
    for (const node of group.upward) {
      const { children } = group.nodes[node];
      spreads[node] = children.reduce(
        (most, child) => Math.max(most, spreads[child]),
        Math.max(spreads[node], ownSpreads[node]),
      );
      const inherits = children.some((child) => found.has(child));
      if (jumps(node, inherits ? ownSpreads[node] : spreads[node])) found.add(node);
    }
    return found;
  }

  /** Those of them below the root whose events no limit keeps from the group, in the order of the model. */
  nodes(scanned: Scan, losses: readonly MeanLoss[]): number[] {
    const { group } = this.study;
    const found = this.jumping(scanned);
    return [...group.nodes.keys()].filter((node) => {
      if (node === group.root || !found.has(node)) return false;
      const { worst } = (scanned.standalone.get(node) as ScannedNode).ownTail;
      return reachesRoot(group, losses, node, this.usual[node].mean, worst);
    });
  }
}

/** Warns of `few-tail-events` at some nodes or parts. `effect` ends the sentence "Such a share may be far off". */
export function warnOfRareEvents(
  { scenarios }: Study,
  ids: readonly string[],
  effect: string,
  diagnostics: Diagnostics,
): void {
  if (ids.length > 0)
    diagnostics.warn(
      "few-tail-events",
      `At ${listed(ids)}, large losses are so rare that few or none fall among the scenarios that set the shares. Such a share may be far off${effect}. Use more scenarios${scenarios.simulator ? ", or measure the spread with --repeat" : ""}.`,
    );
}

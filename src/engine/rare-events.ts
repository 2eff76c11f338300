import { log } from "../numerics/elementary.js";
import { evaluate } from "../numerics/piecewise.js";
import { type Tail, tolerance } from "../numerics/ranking.js";
import type { Vector } from "../numerics/scratch.js";
import type { Frame } from "./frames.js";
import type { Group } from "./group.js";
import type { MeanLoss } from "./losses.js";
import type { OwnTail } from "./own-tail.js";
import type { Scan } from "./scan.js";
import type { Study } from "./study.js";

/** So many events in the band are too few for a standard error, or one in `SCENARIOS_PER_EVENT` if the band is small. */
const FEW = 4;
const SCENARIOS_PER_EVENT = 8;
/** How many of its usual deviations a node's `rare` or `worst` NAV must lie from its usual NAV, to be an event. */
const JUMP = { rare: 20, worst: 80 };

/** A node's NAVs in the band, without the few lowest. */
class UsualNav {
  /** In ascending order. */
  private readonly lowest: Float64Array;
  private centre = 0;
  private count = 0;
  private total = 0;
  private squares = 0;

  constructor(leftOut: number) {
    this.lowest = new Float64Array(leftOut).fill(Infinity);
  }

  add(navs: Vector, weights: Float64Array): void {
    const { lowest } = this;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      let nav = navs[i];
      if (nav < lowest[lowest.length - 1])
        for (const [k, held] of lowest.entries()) if (nav < held) [lowest[k], nav] = [nav, held];
      if (nav === Infinity) continue;
      if (this.count++ === 0) this.centre = nav;
      this.total += nav - this.centre;
      this.squares += (nav - this.centre) * (nav - this.centre);
    }
  }

  get mean(): number {
    return this.centre + this.total / this.count;
  }

  get deviation(): number {
    return Math.sqrt(Math.max(this.squares - (this.total * this.total) / this.count, 0) / (this.count - 1));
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

  /** `band` lies on the rows of the frames that are added. */
  constructor(
    private readonly study: Study,
    private readonly band: Tail,
  ) {
    const leftOut = Math.min(FEW, Math.floor(study.estimators.band.weights.length / SCENARIOS_PER_EVENT));
    this.usual = study.group.nodes.map(() => new UsualNav(leftOut));
  }

  add({ pass, offset }: Frame): void {
    const weights = this.band.weights.subarray(offset, offset + pass.length);
    for (const [node, usual] of this.usual.entries()) usual.add(pass.nav[node], weights);
  }

  /** Their positions. A node whose events a limit keeps from the group is not among them. */
  nodes({ standalone }: Scan, losses: readonly MeanLoss[]): number[] {
    const { group, estimators } = this.study;
    const logDepth = log((estimators.rootDepth + 1) / estimators.tail.rank);
    return this.usual.flatMap(({ mean, deviation }, node) => {
      if (node === group.root) return [];
      const own = standalone.get(node)?.ownTail as OwnTail;
      // The band pins down a node that drives the group's loss, so the slope of its own tail is its measure.
      const spread = Math.max(deviation, (own.near - mean) / logDepth, tolerance(mean, group.nodes[node].scale));
      const jumps = mean - own.rare > JUMP.rare * spread || mean - own.worst > JUMP.worst * spread;
      return jumps && reachesRoot(group, losses, node, mean, own.worst) ? [node] : [];
    });
  }
}

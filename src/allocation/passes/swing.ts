import { below } from "../../engine/group.js";
import { lowestOf } from "../../numerics/lowest.js";
import { evaluate } from "../../numerics/piecewise.js";
import { kernels, newVector, type Vector } from "../../numerics/scratch.js";
import { affine, combine } from "../../numerics/vectors.js";
import type { Rules } from "../parts.js";
import type { Sheets } from "./part-blocks.js";

/** A bound on the relative rounding that one ramp, holding or sum adds to the gap between two aggregations. */
const ROUNDING_OF_A_STEP = 8 * Number.EPSILON;

/**
 * Gives the swing in each scenario of a block: no one balance sheet, if held at base, moves the top's NAV by more.
 * A unit at a node moves the top by at most the node's reach, which is its rule's steepest slope times the sum over its
 * holdings of weight × highest rate × the owner's reach. Room is added for rounding. It lives within one `withScratch`.
 */
export function swingIn({ group, top, nodes }: Rules, sheets: Sheets, capacity: number): () => Vector {
  const downward = below(group, top).reverse();
  const [swing, ratios, ones] = [0, 1, 2].map(() => newVector(capacity).fill(1));
  const steps = group.nodes.reduce((count, { passed, links }) => count + passed.ramps.length + links.length + 2, 0);
  const rounding = ROUNDING_OF_A_STEP * steps;
  const quoted = (position: number): Vector | number => (position < 0 ? 1 : sheets.rate(position));
  const highestRate = (from: number, to: number): number => {
    if (from === to) return 1;
    const [source, target] = [quoted(from), quoted(to)];
    if (typeof source === "number" && typeof target === "number") return source / target;
    const [x, y] = [source, target].map((rate) =>
      typeof rate === "number" ? affine(ratios, rate, ones, 0, sheets.length) : rate,
    );
    return kernels.greatest(combine("divide", ratios, x, y, sheets.length).byteOffset, sheets.length);
  };
  return () => {
    const { length } = sheets;
    const reach = new Float64Array(group.nodes.length);
    reach[top] = 1;
    // With the sheets' distances from base, this bounds every amount on the way up, as it counts at the top.
    let size = Math.abs(group.nodes[top].base.nav);
    for (const i of downward) {
      const { links, passed, base } = group.nodes[i];
      let carried = 0;
      for (const { owner, weight, exchange } of links)
        if (reach[owner] > 0) carried += weight * highestRate(exchange.from, exchange.to) * reach[owner];
      reach[i] += carried * Math.max(...passed.slopes);
      size += reach[i] * Math.abs(base.own) + carried * (Math.abs(evaluate(passed, 0)) + Math.abs(passed.offset));
    }
    affine(swing, 0, ones, 0, length);
    for (const i of nodes)
      kernels.widen(swing.byteOffset, reach[i], sheets.sheet(i).byteOffset, group.nodes[i].base.own, length);
    return affine(swing, 1 + rounding * nodes.length, swing, rounding * size, length);
  };
}

/** Some scenarios, outside which the gain of all parts but any one balance sheet is above `edge`. */
export interface NearTail {
  rows: Uint32Array;
  edge: number;
}

/**
 * The scenarios that can be among the `depth` worst when one balance sheet is held at base: that many gain no more than
 * the edge even at best. Undefined if they are more than half of all, where picking them out saves nothing.
 */
export function nearTail(total: Float64Array, swing: Float64Array, depth: number): NearTail | undefined {
  const atBest = new Float64Array(total.length);
  for (let row = 0; row < total.length; row++) {
    if (!Number.isFinite(swing[row])) return undefined;
    atBest[row] = swing[row] - total[row];
  }
  const [edge] = lowestOf(atBest, depth - 1, depth);
  const rows = new Uint32Array(atBest.buffer);
  let count = 0;
  for (let row = 0; row < total.length; row++) if (-total[row] - swing[row] <= edge) rows[count++] = row;
  return 2 * count > total.length ? undefined : { rows: rows.slice(0, count), edge };
}

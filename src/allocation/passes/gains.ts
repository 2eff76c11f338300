import { Aggregation } from "../../engine/aggregation.js";
import { newVector, type Vector, VectorPool } from "../../numerics/scratch.js";
import { addScaled, affine } from "../../numerics/vectors.js";
import type { Coalition } from "../coalitions.js";
import type { Rules } from "../parts.js";
import type { PartBlock, Sheets } from "./part-blocks.js";

/** A value in each scenario, lower where things are worse: the gain of a coalition or of a part, or a balance sheet. */
export type Series = { members: Coalition } | { part: number } | { sheet: number };

/** Aggregates again with the absent parts at base. It lives within one `withScratch` call. */
export class ThroughRules {
  private readonly pool: VectorPool;
  private readonly zero: Vector;
  private readonly gain: Vector;

  constructor(
    private readonly rules: Rules,
    capacity: number,
  ) {
    this.pool = new VectorPool(capacity);
    this.zero = newVector(capacity).fill(0);
    this.gain = newVector(capacity);
  }

  /**
   * Gives a coalition's gain in the scenarios that `sheets` has at the time, in a vector that the next gain overwrites.
   * A branch that is all present or all absent is not aggregated again.
   */
  gainOf(members: Coalition, sheets: Sheets): () => Vector {
    const { rules, pool, zero, gain } = this;
    const { group, top, nodes, translates } = rules;
    const [present, whole, still] = [0, 1, 2].map(() => new Uint8Array(group.nodes.length));
    const ratesMove = members.includes(nodes.length);
    for (const part of members) if (part < nodes.length) present[nodes[part]] = 1;
    for (const i of group.upward) {
      const { hasSheet, children } = group.nodes[i];
      whole[i] = (!hasSheet || present[i]) && ratesMove === translates ? 1 : 0;
      still[i] = present[i] || ratesMove ? 0 : 1;
      for (const child of children) {
        whole[i] &= whole[child];
        still[i] &= still[child];
      }
    }
    const constant = (value: number, into: Vector): Vector => affine(into, 0, zero, value, sheets.length);
    const pass = new Aggregation(group, pool.capacity, {
      top,
      pool,
      zero,
      known: {
        has: (node) =>
          still[node] === 1 || (whole[node] === 1 && !!sheets.nav && group.nodes[node].children.length > 0),
        navs: (node, spare) =>
          still[node] ? constant(group.nodes[node].base.nav, spare) : (sheets.nav?.(node) as Vector),
      },
    });
    return () => {
      const { length } = sheets;
      pass.run(
        {
          length,
          sheet: (node, spare) => (present[node] ? sheets.sheet(node) : constant(group.nodes[node].base.own, spare)),
          rate: (position) => (ratesMove ? sheets.rate(position) : group.model.rates[position].base),
        },
        (node, nav) => {
          if (node === top) affine(gain, 1, nav, -group.nodes[top].base.nav, length);
        },
      );
      return gain;
    };
  }

  /** Gives the gain of a part alone, at any values of its balance sheet. It never falls as they rise. */
  aloneAt(part: number): (values: ArrayLike<number>) => Float64Array {
    const sheet = newVector(this.pool.capacity);
    const sheets = { length: 0, sheet: () => sheet, rate: (at: number) => this.rules.group.model.rates[at].base };
    const gain = this.gainOf([part], sheets);
    return (values) => {
      sheet.set(values);
      sheets.length = values.length;
      return gain().subarray(0, values.length);
    };
  }
}

/** Works out series in the block at hand. It lives within one `withScratch` call. */
export class SeriesReader {
  private readonly gain: Vector;
  private readonly throughRules: ThroughRules | undefined;
  /** The members whose sum `gain` holds. A coalition that extends them only adds to it. */
  private summed: Coalition | undefined;

  constructor(
    private readonly block: PartBlock,
    private readonly size: number,
    rules: Rules | undefined,
    capacity: number,
  ) {
    this.gain = newVector(capacity);
    this.throughRules = rules && new ThroughRules(rules, capacity);
  }

  /** Shows each of some series in turn, in a vector that is valid during the visit. */
  each(all: readonly { series: Series }[], visit: (values: Vector, position: number) => void): void {
    this.summed = undefined;
    for (const [position, { series }] of all.entries()) {
      if ("sheet" in series) visit(this.block.sheet(series.sheet), position);
      else visit("part" in series ? this.sumOf([series.part]) : this.gainOf(series.members), position);
    }
  }

  private gainOf(members: Coalition): Vector {
    const { block, size, gain, throughRules } = this;
    if (throughRules && members.length < size) return throughRules.gainOf(members, block)();
    if (members.length < Math.min(Math.max(size - 1, 2), size)) return this.sumOf(members);
    this.summed = undefined;
    affine(gain, -1, block.total(), 0, block.length);
    const absent = members.reduce((rest, part) => rest - part, (size * (size - 1)) / 2);
    return members.length < size ? addScaled(gain, gain, 1, block.loss(absent), block.length) : gain;
  }

  private sumOf(members: Coalition): Vector {
    const { block, gain, summed } = this;
    const done = summed?.every((part, i) => members[i] === part) ? summed.length : 0;
    if (done === 0) affine(gain, -1, block.loss(members[0]), 0, block.length);
    for (const part of members.slice(Math.max(done, 1))) addScaled(gain, gain, -1, block.loss(part), block.length);
    this.summed = members;
    return gain;
  }
}

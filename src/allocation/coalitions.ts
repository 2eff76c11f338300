import { Aggregation } from "../engine/aggregation.js";
import { lowestOf } from "../numerics/lowest.js";
import { endOf, type RankWeights, weightedDrop } from "../numerics/rank-weights.js";
import { newVector, type Vector, withScratch } from "../numerics/scratch.js";
import type { Block } from "../scenarios/block.js";
import type { Parts, Rules } from "./parts.js";

/** Positions of parts. */
export type Coalition = readonly number[];

const ROWS = 4096;

/** Aggregates with the absent parts at base. A branch that is all present or all absent is not aggregated again. */
function throughRules({ group, top, nodes, sheets, navs, rates }: Rules, members: Coalition, gain: Float64Array): void {
  const present = new Set(members.map((part) => nodes[part]));
  const ratesMove = members.includes(nodes.length);
  const hasRates = rates.some(Boolean);
  const whole: boolean[] = [];
  const still: boolean[] = [];
  for (const i of group.upward) {
    const { hasSheet, children } = group.nodes[i];
    whole[i] = (!hasSheet || present.has(i)) && (ratesMove || !hasRates) && children.every((child) => whole[child]);
    still[i] = !present.has(i) && !ratesMove && children.every((child) => still[child]);
  }
  withScratch(() => {
    let start = 0;
    const load = (into: Vector, values: Float64Array | undefined, otherwise: number): Vector => {
      if (!values) return into.fill(otherwise);
      into.set(values.subarray(start, start + ROWS));
      return into;
    };
    const spares = rates.map(() => newVector(ROWS));
    const block: Block = {
      get length() {
        return Math.min(ROWS, gain.length - start);
      },
      sheet: (node, spare) => load(spare, present.has(node) ? sheets.get(node) : undefined, group.nodes[node].base.own),
      rate: (position) =>
        load(spares[position], ratesMove ? rates[position] : undefined, group.model.rates[position].base),
    };
    const fill = (node: number, into: Vector): Vector =>
      load(into, still[node] ? undefined : navs.get(node), group.nodes[node].base.nav);
    const pass = new Aggregation(group, ROWS, {
      top,
      known: { has: (node) => still[node] || (whole[node] && navs.has(node)), navs: fill },
    });
    const { nav: base } = group.nodes[top].base;
    for (; start < gain.length; start += ROWS) {
      pass.run(block, (node, nav) => {
        if (node === top) for (let i = 0, n = pass.length; i < n; i++) gain[start + i] = nav[i] - base;
      });
    }
  });
}

function addTo(sum: Float64Array, sign: number, values: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += sign * values[i];
}

/** The capital that a set of parts needs on its own. */
export class CoalitionRisks {
  private readonly known = new Map<string, number>();
  private readonly gain: Float64Array;
  /** The members whose sum `gain` holds. A coalition that extends them only adds to it. */
  private summed: Coalition | undefined;

  constructor(
    private readonly parts: Parts,
    private readonly weights: RankWeights,
  ) {
    this.gain = new Float64Array(parts.total.length);
  }

  /** The coalition's gain in every scenario, valid until the next call. */
  gainOf(members: Coalition): Float64Array {
    const {
      gain,
      parts: { losses, total, rules },
    } = this;
    const before = this.summed?.every((part, i) => members[i] === part) ? this.summed : undefined;
    this.summed = undefined;
    if (rules && members.length < losses.length) throughRules(rules, members, gain);
    else if (members.length >= Math.max(losses.length - 1, 2) || members.length === losses.length) {
      addTo(gain.fill(0), -1, total);
      for (const [part, loss] of losses.entries()) if (!members.includes(part)) addTo(gain, 1, loss);
    } else {
      if (!before) gain.fill(0);
      for (const part of members.slice(before?.length)) addTo(gain, -1, losses[part]);
      this.summed = members;
    }
    return gain;
  }

  of(members: Coalition): number {
    const { weights } = this;
    const risk =
      members.length === 0
        ? 0
        : (this.known.get(keyOf(members)) ??
          weightedDrop(weights, 0, lowestOf(this.gainOf(members), weights.first, endOf(weights)), weights.first));
    this.learn(members, risk);
    return risk;
  }

  /** Records a figure that was worked out on another thread. */
  learn(members: Coalition, risk: number): void {
    this.known.set(keyOf(members), risk);
  }
}

function keyOf(members: Coalition): string {
  return String.fromCharCode(...members.toSorted((a, b) => a - b));
}

/** Without repeats, in the order given. */
export function distinctCoalitions(coalitions: readonly Coalition[]): Coalition[] {
  const seen = new Set<string>();
  return coalitions.filter((members) => !seen.has(keyOf(members)) && seen.add(keyOf(members)));
}

/** The coalition of all parts: 3 gives [0, 1, 2]. */
export function everyone(size: number): number[] {
  return Array.from({ length: size }, (_, part) => part);
}

/** The coalition of all parts but one: `allBut(3, 1)` gives [0, 2]. */
export function allBut(size: number, absent: number): Coalition {
  return everyone(size).filter((part) => part !== absent);
}

/** By bit mask: coalition m holds the parts whose bits are set in m. */
export function allCoalitions(size: number): Coalition[] {
  return Array.from({ length: 2 ** size }, (_, mask) => everyone(size).filter((part) => (mask >> part) & 1));
}

/** Each pair of parts once, up to `most` of them: 3 gives [0, 1], [0, 2] and [1, 2]. */
export function pairsOf(size: number, most = Infinity): [number, number][] {
  const pairs: [number, number][] = [];
  for (let i = 0; i < size; i++) for (let j = i + 1; j < size && pairs.length < most; j++) pairs.push([i, j]);
  return pairs;
}

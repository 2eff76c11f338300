import { type Candidates, Lowest, mergedFrom } from "../numerics/lowest.js";
import { evaluate } from "../numerics/piecewise.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { type Ranking, rankLowest, tolerance } from "../numerics/ranking.js";
import { kernels, newVector, type Vector, withScratch } from "../numerics/scratch.js";
import { sharedArray } from "../numerics/shared-memory.js";
import { total } from "../numerics/statistics.js";
import { sum } from "../numerics/vectors.js";
import { blockRows } from "../scenarios/input-reader.js";
import type { RowCache, SavedRows } from "../scenarios/row-reader.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import type { Estimators } from "./estimators.js";
import type { Group } from "./group.js";
import { ownTailOf, type ScannedNode } from "./own-tail.js";
import { nextBlock, type OnBlock, type Pass, type SharedBlocks, sharedBlocks, shareTaken } from "./pass.js";
import type { Standalone } from "./results.js";
import { type BlockStep, eachBlock, type Reuse } from "./stream.js";
import type { Study } from "./study.js";

/** A pass for the standalone figures of some nodes, and for the root's NAV in every scenario. */
export interface ScanTask extends SharedBlocks {
  /** The nodes whose lowest NAVs are collected. */
  nodes: number[];
  /** The ranks whose scenarios the attribution needs are [from, depth). */
  from: number;
  depth: number;
  /** Whether collectors may guess where their tails will end: see `Lowest`. */
  speculative: boolean;
  rootNav: Float64Array;
  /** For each instrument and block: how often it pays, and how much. */
  payments: Float64Array;
  /** Room for the inputs of the scenarios that may end in the root's tail, which saves a further pass. */
  savedBytes: number;
}

/** One thread's share of a pass. */
export interface ScanPart {
  candidates: Candidates[];
  saved: Map<number, SavedRows>;
}

export interface Scan {
  rootNav: Float64Array;
  /** The root's NAV at `Estimators.rootDepth`, where the pass found it. */
  rootLast?: number;
  standalone: Map<number, ScannedNode>;
  cache: RowCache;
  payments: { probability: number; mean: number }[];
}

/**
 * Makes the pass for the standalone figures of some nodes, given in upward order, on whatever threads there are.
 * `savesTail` sets the inputs of the root's tail aside, for a caller that goes on to attribute it.
 */
export type Scanner = (study: Study, wanted: readonly number[], savesTail?: boolean) => Promise<Scan>;

/** For each thread. Nodes beyond it wait for a further pass. */
const TAIL_BYTES = 384 * 2 ** 20;
const SAVED_BYTES = 128 * 2 ** 20;

/** The task of a pass that fills `rootNav` and collects the tails of the wanted nodes, or of as many as fit in memory. */
export function planScan(
  group: Group,
  rootNav: Float64Array,
  { from, band, rootDepth: depth }: Estimators,
  wanted: readonly number[] = group.upward,
  savesTail: boolean = wanted === group.upward,
): ScanTask {
  const shared = sharedBlocks(rootNav.length, blockRows(group.model, rootNav.length));
  const room = Math.max(1, Math.floor(TAIL_BYTES / 8 / Lowest.footprint(depth)));
  return {
    nodes: wanted.slice(-room),
    from: Math.min(from, band.first),
    depth,
    speculative: true,
    ...shared,
    rootNav,
    payments: sharedArray(2 * shared.blocks * group.instruments.length),
    savedBytes: savesTail ? SAVED_BYTES : 0,
  };
}

/** Sets aside the inputs of a block at `count` positions, which `kernels.rowsBetween` wrote. */
export function saveRows({ reader, start }: BlockStep, inputs: number, positions: Vector, count: number): SavedRows {
  const rows = new Uint32Array(positions.buffer, positions.byteOffset, count).map((row) => row + start);
  return withScratch(() => {
    const values = newVector(count * inputs);
    const spare = newVector(reader.capacity);
    for (let k = 0; k < inputs; k++)
      kernels.gather(values.byteOffset + 8 * k * count, reader.again(k, spare).byteOffset, positions.byteOffset, count);
    return { rows, values: values.slice() };
  });
}

function tallyPayments({ pass, index, length }: BlockStep, { payments, blocks }: ScanTask): void {
  pass.payments.forEach((paid, k) => {
    let count = 0;
    for (let i = 0; i < length; i++) if (paid[i] > 0) count++;
    payments[2 * k * blocks + index] = count;
    payments[(2 * k + 1) * blocks + index] = sum(paid, length);
  });
}

/** The candidates are vectors, so the caller keeps the scratch memory until they are merged. */
function scanBlocks(group: Group, scenarios: Scenarios, task: ScanTask, reuse?: Reuse, onBlock?: OnBlock): ScanPart {
  const lowest: (Lowest | undefined)[] = group.nodes.map(() => undefined);
  for (const node of task.nodes) lowest[node] = new Lowest(task.depth, scenarios.count, task.speculative);
  const positions = newVector(blockRows(group.model, scenarios.count) / 2);
  const inputs = group.model.inputs.length;
  const saved = new Map<number, SavedRows>();
  let room = reuse ? 0 : task.savedBytes;
  const work = (step: BlockStep): void => {
    const { pass, block, start, length } = step;
    let count = 0;
    pass.run(block, (node, nav) => {
      const collector = lowest[node];
      collector?.offer(nav, length);
      if (node !== group.root) return;
      task.rootNav.set(nav.subarray(0, length), start);
      if (!collector || room <= 0) return;
      const [low, high] = collector.likelyRange(task.from);
      const { scale } = group.nodes[node];
      count = kernels.rowsBetween(
        positions.byteOffset,
        nav.byteOffset,
        length,
        low - 1024 * tolerance(low, scale),
        high + 1024 * tolerance(high, scale),
      );
    });
    // A block that lies mostly in the tail is cheaper to read again than to keep.
    if (count > 0 && count <= length / 4) {
      saved.set(step.index, saveRows(step, inputs, positions, count));
      room -= 8 * count * inputs;
    }
    tallyPayments(step, task);
    onBlock?.(shareTaken(task));
  };
  eachBlock(group, scenarios, work, { reuse, next: () => nextBlock(task, scenarios) });
  return { candidates: task.nodes.map((node) => (lowest[node] as Lowest).candidates()), saved };
}

export const SCAN_PASS: Pass<ScanTask, ScanPart> = {
  name: "scan",
  work: ({ group, scenarios }, task, onBlock) => scanBlocks(group, scenarios, task, undefined, onBlock),
  transfer: ({ saved }) => [...saved.values()].map(({ values }) => values.buffer as ArrayBuffer),
};

function standaloneOf(
  { base, transfer }: Group["nodes"][number],
  { quantile, smoothed, from }: Estimators,
  sorted: Float64Array,
): Standalone {
  let nav = 0;
  let tnav = 0;
  for (let i = 0; i < quantile.weights.length; i++) {
    const value = sorted[quantile.first - from + i];
    nav += quantile.weights[i] * value;
    tnav += quantile.weights[i] * evaluate(transfer, value);
  }
  const scr = weightedDrop(quantile, base.nav, sorted, from);
  return { nav, tnav, scr, smoothedScr: smoothed === quantile ? scr : weightedDrop(smoothed, base.nav, sorted, from) };
}

export interface ScanOptions {
  /** The nodes whose standalone figures are wanted, in upward order. All by default. */
  wanted?: readonly number[];
  reuse?: Reuse;
  /** An array to use again for the root's NAVs. */
  rootNav?: Float64Array;
  /** The first pass, if threads have made it already. */
  first?: { task: ScanTask; parts: ScanPart[] };
}

/** The root's lowest NAVs, as deep as any estimator needs them. */
export function rootRanking({ group, estimators }: Study, { rootNav, rootLast }: Scan): Ranking {
  return rankLowest(rootNav, estimators.rootDepth, group.nodes[group.root].scale, rootLast);
}

/** Merges the threads' candidates into the standalone figures that they settle. */
function settle(result: Scan, group: Group, estimators: Estimators, task: ScanTask, parts: readonly ScanPart[]): void {
  for (const [i, node] of task.nodes.entries()) {
    withScratch(() => {
      const found = parts.map(({ candidates }) => candidates[i]);
      const { from } = estimators;
      const lowest = mergedFrom(found, from, task.depth);
      const sorted = lowest?.subarray(from);
      if (!sorted && !task.speculative) throw new Error(`The NAV of ${group.nodes[node].id} is not finite.`);
      if (lowest && sorted) {
        const navAt = (rank: number): number =>
          sorted[rank - from] ?? kernels.selectRank(lowest.byteOffset, from, rank);
        const ownTail = ownTailOf(estimators, group.nodes[node].base.nav, navAt);
        result.standalone.set(node, { ...standaloneOf(group.nodes[node], estimators, sorted), ownTail });
      }
      if (node === group.root) result.rootLast = sorted?.at(-1);
    });
  }
}

/** Everything that needs all scenarios. Tails that a pass could not settle get a further one, without guessing. */
export function scan(
  group: Group,
  scenarios: Scenarios,
  estimators: Estimators,
  { wanted = group.upward, reuse, rootNav, first }: ScanOptions = {},
): Scan {
  const opening = first?.task ?? planScan(group, rootNav ?? new Float64Array(scenarios.count), estimators, wanted);
  const result: Scan = { rootNav: opening.rootNav, standalone: new Map(), cache: new Map(), payments: [] };
  withScratch(() => {
    const parts = first?.parts ?? [scanBlocks(group, scenarios, opening, reuse)];
    result.cache = new Map(parts.flatMap(({ saved }) => [...saved]));
    settle(result, group, estimators, opening, parts);
  });
  const meanOf = (row: number): number =>
    total(opening.payments.subarray(row * opening.blocks, (row + 1) * opening.blocks)) / scenarios.count;
  result.payments = group.instruments.map((_, k) => ({ probability: meanOf(2 * k), mean: meanOf(2 * k + 1) }));
  for (;;) {
    const left = wanted.filter((node) => !result.standalone.has(node));
    if (left.length === 0) return result;
    const task = { ...planScan(group, opening.rootNav, estimators, left), speculative: false, savedBytes: 0 };
    withScratch(() => settle(result, group, estimators, task, [scanBlocks(group, scenarios, task, reuse)]));
  }
}

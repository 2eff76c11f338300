import type { Model } from "../model/model.js";
import type { Candidates } from "../numerics/lowest.js";
import { Lowest, mergeLowest } from "../numerics/lowest.js";
import type { Vector } from "../numerics/scratch.js";
import { kernels, VectorPool, withScratch } from "../numerics/scratch.js";
import { totalOf } from "../numerics/statistics.js";
import { shapeDepth } from "../numerics/tail-shape.js";
import { InputBlock } from "../scenarios/block.js";
import type { Inputs } from "../scenarios/input-reader.js";
import { blockRows, InputReader } from "../scenarios/input-reader.js";
import { Aggregation } from "./aggregation.js";
import { changedNodes } from "./changed.js";
import { shareCommonNodes } from "./common-nodes.js";
import { compile } from "./compile.js";
import type { Group } from "./group.js";
import { nextBlock, type OnBlock, type Pass, passAlone, type SharedBlocks, sharedBlocks, shareTaken } from "./pass.js";
import type { Study } from "./study.js";

/** A changed group on the same scenarios, and the nodes whose tails are wanted. */
export interface Variant {
  group: Group;
  nodes: readonly number[];
}

/** Open intervals of a node's NAV in the unchanged group, in which scenarios are to be counted. */
export interface Tally {
  node: number;
  intervals: readonly (readonly [low: number, high: number])[];
}

/** One pass over all scenarios for several variants. */
export interface VariantTask extends SharedBlocks {
  variants: readonly Variant[];
  tallies: readonly Tally[];
  depth: number;
  speculative: boolean;
}

/** One thread's share of such a pass. The candidates are vectors, by variant and node. */
export interface VariantPart {
  candidates: Candidates[][];
  counts: number[];
}

export interface VariantTails {
  /** By variant and node: the lowest NAVs in ascending order, as deep as any estimator or warning needs them. */
  sorted: Float64Array[][];
  /** The scenarios in each tally. */
  counts: number[];
}

/** Makes the passes for some variants of a study, on whatever threads there are. */
export type VariantScanner = (
  study: Study,
  variants: readonly Variant[],
  tallies?: readonly Tally[],
) => Promise<VariantTails>;

/** For each thread's collectors, and for its aggregations. Further variants wait for another pass. */
const TAIL_BYTES = 192 * 2 ** 20;
const MOST_IN_A_PASS = 256;

/** Every column is read once for a block, and stays at hand for all the variants. */
function keeping(reader: InputReader): Inputs {
  return {
    get length() {
      return reader.length;
    },
    capacity: reader.capacity,
    vectors: reader.vectors,
    input: (position) => reader.input(position),
    name: (index) => reader.name(index),
  };
}

/** The variants for the next pass: as many as fit in memory, and at least one. */
export function planVariants(
  { group, scenarios, estimators }: Study,
  variants: readonly Variant[],
  tallies: readonly Tally[],
  speculative: boolean,
): VariantTask {
  const depth = Math.max(estimators.rootDepth, shapeDepth(scenarios.count));
  let room = TAIL_BYTES / 8 / Lowest.footprint(depth);
  const fitting = variants.slice(0, MOST_IN_A_PASS).filter(({ nodes }, k) => {
    room -= nodes.length;
    return k === 0 || room >= 0;
  });
  const blocks = sharedBlocks(scenarios.count, blockRows(group.model, scenarios.count, true));
  return { variants: fitting, tallies, depth, speculative, ...blocks };
}

/**
 * Aggregates each block once as the group stands, and for each variant again only the nodes that differ. The sums are
 * those of a full aggregation, to the last bit. The caller keeps the scratch memory until the parts are merged.
 */
function variantBlocks({ group, scenarios }: Study, task: VariantTask, onBlock?: OnBlock): VariantPart {
  const size = blockRows(group.model, scenarios.count, true);
  const lowest = task.variants.map(({ nodes }) =>
    nodes.map(() => new Lowest(task.depth, scenarios.count, task.speculative)),
  );
  const counts = task.tallies.map(() => 0);
  withScratch(() => {
    const reader = new InputReader(group.model, scenarios, Math.min(size, scenarios.count));
    const inputs = keeping(reader);
    const block = new InputBlock(group.model, inputs);
    const unchanged = new Aggregation(group, reader.capacity, { keep: true });
    const pool = new VectorPool(reader.capacity);
    const turns = task.variants.map((one) => ({ ...one, changed: changedNodes(group, one.group, one.nodes) }));
    const common = shareCommonNodes(turns, reader.capacity, scenarios.count);
    const passes = turns.map(({ group: variant, nodes, changed }, k) => {
      const isChanged = new Set(changed);
      const known = changed && {
        has: (node: number) => !isChanged.has(node),
        navs: (node: number) => unchanged.nav[node],
      };
      const hasSameSheets = changed?.every(
        (node) => variant.model.nodes[node].sheet === group.model.nodes[node]?.sheet,
      );
      const collectors = new Map(nodes.map((node, slot) => [node, lowest[k][slot]]));
      return {
        isPartial: known !== undefined,
        pass: new Aggregation(variant, reader.capacity, { known: common[k].known(known), pool, zero: unchanged.zero }),
        block: hasSameSheets ? block : new InputBlock(variant.model, inputs),
        visit(node: number, nav: Vector): void {
          common[k].keep(node, nav, reader.length);
          collectors.get(node)?.offer(nav, reader.length);
        },
      };
    });
    const needsUnchanged = task.tallies.length > 0 || passes.some(({ isPartial }) => isPartial);
    for (let index = nextBlock(task); index !== undefined; index = nextBlock(task)) {
      reader.seek(index * size, Math.min(size, scenarios.count - index * size));
      if (needsUnchanged) unchanged.run(block);
      for (const [k, { node, intervals }] of task.tallies.entries())
        for (const [low, high] of intervals)
          counts[k] += kernels.countBetween(unchanged.nav[node].byteOffset, reader.length, low, high);
      for (const one of passes) one.pass.run(one.block, one.visit);
      onBlock?.(shareTaken(task));
    }
  });
  return { candidates: lowest.map((collectors) => collectors.map((collector) => collector.candidates())), counts };
}

export const VARIANT_PASS: Pass<VariantTask, VariantPart> = { name: "variants", work: variantBlocks, effort: () => 2 };

/** The passes still to make for some variants, and what the earlier ones found. */
export class VariantPasses {
  private readonly found = new Map<Variant, Float64Array[]>();
  /** Those whose collectors guessed wrong, and now get a pass without guessing. */
  private readonly missed = new Set<Variant>();
  private counts: number[] | undefined;

  constructor(
    private readonly study: Study,
    private readonly variants: readonly Variant[],
    private readonly tallies: readonly Tally[],
  ) {
    if (tallies.length === 0) this.counts = [];
  }

  /** Undefined once all is known. */
  next(): VariantTask | undefined {
    const left = this.variants.filter((variant) => !this.found.has(variant));
    if (left.length === 0 && this.counts) return undefined;
    const untried = left.filter((variant) => !this.missed.has(variant));
    return planVariants(
      this.study,
      untried.length > 0 ? untried : left,
      this.counts ? [] : this.tallies,
      untried.length > 0,
    );
  }

  /** Takes in the parts of every thread that worked on a task. */
  merge(task: VariantTask, parts: readonly VariantPart[]): void {
    this.counts ??= this.tallies.map((_, k) => totalOf(parts, ({ counts }) => counts[k]));
    for (const [k, variant] of task.variants.entries()) {
      const sorted = variant.nodes.map((_, slot) =>
        withScratch(() =>
          mergeLowest(
            parts.map(({ candidates }) => candidates[k][slot]),
            0,
            task.depth,
          )?.slice(),
        ),
      );
      if (sorted.every((values) => values !== undefined)) this.found.set(variant, sorted);
      else if (task.speculative) this.missed.add(variant);
      else throw new Error("A NAV of a changed group is not finite.");
    }
  }

  get tails(): VariantTails {
    return {
      sorted: this.variants.map((variant) => this.found.get(variant) as Float64Array[]),
      counts: this.counts ?? [],
    };
  }
}

/** The tails of some variants, on this thread. */
export function scanVariants(study: Study, variants: readonly Variant[], tallies: readonly Tally[] = []): VariantTails {
  const passes = new VariantPasses(study, variants, tallies);
  for (let task = passes.next(); task; task = passes.next()) {
    const current = task;
    passAlone(study, VARIANT_PASS, current, (parts) => passes.merge(current, parts));
  }
  return passes.tails;
}

/** The variant of a changed model whose root alone is wanted. */
export function variantOf({ group }: Study, model: Model): Variant {
  const changed = compile(model, group);
  return { group: changed, nodes: [changed.root] };
}

import { type Candidates, Lowest } from "../numerics/lowest.js";
import { kernels, newVector, type Vector, VectorPool, withScratch } from "../numerics/scratch.js";
import { shapeDepth } from "../numerics/tail-shape.js";
import { copy } from "../numerics/vectors.js";
import { InputBlock } from "../scenarios/block.js";
import { blockRows, InputReader, type Inputs } from "../scenarios/input-reader.js";
import { Aggregation } from "./aggregation.js";
import { changedNodes, withOtherNavs } from "./changed.js";
import { shareCommonNodes } from "./common-nodes.js";
import type { Group } from "./group.js";
import { nextBlock, type OnBlock, type Pass, type SharedBlocks, sharedBlocks, shareTaken } from "./pass.js";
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

/** How a variant differs from the group as it stands. */
interface Difference {
  /** The nodes to aggregate again; undefined if it takes nothing from the unchanged group. */
  changed?: readonly number[];
  hasSameSheets: boolean;
}

/** One pass over all scenarios for several variants. */
export interface VariantTask extends SharedBlocks {
  variants: readonly Variant[];
  differences: readonly Difference[];
  /** The nodes whose unchanged NAVs some variant starts from. */
  reused: readonly number[];
  tallies: readonly Tally[];
  depth: number;
  speculative: boolean;
  rows: number;
  /** Whether a block's columns stay at hand for all variants, or pass through for each that needs them. */
  keepsInputs: boolean;
}

/** One thread's share of such a pass. The candidates are vectors, by variant and node. */
export interface VariantPart {
  candidates: Candidates[][];
  counts: number[];
}

/** For each thread's collectors, and for its aggregations. Further variants wait for another pass. */
const TAIL_BYTES = 192 * 2 ** 20;
const MOST_IN_A_PASS = 256;
/** Columns that are kept must come in short pieces, which cost as much as reading long ones this many times more. */
const MOST_REREADS = 3;
/** For the reused NAVs of one block. */
const REUSED_BYTES = 24 * 2 ** 20;

function differenceOf(group: Group, { group: variant, nodes }: Variant): Difference {
  const reached = changedNodes(group, variant, nodes);
  const changed = reached && withOtherNavs(group, variant, reached);
  const hasSameSheets =
    changed?.every((node) => variant.model.nodes[node].sheet === group.model.nodes[node]?.sheet) ?? false;
  // Where only the leaves would be reused, they are read as cheaply.
  return { changed: reached?.length === variant.upward.length ? undefined : changed, hasSameSheets };
}

function reusedBy(variants: readonly Variant[], differences: readonly Difference[]): number[] {
  const reused = new Set<number>();
  for (const [k, { changed = [] }] of differences.entries()) {
    const isChanged = new Set(changed);
    for (const node of changed)
      for (const child of variants[k].group.nodes[node].children) if (!isChanged.has(child)) reused.add(child);
  }
  return [...reused];
}

/** The next pass: for as many of the variants as fit in memory, and at least one. */
export function planVariants(
  { group, scenarios: { count }, estimators }: Study,
  waiting: readonly Variant[],
  tallies: readonly Tally[],
  speculative: boolean,
): VariantTask {
  const depth = Math.max(estimators.rootDepth, shapeDepth(count));
  let room = TAIL_BYTES / 8 / Lowest.footprint(depth);
  const variants = waiting.slice(0, MOST_IN_A_PASS).filter(({ nodes }, k) => {
    room -= nodes.length;
    return k === 0 || room >= 0;
  });
  const differences = variants.map((variant) => differenceOf(group, variant));
  const reused = reusedBy(variants, differences);
  const rereads = differences.filter(({ changed, hasSameSheets }) => !changed || !hasSameSheets).length;
  const shortRows = blockRows(group.model, count, true);
  const longRows = Math.min(
    ...[group, ...variants.map((variant) => variant.group)].map(({ model }) => blockRows(model, count)),
    2 ** (31 - Math.clz32(REUSED_BYTES / 8 / Math.max(reused.length, 1))),
  );
  const keepsInputs = rereads > MOST_REREADS || longRows <= shortRows;
  const rows = keepsInputs ? shortRows : longRows;
  return {
    variants,
    differences,
    reused,
    tallies,
    depth,
    speculative,
    rows,
    keepsInputs,
    ...sharedBlocks(count, rows),
  };
}

/** Every column is read once for a block, and stays at hand. */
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

/**
 * Aggregates each block once as the group stands, and for each variant again only the nodes that differ. The sums are
 * those of a full aggregation, to the last bit.
 */
function variantBlocks({ group, scenarios }: Study, task: VariantTask, onBlock?: OnBlock): VariantPart {
  const { rows, tallies } = task;
  const lowest = task.variants.map(({ nodes }) =>
    nodes.map(() => new Lowest(task.depth, scenarios.count, task.speculative)),
  );
  const counts = tallies.map(() => 0);
  const talliesAt = group.nodes.map((): number[] => []);
  for (const [k, { node }] of tallies.entries()) talliesAt[node].push(k);
  withScratch(() => {
    const capacity = Math.min(rows, scenarios.count);
    const reader = new InputReader(group.model, scenarios, capacity);
    const inputs = task.keepsInputs ? keeping(reader) : reader;
    const block = new InputBlock(group.model, inputs);
    const pool = new VectorPool(capacity);
    const unchanged = new Aggregation(group, capacity, { pool });
    const reused = new Map(task.reused.map((node) => [node, newVector(capacity)]));
    const keepAndCount = (node: number, nav: Vector): void => {
      const kept = reused.get(node);
      if (kept) copy(kept, nav, reader.length);
      for (const k of talliesAt[node])
        for (const [low, high] of tallies[k].intervals)
          counts[k] += kernels.countBetween(nav.byteOffset, reader.length, low, high);
    };
    const turns = task.variants.map((variant, k) => ({ ...variant, changed: task.differences[k].changed }));
    const common = shareCommonNodes(turns, capacity, scenarios.count);
    const passes = task.variants.map(({ group: variant, nodes }, k) => {
      const { changed, hasSameSheets } = task.differences[k];
      const isChanged = new Set(changed);
      const known = changed && {
        has: (node: number) => !isChanged.has(node),
        navs: (node: number) => reused.get(node) as Vector,
      };
      const collectors = new Map(nodes.map((node, slot) => [node, lowest[k][slot]]));
      return {
        pass: new Aggregation(variant, capacity, { known: common[k].known(known), pool, zero: unchanged.zero }),
        block: hasSameSheets ? block : new InputBlock(variant.model, inputs),
        visit(node: number, nav: Vector): void {
          common[k].keep(node, nav, reader.length);
          collectors.get(node)?.offer(nav, reader.length);
        },
      };
    });
    for (let index = nextBlock(task, scenarios); index !== undefined; index = nextBlock(task, scenarios)) {
      reader.seek(index * rows, Math.min(rows, scenarios.count - index * rows));
      if (tallies.length > 0 || reused.size > 0) unchanged.run(block, keepAndCount);
      for (const one of passes) one.pass.run(one.block, one.visit);
      onBlock?.(shareTaken(task));
    }
  });
  return { candidates: lowest.map((collectors) => collectors.map((collector) => collector.candidates())), counts };
}

export const VARIANT_PASS: Pass<VariantTask, VariantPart> = { name: "variants", work: variantBlocks, effort: () => 2 };

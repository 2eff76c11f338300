import { nextBlock, type OnBlock, type Pass, type SharedBlocks, sharedBlocks, shareTaken } from "../../engine/pass.js";
import type { Study } from "../../engine/study.js";
import { type BlockSums, recorderOf } from "../../numerics/block-moments.js";
import { type Candidates, Lowest } from "../../numerics/lowest.js";
import { kernels, withScratch } from "../../numerics/scratch.js";
import { blockRows } from "../../scenarios/input-reader.js";
import { type Columns, type Parts, rulesOf } from "../parts.js";
import { type Series, SeriesReader } from "./gains.js";
import { type PartBlock, partBlock, writeBlock } from "./part-blocks.js";
import { swingIn } from "./swing.js";

/** All that can be asked of one pass over the parts. */
export interface Wanted {
  /** The scenarios to go through, in ascending order. All by default. */
  rows?: Uint32Array;
  /** Series whose `depth` lowest values are collected. */
  tails?: readonly { series: Series; depth: number }[];
  /** Whether collectors may guess where their tails will end: see `Lowest`. */
  speculative?: boolean;
  /** Series whose values below each bound are counted. */
  counts?: readonly { series: Series; bounds: readonly number[] }[];
  /** Columns to fill, with a value for each scenario that is gone through. */
  fill?: Partial<Columns>;
  /** To fill with the swing of each scenario. */
  swing?: Float64Array;
  /** To fill with the sums of each part and of the total. Each part's worst loss is then looked for too. */
  sums?: BlockSums;
}

export interface PartsTask extends Wanted, SharedBlocks {
  parts: Parts;
  /** The scenarios to go through, and those in a block. */
  count: number;
  size: number;
}

/** A part's greatest loss, and the first row that has it. */
export interface Worst {
  loss: number;
  row: number;
}

/** One thread's share of the pass. The candidates are vectors. */
export interface Found {
  candidates: Candidates[];
  counts: number[][];
  worst: Worst[];
}

/** Chosen rows are cut into at least so many blocks, for threads to share. */
const LEAST_BLOCKS = 8;

/** The scenarios in a block of a pass over all of them. */
export function partRows({ group, scenarios }: Study): number {
  return Math.min(blockRows(group.model, scenarios.count, true), scenarios.count);
}

/** The task of one pass. */
export function planParts(study: Study, parts: Parts, wanted: Wanted): PartsTask {
  const count = wanted.rows?.length ?? study.scenarios.count;
  const isSpread = wanted.rows && study.scenarios.count > partRows(study);
  const size = Math.min(partRows(study), isSpread ? Math.ceil(count / LEAST_BLOCKS) : count);
  return { ...wanted, parts, count, size, ...sharedBlocks(count, size) };
}

function noteWorst(worst: Worst[], block: PartBlock, start: number): void {
  for (const [part, known] of worst.entries()) {
    const losses = block.loss(part);
    const loss = kernels.greatest(losses.byteOffset, block.length);
    if (loss > known.loss || (loss === known.loss && start < known.row))
      worst[part] = { loss, row: start + losses.indexOf(loss) };
  }
}

/** The caller keeps the scratch memory until the threads' findings are merged. */
function partBlocks(study: Study, task: PartsTask, onBlock?: OnBlock): Found {
  const { parts, count, size, tails = [], counts: tallies = [], sums } = task;
  const lowest = tails.map(({ depth }) => new Lowest(depth, count, task.speculative ?? false));
  const counts = tallies.map(({ bounds }) => bounds.map(() => 0));
  const worst = sums ? parts.ids.map(() => ({ loss: -Infinity, row: 0 })) : [];
  withScratch(() => {
    const block = partBlock(study, parts, size, task.rows);
    const rules = rulesOf(study.group, parts);
    const reader = new SeriesReader(block, parts.ids.length, rules, size);
    const swing = rules && task.swing && swingIn(rules, block, size);
    const record = sums && recorderOf(sums);
    for (let index = nextBlock(task, study.scenarios); index !== undefined; index = nextBlock(task, study.scenarios)) {
      const start = index * size;
      const length = Math.min(size, count - start);
      block.seek(start, length);
      if (swing) task.swing?.set(swing().subarray(0, length), start);
      if (task.fill) writeBlock(block, task.fill, start);
      record?.(index, block.total(), block.loss);
      noteWorst(worst, block, start);
      reader.each(tails, (values, k) => lowest[k].offer(values, length));
      reader.each(tallies, (values, k) => {
        for (const [i, bound] of tallies[k].bounds.entries())
          counts[k][i] += kernels.countBetween(values.byteOffset, length, -Infinity, bound);
      });
      onBlock?.(shareTaken(task));
    }
  });
  return { candidates: lowest.map((collector) => collector.candidates()), counts, worst };
}

/** Roughly, in plain aggregations: cutting the loss into parts, and a tail that is aggregated again or only added up. */
const EFFORT = { cutting: 3, throughRules: 0.1, added: 0.005 };

export const PARTS_PASS: Pass<PartsTask, Found> = {
  name: "parts",
  work: partBlocks,
  effort: ({ parts, tails = [] }) =>
    (parts.held ? 0 : EFFORT.cutting) + tails.length * (parts.over === "leaves" ? EFFORT.throughRules : EFFORT.added),
};

import { type OnBlock, type Pass, type SharedBlocks, shareTaken } from "../engine/pass.js";
import type { Study } from "../engine/study.js";
import { newVector } from "../numerics/scratch.js";
import { InputBlock } from "../scenarios/block.js";
import { InputReader } from "../scenarios/input-reader.js";

/** The powers of a distance that are summed, from the first on. */
export const POWERS = 4;

/**
 * A pass for the sums of powers of some balance sheets' distances from their first value, which is near enough to the
 * mean to lose no digits.
 */
export interface MomentTask extends SharedBlocks {
  nodes: readonly number[];
  /** The scenarios of a block. */
  rows: number;
  /** By block, node and power. The pass fills it in. */
  sums: Float64Array;
}

function sumPowers(values: Float64Array, length: number, origin: number): number[] {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let row = 0; row < length; row++) {
    const distance = values[row] - origin;
    const squared = distance * distance;
    first += distance;
    second += squared;
    third += squared * distance;
    fourth += squared * squared;
  }
  return [first, second, third, fourth];
}

function momentBlocks({ group: { model }, scenarios }: Study, task: MomentTask, onBlock?: OnBlock): void {
  const { nodes, rows, sums, turn, blocks } = task;
  const reader = new InputReader(model, scenarios, Math.min(rows, scenarios.count));
  const block = new InputBlock(model, reader);
  const spare = newVector(reader.capacity);
  reader.seek(0, 1);
  const origins = nodes.map((node) => block.sheet(node, spare)[0]);
  // This is the first look at a new model's scenarios, so they go in order, and a fault is met at its first place.
  for (let index = Atomics.add(turn, 0, 1); index < blocks; index = Atomics.add(turn, 0, 1)) {
    reader.seek(index * rows, Math.min(rows, scenarios.count - index * rows));
    for (const [k, node] of nodes.entries())
      sums.set(sumPowers(block.sheet(node, spare), reader.length, origins[k]), POWERS * (index * nodes.length + k));
    onBlock?.(shareTaken(task));
  }
}

export const MOMENT_PASS: Pass<MomentTask, void> = { name: "moments", work: momentBlocks };

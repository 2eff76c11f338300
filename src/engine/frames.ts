import type { Tail } from "../numerics/ranking.js";
import { newVector, type Vector, vectorOf, withScratch } from "../numerics/scratch.js";
import { type Block, InputBlock } from "../scenarios/block.js";
import type { Inputs } from "../scenarios/input-reader.js";
import { type RowCache, RowReader } from "../scenarios/row-reader.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import { Aggregation } from "./aggregation.js";
import type { Group } from "./group.js";

/** Some weighted scenarios, aggregated, with every node's vectors at hand in `pass`. */
export interface Frame {
  pass: Aggregation;
  weights: Vector;
  /** The position in the tail of the first scenario. */
  offset: number;
  inputs?: Inputs;
}

/** Goes through a set of weighted scenarios, a frame at a time. It may be called again and again. */
export type Frames = (visit: (frame: Frame) => void) => void;

const FRAME_VALUES = 2 ** 21;

/** The scenarios in each frame of a tail. */
export function frameRows(group: Group, tail: Tail): number {
  return Math.min(tail.rows.length, 2048, Math.max(64, Math.floor(FRAME_VALUES / group.nodes.length)));
}

/**
 * Aggregates a tail's scenarios again whenever it is called. Their inputs come from `cache` where it has them. The last
 * argument narrows it to the positions [from, to) in the tail, which are multiples of `frameRows`.
 */
export function tailFrames(
  group: Group,
  scenarios: Scenarios,
  tail: Tail,
  cache?: RowCache,
  [from, to]: readonly [number, number] = [0, Infinity],
): Frames {
  const capacity = frameRows(group, tail);
  return (visit) =>
    withScratch(() => {
      const inputs = new RowReader(group.model, scenarios, capacity, cache);
      const block = new InputBlock(group.model, inputs);
      const weights = newVector(capacity);
      const pass = new Aggregation(group, capacity, { keep: true });
      for (let offset = from; offset < Math.min(to, tail.rows.length); offset += capacity) {
        inputs.load(tail.rows.subarray(offset, offset + capacity));
        weights.set(tail.weights.subarray(offset, offset + capacity));
        pass.run(block);
        visit({ pass, weights, offset, inputs });
      }
    });
}

/** One made-up scenario, with all the weight. */
export function pointFrames(group: Group, block: () => Block): Frames {
  return (visit) =>
    withScratch(() => {
      const pass = new Aggregation(group, 1, { keep: true });
      pass.run(block());
      visit({ pass, weights: vectorOf([1]), offset: 0 });
    });
}

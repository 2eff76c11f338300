import { sharedArray, type Vector, withScratch } from "../numerics/scratch.js";
import { InputBlock } from "../scenarios/block.js";
import { blockRows, InputReader } from "../scenarios/input-reader.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import { Aggregation } from "./aggregation.js";
import type { Group } from "./group.js";

/** Nodes whose NAV is at hand for every scenario. */
export type KnownNavs = ReadonlyMap<number, Float64Array>;

/** The rows start..start + length of a pass over the scenarios. */
export interface Step {
  index: number;
  start: number;
  length: number;
  pass: Aggregation;
  block: InputBlock;
  reader: InputReader;
}

export interface StreamOptions {
  top?: number;
  known?: KnownNavs;
  keep?: boolean;
  /** The next block to do, or undefined at the end. All blocks in order by default. */
  next?: () => number | undefined;
}

/** Offers the scenarios block by block, with an aggregation that is ready to run on them. */
export function eachBlock(
  group: Group,
  scenarios: Scenarios,
  work: (step: Step) => void,
  { top, known, keep, next }: StreamOptions = {},
): void {
  const size = blockRows(group.model);
  let turn = 0;
  const inOrder = (): number | undefined => (turn * size < scenarios.count ? turn++ : undefined);
  withScratch(() => {
    const capacity = Math.min(size, scenarios.count);
    const reader = new InputReader(group.model, scenarios, capacity);
    const block = new InputBlock(group.model, reader);
    const fill = (node: number, into: Vector): void =>
      into.set(known?.get(node)?.subarray(reader.start, reader.start + reader.length) ?? []);
    const pass = new Aggregation(group, capacity, {
      top,
      keep,
      known: known && { has: (node) => known.has(node), fill },
    });
    for (let index = (next ?? inOrder)(); index !== undefined; index = (next ?? inOrder)()) {
      const start = index * size;
      reader.seek(start, Math.min(size, scenarios.count - start));
      work({ index, start, length: reader.length, pass, block, reader });
    }
  });
}

/** The NAV of some nodes in every scenario. */
export function navsOf(
  group: Group,
  scenarios: Scenarios,
  nodes: readonly number[],
  options?: StreamOptions,
): Map<number, Float64Array> {
  const navs = new Map(nodes.map((node) => [node, sharedArray(scenarios.count)]));
  eachBlock(
    group,
    scenarios,
    ({ pass, block, start, length }) =>
      pass.run(block, (node, nav) => navs.get(node)?.set(nav.subarray(0, length), start)),
    options,
  );
  return navs;
}

import { type Vector, withScratch } from "../numerics/scratch.js";
import { InputBlock } from "../scenarios/block.js";
import { blockRows, InputReader } from "../scenarios/input-reader.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import { Aggregation } from "./aggregation.js";
import type { Group } from "./group.js";

/** What a change to a group leaves as it was, by node and for every scenario. */
export interface Reuse {
  /** The nodes to aggregate again, in upward order, with all their owners. */
  changed: readonly number[];
  /** The NAVs of some other nodes. */
  navs: ReadonlyMap<number, Float64Array>;
  /** What the other nodes pass to the changed ones. With it, no other node is looked at. */
  rests?: ReadonlyMap<number, Float64Array>;
}

/** The rows start..start + length of a pass over the scenarios. */
export interface BlockStep {
  index: number;
  start: number;
  length: number;
  pass: Aggregation;
  block: InputBlock;
  reader: InputReader;
}

export interface StreamOptions {
  top?: number;
  reuse?: Reuse;
  keep?: boolean;
  /** The next block to do, or undefined at the end. All blocks in order by default. */
  next?: () => number | undefined;
}

/** Offers the scenarios block by block, with an aggregation that is ready to run on them. */
export function eachBlock(
  group: Group,
  scenarios: Scenarios,
  work: (step: BlockStep) => void,
  { top, reuse, keep, next }: StreamOptions = {},
): void {
  const size = blockRows(group.model, scenarios.count, keep);
  let turn = 0;
  const inOrder = (): number | undefined => (turn * size < scenarios.count ? turn++ : undefined);
  withScratch(() => {
    const capacity = Math.min(size, scenarios.count);
    const reader = new InputReader(group.model, scenarios, capacity);
    const block = new InputBlock(group.model, reader);
    const copy = (values: Float64Array | undefined, into: Vector): boolean => {
      if (values) into.set(values.subarray(reader.start, reader.start + reader.length));
      return values !== undefined;
    };
    const pass = new Aggregation(group, capacity, {
      top,
      keep,
      known: reuse && {
        has: (node) => reuse.navs.has(node),
        navs(node, spare) {
          copy(reuse.navs.get(node), spare);
          return spare;
        },
      },
      last: reuse && {
        nodes: reuse.changed,
        fillRest: reuse.rests && ((node, into) => copy(reuse.rests?.get(node), into)),
      },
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
  create: (length: number) => Float64Array = (length) => new Float64Array(length),
): Map<number, Float64Array> {
  const navs = new Map(nodes.map((node) => [node, create(scenarios.count)]));
  eachBlock(
    group,
    scenarios,
    ({ pass, block, start, length }) =>
      pass.run(block, (node, nav) => navs.get(node)?.set(nav.subarray(0, length), start)),
    options,
  );
  return navs;
}

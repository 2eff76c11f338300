import { nextBlock, type Pass, type SharedBlocks, shareTaken } from "../engine/pass.js";
import { type BlockStep, eachBlock } from "../engine/stream.js";

/** A pass that fills in the NAV of some nodes in every scenario. Its blocks are those of `eachBlock`. */
export interface NavTask extends SharedBlocks {
  /** By node, in shared memory. */
  navs: ReadonlyMap<number, Float64Array>;
}

export const NAV_PASS: Pass<NavTask, void> = {
  name: "navs",
  work({ group, scenarios }, task, onBlock) {
    const fill = ({ pass, block, start, length }: BlockStep): void => {
      pass.run(block, (node, nav) => task.navs.get(node)?.set(nav.subarray(0, length), start));
      onBlock?.(shareTaken(task));
    };
    eachBlock(group, scenarios, fill, { next: () => nextBlock(task) });
  },
};

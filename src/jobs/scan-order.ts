import type { SharedBlocks } from "../engine/pass.js";
import type { RangeOrder } from "../io/table/range-order.js";
import { withScratch } from "../numerics/scratch.js";
import { PASSES } from "./passes.js";
import type { PortableStudy, Posted, ReviveSource } from "./portable.js";
import { arrived } from "./portable.js";

export interface ScanOrder {
  study: PortableStudy;
  /** A key of `PASSES`. */
  name: string;
  task: SharedBlocks;
}
export type ScanReply<Part> = { part: Part } | { failure: string };

/** A helping thread's share of some ranges of a text table. It replies nothing if it fails. */
async function rangesOnThread(order: RangeOrder, revive: ReviveSource): Promise<Posted<unknown>> {
  try {
    const { readRanges } = await import("../io/table/range-order.js");
    return { reply: readRanges({ ...order, source: revive(order.source) }), transfer: [] };
  } catch {
    return { reply: undefined, transfer: [] };
  }
}

/** A helping thread's share of a pass over the scenarios, or of reading them. */
export async function scanOnThread(
  order: ScanOrder | { ranges: RangeOrder },
  revive: ReviveSource,
): Promise<Posted<unknown>> {
  if ("ranges" in order) return rangesOnThread(order.ranges, revive);
  const { study, name, task } = order;
  try {
    const [here, pass] = await Promise.all([arrived(study, revive), PASSES[name]()]);
    // Vectors stay in this thread's shared memory, which nothing touches until the next order.
    const part = withScratch(() => pass.work(here, task as never));
    return { reply: { part }, transfer: pass.transfer?.(part) ?? [] };
  } catch (error) {
    Atomics.store(task.turn, 0, task.blocks);
    return { reply: { failure: String(error) }, transfer: [] };
  }
}

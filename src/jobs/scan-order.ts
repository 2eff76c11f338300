import type { SharedBlocks } from "../engine/pass.js";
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

/** A helping thread's share of a pass over the scenarios. */
export async function scanOnThread(
  { study, name, task }: ScanOrder,
  revive: ReviveSource,
): Promise<Posted<ScanReply<unknown>>> {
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

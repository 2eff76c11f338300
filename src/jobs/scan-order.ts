import { type ScanPart, type ScanTask, scanBlocks } from "../engine/scan.js";
import type { VariantPart, VariantTask } from "../engine/variants.js";
import { variantBlocks } from "../engine/variants.js";
import { withScratch } from "../numerics/scratch.js";
import type { PortableStudy, Posted, ReviveSource } from "./portable.js";
import { arrived } from "./portable.js";

export interface ScanOrder {
  study: PortableStudy;
  task: ScanTask | VariantTask;
}
export type ScanReply<Part> = { part: Part } | { failure: string };

/** A helping thread's share of a pass over the scenarios. */
export async function scanOnThread(
  { study, task }: ScanOrder,
  revive: ReviveSource,
): Promise<Posted<ScanReply<ScanPart | VariantPart>>> {
  try {
    const { group, scenarios } = await arrived(study, revive);
    // The candidates stay in this thread's shared memory, which nothing touches until the next order.
    if ("variants" in task)
      return { reply: { part: withScratch(() => variantBlocks(group, scenarios, task)) }, transfer: [] };
    const part = withScratch(() => scanBlocks(group, scenarios, task));
    return { reply: { part }, transfer: [...part.saved.values()].map(({ values }) => values.buffer as ArrayBuffer) };
  } catch (error) {
    Atomics.store(task.turn, 0, task.blocks);
    return { reply: { failure: String(error) }, transfer: [] };
  }
}

import { type ScanPart, type ScanTask, scanBlocks } from "../engine/scan.js";
import { withScratch } from "../numerics/scratch.js";
import type { PortableStudy, Posted, ReviveSource } from "./portable.js";
import { arrived } from "./portable.js";

export interface ScanOrder {
  study: PortableStudy;
  task: ScanTask;
}
export type ScanReply = { part: ScanPart } | { failure: string };

/** A helping thread's share of a pass over the scenarios. */
export async function scanOnThread({ study, task }: ScanOrder, revive: ReviveSource): Promise<Posted<ScanReply>> {
  try {
    const { group, scenarios } = await arrived(study, revive);
    // The candidates stay in this thread's shared memory, which nothing touches until the next order.
    const part = withScratch(() => scanBlocks(group, scenarios, task));
    return { reply: { part }, transfer: [...part.saved.values()].map(({ values }) => values.buffer as ArrayBuffer) };
  } catch (error) {
    Atomics.store(task.turn, 0, task.blocks);
    return { reply: { failure: String(error) }, transfer: [] };
  }
}

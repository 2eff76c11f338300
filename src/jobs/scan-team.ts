import type { Worker } from "node:worker_threads";
import type { Group } from "../engine/group.js";
import { planScan, type Scan, type ScanPart, type ScanTask, scan, scanBlocks } from "../engine/scan.js";
import type { Study } from "../engine/study.js";
import { isShared, type StoredColumn } from "../io/column-store.js";
import type { Progress } from "../io/reading.js";
import { InputError } from "../model/faults.js";
import { checkInputs } from "../scenarios/input-reader.js";
import { nextMessage, startThread, threadCount } from "./threads.js";

export interface ScanOrder {
  group: Group;
  count: number;
  columns: (StoredColumn | undefined)[];
  task: ScanTask;
}
export type ScanReply = { part: ScanPart } | { failure: string };

/** Node values in a pass below which starting a thread costs more than it saves. */
const WORTH_A_THREAD = 40e6;

/** The threads that share a pass over the scenarios with the calling one. */
export class ScanTeam {
  private helpers: { thread: Worker; reply: Promise<ScanReply> }[] = [];

  constructor(private readonly threads?: number) {}

  /** Starts the helpers if the work calls for them. Called early, they are ready by the time the model is. */
  prepareFor(values: number): void {
    const wanted = Math.min(threadCount(this.threads), this.threads ?? Math.ceil(values / WORTH_A_THREAD)) - 1;
    while (this.helpers.length < wanted) {
      const thread = startThread("scan-thread.js");
      this.helpers.push({
        thread,
        reply: nextMessage<ScanReply>(thread).catch((error) => ({ failure: String(error) })),
      });
    }
  }

  async scan(
    { group, scenarios, estimators }: Study,
    columns: ScanOrder["columns"],
    progress?: Progress,
  ): Promise<Scan> {
    const { count } = scenarios;
    const task = planScan(group, count, estimators.rootDepth);
    if (columns.every((column) => !column || isShared(column)) && task.blocks > 1)
      this.prepareFor(count * group.nodes.length);
    else await this.dismiss();
    try {
      task.savedBytes /= this.helpers.length + 1;
      for (const { thread } of this.helpers) thread.postMessage({ group, count, columns, task } satisfies ScanOrder);
      const parts = [scanBlocks(group, scenarios, task, undefined, (share) => progress?.("Aggregating", share))];
      for (const { reply } of this.helpers) {
        const answer = await reply;
        if ("part" in answer) parts.push(answer.part);
        // Done again here, a failure either does not recur or is thrown with its place.
        else return scan(group, scenarios, estimators);
      }
      return scan(group, scenarios, estimators, { first: { task, parts } });
    } catch (error) {
      Atomics.store(task.turn, 0, task.blocks);
      if (error instanceof InputError) checkInputs(group.model, scenarios);
      throw error;
    }
  }

  /** Waits for the helpers to end, since they may be reading files that are about to be closed. */
  async dismiss(): Promise<void> {
    await Promise.all(this.helpers.splice(0).map(({ thread }) => thread.terminate()));
  }
}

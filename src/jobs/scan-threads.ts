import { planScan, type Scan, type ScanPart, scan, scanBlocks } from "../engine/scan.js";
import type { Study } from "../engine/study.js";
import type { HostFiles, Progress, Thread, Threads } from "../io/host.js";
import { InputError } from "../model/faults.js";
import { partsOf } from "../model/risk/expression.js";
import { holdScratch } from "../numerics/scratch.js";
import { sharedArray } from "../numerics/shared-memory.js";
import { totalOf } from "../numerics/statistics.js";
import { checkInputs } from "../scenarios/input-reader.js";
import { type PortableStudy, portable, type StoredColumns } from "./portable.js";
import type { ScanOrder, ScanReply } from "./scan-order.js";

/** Node values in a pass below which starting a thread costs more than it saves. */
const WORTH_A_THREAD = 40e6;

/** The work of a pass, counted in node values. */
export function workOf({ group: { model }, scenarios }: Study): number {
  const terms = model.nodes.reduce(
    (count, { sheet }) => count + (sheet?.valuation ? partsOf(sheet.valuation).length : 0),
    0,
  );
  return scenarios.count * (model.nodes.length + terms / 4 + 20 * (scenarios.simulator?.joined.length ?? 0));
}

/** A guess at the work from the size of a model's tables, before anything is checked or read. */
export function workIn(written: unknown, table: unknown, files: HostFiles): number {
  const named = (written as { scenarios?: { file?: unknown } }).scenarios?.file;
  const paths = table === undefined && Array.isArray(named) ? named.map((entry) => entry?.file) : [table].flat();
  return totalOf(paths, (path) => (typeof path === "string" ? (files.about(path)?.size ?? 0) / 8 : 0));
}

/** The threads that share passes over the scenarios with the calling one. */
export class ScanThreads {
  /** The model's columns, as the helpers can read them. */
  columns: StoredColumns = [];
  private helpers: Thread[] = [];

  constructor(
    readonly threads?: Threads,
    /** The number of threads that the user asked for. */
    readonly asked?: number,
    readonly progress?: Progress,
  ) {}

  /** Starts the helpers if the work calls for them. Called early, they are ready by the time the model is. */
  prepareFor(work: number): void {
    const { threads, asked } = this;
    if (!threads) return;
    const wanted = (asked ?? Math.min(threads.usualCount, Math.ceil(work / WORTH_A_THREAD))) - 1;
    this.helpers = this.helpers.filter(({ hasFailed }) => !hasFailed);
    while (this.helpers.length < wanted) this.helpers.push(threads.start("scan"));
  }

  /** One pass over the scenarios, for the standalone figures of the wanted nodes or of all. */
  readonly scan = async (study: Study, wanted?: readonly number[]): Promise<Scan> => {
    const { group, scenarios, estimators } = study;
    const task = planScan(group, sharedArray(scenarios.count), estimators, wanted);
    const shared = task.blocks > 1 ? portable(study, this.columns) : undefined;
    if (shared) this.prepareFor(workOf(study));
    const helpers = shared ? this.helpers : [];
    task.savedBytes /= helpers.length + 1;
    const order: ScanOrder = { study: shared as PortableStudy, task };
    const replies = helpers.map((thread) =>
      thread.ask<ScanReply>(order).catch((error): ScanReply => ({ failure: String(error) })),
    );
    const replied = Promise.all(replies);
    let own: { value: ScanPart; release(): void } | undefined;
    try {
      own = holdScratch(() =>
        scanBlocks(group, scenarios, task, undefined, (share) => this.progress?.("Aggregating", share)),
      );
      const parts = (await replied).flatMap((reply) => ("part" in reply ? [reply.part] : []));
      // Done again here, a helper's failure either does not recur or is thrown with its place.
      return scan(group, scenarios, estimators, {
        wanted,
        first: parts.length === replies.length ? { task, parts: [own.value, ...parts] } : undefined,
      });
    } catch (error) {
      Atomics.store(task.turn, 0, task.blocks);
      // A reply that came later would be taken for that of the next pass, and its files may be about to be closed.
      await replied;
      if (error instanceof InputError) checkInputs(group.model, scenarios);
      throw error;
    } finally {
      own?.release();
    }
  };

  /** No helper is at work between passes, so there is no need to wait for their end. */
  dismiss(): void {
    for (const thread of this.helpers.splice(0)) void thread.stop();
  }
}

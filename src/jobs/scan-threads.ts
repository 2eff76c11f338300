import { type PassRunner, passAlone, type SharedBlocks } from "../engine/pass.js";
import { planScan, SCAN_PASS, type Scan, scan } from "../engine/scan.js";
import type { Study } from "../engine/study.js";
import { VARIANT_PASS } from "../engine/variant-pass.js";
import type { Variant, VariantScanner } from "../engine/variants.js";
import { VariantPasses } from "../engine/variants.js";
import type { HostFiles, Progress, Thread, Threads } from "../io/host.js";
import { InputError } from "../model/faults.js";
import { partsOf } from "../model/risk/expression.js";
import { holdScratch, withScratch } from "../numerics/scratch.js";
import { sharedArray } from "../numerics/shared-memory.js";
import { totalOf } from "../numerics/statistics.js";
import { checkInputs } from "../scenarios/input-reader.js";
import { type PortableStudy, portable, type StoredColumns } from "./portable.js";
import type { ScanOrder, ScanReply } from "./scan-order.js";

/** Node values in a pass below which starting a thread costs more than it saves. */
const WORTH_A_THREAD = 40e6;

/** The node values that take as long as drawing one factor, and as seeding the stream of one row of a file. */
const A_DRAW = 20;
const SEEDING_A_ROW = 400;

/** The work of a pass, counted in node values. */
export function workOf({ group: { model }, scenarios }: Study): number {
  const terms = model.nodes.reduce(
    (count, { sheet }) => count + (sheet?.valuation ? partsOf(sheet.valuation).length : 0),
    0,
  );
  const { simulator } = scenarios;
  const drawing = A_DRAW * (simulator?.joined.length ?? 0) + (simulator?.plan.file ? SEEDING_A_ROW : 0);
  return scenarios.count * (model.nodes.length + terms / 4 + drawing);
}

/** A guess at the work from the size of a model's tables or its simulation, before anything is checked or read. */
export function workIn(written: unknown, table: unknown, files: HostFiles): number {
  type Unchecked = { file?: unknown; simulate?: { count?: unknown }; factors?: object };
  const { file: named, simulate, factors } = (written as { scenarios?: Unchecked }).scenarios ?? {};
  const paths = table === undefined && Array.isArray(named) ? named.map((entry) => entry?.file) : [table].flat();
  const draws = typeof simulate?.count === "number" ? simulate.count * Object.keys(factors ?? {}).length : 0;
  return A_DRAW * draws + totalOf(paths, (path) => (typeof path === "string" ? (files.about(path)?.size ?? 0) / 8 : 0));
}

/** The threads that share passes over the scenarios with the calling one. */
export class ScanThreads {
  /** What the progress of a pass is reported as. */
  private doing = "Aggregating";
  /** The model's columns, as the helpers can read them. */
  columns: StoredColumns = [];
  private helpers: Thread[] = [];
  /** What the last study's passes found, since the sections of a report ask for much the same. */
  private known: { study: Study; whole?: Scan; tails: WeakMap<Variant, Float64Array[]> } | undefined;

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

  /** The helpers, for a table of text while no pass is under way. A byte is about as much work as a node value. */
  readonly helpersToParse = (bytes: number): readonly Thread[] => {
    this.prepareFor(bytes);
    return this.helpers;
  };

  /** One pass over the scenarios, for the standalone figures of the wanted nodes or of all. */
  readonly scan = async (study: Study, wanted?: readonly number[], savesTail?: boolean): Promise<Scan> => {
    const { group, scenarios, estimators } = study;
    const known = this.knownOf(study);
    if (known.whole) return known.whole;
    const task = planScan(group, sharedArray(scenarios.count), estimators, wanted, savesTail);
    task.savedBytes /= this.helpersFor(study, task).length + 1;
    const scanned = await this.pass(study, SCAN_PASS, task, (parts) =>
      scan(group, scenarios, estimators, { wanted, first: { task, parts } }),
    );
    if (!wanted) known.whole = scanned;
    return scanned;
  };

  /** The tails of several variants of a group, from as few passes as memory allows. */
  readonly variants: VariantScanner = async (study, variants, tallies = []) => {
    const passes = new VariantPasses(study, variants, tallies, this.knownOf(study).tails);
    for (let next = passes.next(); next; next = passes.next()) {
      const task = next;
      await this.pass(study, VARIANT_PASS, task, (parts) => passes.merge(task, parts));
    }
    return passes.tails;
  };

  /** Has every thread do its part of a pass of any kind. */
  readonly pass: PassRunner = async (study, pass, task, merge) => {
    type Part = ReturnType<typeof pass.work>;
    const order: ScanOrder = { study: portable(study, this.columns) as PortableStudy, name: pass.name, task };
    const replies = this.helpersFor(study, task, pass.effort?.(task, study)).map((thread) =>
      thread.ask<ScanReply<Part>>(order).catch((error): ScanReply<Part> => ({ failure: String(error) })),
    );
    const replied = Promise.all(replies);
    let own: { value: Part; release(): void } | undefined;
    try {
      own = holdScratch(() => pass.work(study, task, (share) => this.progress?.(this.doing, share)));
      const parts = (await replied).flatMap((reply) => ("part" in reply ? [reply.part] : []));
      const all = [own.value, ...parts];
      if (parts.length === replies.length) return withScratch(() => merge(all));
      // Done again here, a helper's failure either does not recur or is thrown with its place.
      task.turn.fill(0);
      return passAlone(study, pass, task, merge);
    } catch (error) {
      Atomics.store(task.turn, 0, task.blocks);
      // A reply that came later would be taken for that of the next pass, and its files may be about to be closed.
      await replied;
      if (error instanceof InputError) checkInputs(study.group.model, study.scenarios);
      throw error;
    } finally {
      own?.release();
    }
  };

  private knownOf(study: Study): NonNullable<ScanThreads["known"]> {
    if (this.known?.study !== study) this.known = { study, tails: new WeakMap() };
    return this.known;
  }

  private helpersFor(study: Study, { blocks }: SharedBlocks, effort = 1): readonly Thread[] {
    if (blocks <= 1 || !portable(study, this.columns)) return [];
    this.prepareFor(workOf(study) * effort);
    return this.helpers;
  }

  /** Does some work whose passes report their progress under the name `task`. */
  async during<T>(task: string, work: () => Promise<T>): Promise<T> {
    const before = this.doing;
    this.doing = task;
    try {
      return await work();
    } finally {
      this.doing = before;
    }
  }

  /** No helper is at work between passes, so there is no need to wait for their end. */
  dismiss(): void {
    for (const thread of this.helpers.splice(0)) void thread.stop();
  }
}

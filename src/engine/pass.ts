import { withScratch } from "../numerics/scratch.js";
import { sharedCounter } from "../numerics/shared-memory.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import { nextInRun } from "./block-runs.js";
import type { Study } from "./study.js";

/** The blocks of one pass over the scenarios. Threads that are given the same task share them out. */
export interface SharedBlocks {
  blocks: number;
  /** The number of blocks handed out so far and then, for each block, 1 once it is part of a run. */
  turn: Int32Array;
}

/** Called after each block, with the share of the pass that is handed out, from 0 to 1. */
export type OnBlock = (share: number) => void;

/** A kind of pass that threads can share. Its task and its part are plain data; `jobs/passes.ts` lists every kind. */
export interface Pass<Task extends SharedBlocks, Part> {
  name: string;
  /** One thread's share. Vectors in it stay valid until all parts are merged. */
  work(study: Study, task: Task, onBlock?: OnBlock): Part;
  /** Buffers of a part that can go to another thread without a copy. */
  transfer?(part: Part): ArrayBuffer[];
  /** Its work against that of a plain aggregation, by which threads are judged worth starting. 1 by default. */
  effort?(task: Task, study: Study): number;
}

/**
 * Makes a pass on whatever threads there are, and gives what `merge` makes of their parts. Which thread gets which block
 * is left to chance, so a sum over all scenarios is kept block by block and added up in order.
 */
export type PassRunner = <Task extends SharedBlocks, Part, Outcome>(
  study: Study,
  pass: Pass<Task, Part>,
  task: Task,
  merge: (parts: Part[]) => Outcome,
) => Promise<Outcome>;

/** As a `PassRunner`, on this thread alone and without waiting. */
export function passAlone<Task extends SharedBlocks, Part, Outcome>(
  study: Study,
  pass: Pass<Task, Part>,
  task: Task,
  merge: (parts: Part[]) => Outcome,
  onBlock?: OnBlock,
): Outcome {
  return withScratch(() => merge([pass.work(study, task, onBlock)]));
}

type PassRequest = [Study, Pass<SharedBlocks, unknown>, SharedBlocks, (parts: unknown[]) => unknown];

/** Work that stops for each pass that threads could share, so that it is written once for callers that can wait and those that cannot. */
export type Passing<Outcome> = Generator<PassRequest, Outcome, unknown>;

/** Within `Passing` work: `const outcome = yield* passOnThreads(…)`. */
export function* passOnThreads<Task extends SharedBlocks, Part, Outcome>(
  study: Study,
  pass: Pass<Task, Part>,
  task: Task,
  merge: (parts: Part[]) => Outcome,
): Passing<Outcome> {
  return (yield [study, pass, task, merge] as PassRequest) as Outcome;
}

/** Does the work on this thread. The failure of a pass is thrown where the work waits for it. */
export function finishAlone<Outcome>(work: Passing<Outcome>, onBlock?: OnBlock): Outcome {
  let step = work.next();
  while (!step.done) {
    let merged: unknown;
    try {
      merged = passAlone(...step.value, onBlock);
    } catch (error) {
      step = work.throw(error);
      continue;
    }
    step = work.next(merged);
  }
  return step.value;
}

/** The same, with its passes on whatever threads there are. */
export async function finishOn<Outcome>(runner: PassRunner, work: Passing<Outcome>): Promise<Outcome> {
  let step = work.next();
  while (!step.done)
    step = await runner(...step.value).then(
      (merged) => work.next(merged),
      (error) => work.throw(error),
    );
  return step.value;
}

/** The blocks of `count` scenarios at `rows` a block, with none handed out yet. */
export function sharedBlocks(count: number, rows: number): SharedBlocks {
  const blocks = Math.ceil(count / rows);
  return { blocks, turn: sharedCounter(1 + blocks) };
}

/**
 * Takes the next block of a pass; undefined at the end. Blocks go from the middle outward: in a sorted file the extremes
 * then come last, and do not mislead a speculative collector. Given `scenarios` that are best read so, each thread
 * keeps to neighbouring blocks.
 */
export function nextBlock({ turn, blocks }: SharedBlocks, scenarios?: Scenarios): number | undefined {
  const taken = Atomics.add(turn, 0, 1);
  if (taken >= blocks) return undefined;
  if (scenarios?.columns.some((column) => column?.isReadInRuns)) return nextInRun(turn);
  return Math.floor((blocks - 1) / 2) + (taken % 2 === 1 ? (taken + 1) / 2 : -taken / 2);
}

/** The share of a pass's blocks that has been handed out. */
export function shareTaken({ turn, blocks }: SharedBlocks): number {
  return Math.min(Atomics.load(turn, 0) / blocks, 1);
}

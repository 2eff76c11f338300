import { type Passing, passOnThreads } from "../../engine/pass.js";
import { eachBlock } from "../../engine/stream.js";
import type { Study } from "../../engine/study.js";
import { InputError } from "../../model/faults.js";
import { Lowest, mergeLowest } from "../../numerics/lowest.js";
import { withScratch } from "../../numerics/scratch.js";
import type { Parts } from "../parts.js";
import type { Series } from "./gains.js";
import { type Found, PARTS_PASS, planParts, type Wanted } from "./parts-pass.js";

/** What to do with the threads' findings, while their vectors are valid. */
type Merge = (found: Found[]) => void;

/** A single pass. */
export function* onePass(study: Study, parts: Parts, wanted: Wanted, merge: Merge = () => {}): Passing<void> {
  try {
    yield* passOnThreads(study, PARTS_PASS, planParts(study, parts, wanted), merge);
  } catch (error) {
    // A pass takes its blocks in no fixed order. Of several faults in the scenarios, this meets the first.
    if (error instanceof InputError)
      eachBlock(study.group, study.scenarios, ({ pass, block }) => pass.run(block), { top: parts.top, keep: true });
    throw error;
  }
}

/** A wish for the ranks [from, depth) of a series. `take` gets their values in ascending order, valid during the call. */
export interface TailQuestion {
  series: Series;
  from: number;
  depth: number;
  take(sorted: Float64Array): void;
}

/** For each thread's collectors. Further tails wait for another pass. */
const TAIL_BYTES = 160 * 2 ** 20;

/** The first questions: as many as fit in memory, and at least one. */
function fitting(questions: readonly TailQuestion[]): TailQuestion[] {
  let room = TAIL_BYTES / 8;
  return questions.filter(({ depth }, k) => {
    room -= Lowest.footprint(depth);
    return k === 0 || room >= 0;
  });
}

/**
 * Answers questions about tails in as few passes as memory allows. The first also does all else that is `wanted`, and
 * shows its findings to `see` before any question is answered. Where a collector guessed wrong, the question gets a
 * further pass without guessing.
 */
export function* collect(
  study: Study,
  parts: Parts,
  questions: readonly TailQuestion[],
  wanted: Wanted = {},
  see?: Merge,
): Passing<void> {
  const [untried, missed] = [[...questions], [] as TailQuestion[]];
  let first: { wanted: Wanted; see?: Merge } | undefined = wanted.fill || wanted.sums ? { wanted, see } : undefined;
  while (first || untried.length + missed.length > 0) {
    const speculative = untried.length > 0;
    const waiting = speculative ? untried : missed;
    const asked = waiting.splice(0, fitting(waiting).length);
    const tails = asked.map(({ series, depth }) => ({ series, depth }));
    yield* onePass(study, parts, { ...first?.wanted, rows: wanted.rows, tails, speculative }, (found) => {
      first?.see?.(found);
      for (const [k, question] of asked.entries())
        withScratch(() => {
          const candidates = found.map((share) => share.candidates[k]);
          const sorted = mergeLowest(candidates, question.from, question.depth);
          if (sorted) question.take(sorted);
          else if (speculative) missed.push(question);
          else throw new Error("The loss of a part is not finite.");
        });
    });
    first = undefined;
  }
}

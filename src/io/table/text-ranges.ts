import { sharedBlocks } from "../../engine/pass.js";
import { totalOf } from "../../numerics/statistics.js";
import type { OpenFile, Thread } from "../host.js";
import type { InputFiles } from "../input-files.js";
import type { RowForm } from "./plain-rows.js";
import { type RangeOrder, readRange, readRanges, roomForRange, type TextRange } from "./range-order.js";
import type { ReusedBuffers } from "./reused-buffers.js";

/** The ranges in one order. With fewer, threads often wait for each other; more take more fresh memory. */
const ROUND = 12;

/** A thread answers one order at a time, so a table that is read amid another does without it. */
const atWork = new WeakSet<Thread>();

/** Undefined if the thread fails. */
async function helpWith(order: RangeOrder, thread: Thread): Promise<Map<number, TextRange> | undefined> {
  if (thread.hasFailed || atWork.has(thread)) return undefined;
  atWork.add(thread);
  const part = await thread.ask<Map<number, TextRange> | undefined>({ ranges: order }).catch(() => undefined);
  atWork.delete(thread);
  return part;
}

/** An order that the helpers have begun. */
class Round {
  private readonly replies: Promise<(Map<number, TextRange> | undefined)[]>;

  constructor(
    private readonly order: RangeOrder,
    helpers: readonly Thread[],
  ) {
    this.replies = Promise.all(helpers.map((thread) => helpWith(order, thread)));
  }

  /** Joins in, and gives the ranges in order. Done again here, a helper's failure either does not recur or is thrown. */
  async finish(): Promise<TextRange[]> {
    const parts = [readRanges(this.order), ...(await this.replies)];
    const done = new Map(parts.flatMap((part) => [...(part ?? [])]));
    return Array.from({ length: this.order.blocks }, (_, block) => done.get(block) ?? readRange(this.order, block));
  }

  /** A reply that came later would be taken for that of the next order, and the file may be about to be closed. */
  async cancel(): Promise<void> {
    Atomics.store(this.order.turn, 0, this.order.blocks);
    await this.replies;
  }
}

/** The threads that can help to read a file. Many small files are worth as much as a large one. */
export function helpersFor(file: OpenFile, inputFiles: InputFiles): readonly Thread[] {
  const isLong = file.size > 2 * inputFiles.rangeBytes;
  return (file.crossesThreads && isLong && inputFiles.helpers?.(totalOf(inputFiles.files, ({ size }) => size))) || [];
}

/**
 * A file's bytes, range by range; each is valid until the next is asked for. While the caller takes those of one round,
 * the helpers find the plain rows of the next, in the form that `formNow` gives.
 */
export async function* textRanges(
  file: OpenFile,
  rangeBytes: number,
  buffers: ReusedBuffers,
  helpers: readonly Thread[],
  formNow: () => RowForm,
): AsyncGenerator<TextRange> {
  if (file.inOrder) {
    for await (const bytes of file.inOrder(rangeBytes)) yield { bytes };
    return;
  }
  let position = 0;
  // The first range is read alone, since it mostly settles the decimal mark.
  do {
    const room = buffers.bytes("range", Math.min(rangeBytes, file.size - position));
    const bytes = room.subarray(0, file.readAt(room, position));
    if (bytes.length === 0) return;
    position += bytes.length;
    yield { bytes };
  } while (position < file.size && helpers.length === 0);

  let rounds = 0;
  const begin = (): Round | undefined => {
    if (position >= file.size) return undefined;
    const shared = sharedBlocks(Math.min(file.size - position, ROUND * rangeBytes), rangeBytes);
    const room = buffers.sharedBytes(`round ${rounds++ % 2}`, ROUND * roomForRange(rangeBytes));
    const order = { ...shared, source: file, position, rangeBytes, form: formNow(), room };
    position += ROUND * rangeBytes;
    return new Round(order, helpers);
  };
  let round = begin();
  try {
    while (round) {
      const ranges = await round.finish();
      round = begin();
      yield* ranges;
    }
  } finally {
    await round?.cancel();
  }
}

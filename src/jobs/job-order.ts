import { doJob, JobContext, type JobKind } from "./kinds.js";
import type { PortableStudy, Posted, ReviveSource } from "./portable.js";
import { arrived } from "./portable.js";

export interface JobOrder {
  study: PortableStudy;
  kind: JobKind;
  inputs: unknown[];
  /** The number of jobs handed out so far. */
  turn: Int32Array;
}

/** A helping thread's share of a list of jobs: their outputs by position. */
export async function jobsOnThread(
  { study, kind, inputs, turn }: JobOrder,
  revive: ReviveSource,
): Promise<Posted<Map<number, unknown>>> {
  const outputs = new Map<number, unknown>();
  try {
    const context = new JobContext(await arrived(study, revive));
    for (let i = Atomics.add(turn, 0, 1); i < inputs.length; i = Atomics.add(turn, 0, 1))
      outputs.set(i, doJob(context, kind, inputs[i] as never));
  } catch {
    // The calling thread does again whatever is missing, and so meets the fault itself.
  }
  const columns = [...outputs.values()].flat().filter((value) => value instanceof Float64Array);
  return { reply: outputs, transfer: columns.map(({ buffer }) => buffer as ArrayBuffer) };
}

import type { Study } from "../engine/study.js";
import { columnOf, isShared, type StoredColumn } from "../io/column-store.js";
import type { ByteSource } from "../io/host.js";
import type { SimulationPlan } from "../scenarios/simulator.js";

/** By position in `Model.inputs`. */
export type StoredColumns = readonly (StoredColumn | undefined)[];

/** A study as plain data for another thread. Scenario ids stay behind, but for those that key a simulation. */
export interface PortableStudy extends Omit<Study, "scenarios"> {
  count: number;
  columns: StoredColumns;
  plan?: SimulationPlan;
}

/** Undefined if another thread could not read the scenarios without a copy. */
export function portable(
  { scenarios: { count, simulator }, ...study }: Study,
  columns: StoredColumns,
): PortableStudy | undefined {
  return !columns.every((column) => !column || isShared(column))
    ? undefined
    : { ...study, count, columns, plan: simulator?.plan };
}

/** A thread's reply, and the buffers that go with it without a copy. */
export interface Posted<Reply> {
  reply: Reply;
  transfer: ArrayBuffer[];
}

/** Makes the copy of a byte source that was posted to a thread read again. */
export type ReviveSource = (copy: ByteSource) => ByteSource;

/** The study on the thread that it was posted to. */
export async function arrived({ count, columns, plan, ...study }: PortableStudy, revive: ReviveSource): Promise<Study> {
  for (const extent of columns.flatMap((column) => column?.extents ?? []))
    if ("source" in extent) extent.source = revive(extent.source);
  const simulator =
    plan && new (await import("../scenarios/simulation/generator.js")).Generator(study.group.model, plan);
  return { ...study, scenarios: { count, simulator, columns: columns.map((column) => column && columnOf(column)) } };
}

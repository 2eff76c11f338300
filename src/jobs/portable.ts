import type { Study } from "../engine/study.js";
import { columnOf, isShared, type StoredColumn } from "../io/column-store.js";
import type { SimulationPlan } from "../scenarios/simulator.js";

export type StoredColumns = readonly (StoredColumn | undefined)[];

/** A study as plain data for another thread. Scenario ids stay behind. */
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
  return simulator?.file || !columns.every((column) => !column || isShared(column))
    ? undefined
    : { ...study, count, columns, plan: simulator?.plan };
}

export async function arrived({ count, columns, plan, ...study }: PortableStudy): Promise<Study> {
  const simulator =
    plan && new (await import("../scenarios/simulation/generator.js")).Generator(study.group.model, plan);
  return { ...study, scenarios: { count, simulator, columns: columns.map((column) => column && columnOf(column)) } };
}

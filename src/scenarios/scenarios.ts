import type { IdList } from "./ids.js";
import type { Simulator } from "./simulator.js";

/** One float64 value for each scenario, wherever the values are kept. */
export interface Column {
  read(start: number, length: number, into: Float64Array): void;
  /** Set when every value is known to be finite. */
  checked?: boolean;
  /** Set where a block is far cheaper to read after its neighbour. */
  isReadInRuns?: boolean;
  /** Where a value stands, for a message. */
  place(row: number): string;
}

export interface Scenarios {
  count: number;
  /** By position in `Model.inputs`. */
  columns: (Column | undefined)[];
  /** Without ids, a scenario is known by its position, from 1. */
  ids?: IdList;
  /** Gives the inputs that have no column. */
  simulator?: Simulator;
}

/** The name by which the user knows a row: its id or, without ids, its position from 1. Rows count from 0. */
export function scenarioId({ ids }: Scenarios, row: number): string {
  return ids ? ids.at(row) : String(row + 1);
}

/** The row, from 0, that `scenarioId` gives this name; undefined if there is none. */
export function scenarioRow({ ids, count }: Scenarios, id: string): number | undefined {
  if (ids) return ids.rowOf(id);
  return /^[1-9]\d*$/.test(id) && Number(id) <= count ? Number(id) - 1 : undefined;
}

/** A copy of a column's values in all `count` scenarios, which the caller may change. */
export function wholeColumn(column: Column, count: number): Float64Array {
  const values = new Float64Array(count);
  column.read(0, count, values);
  return values;
}

/** Scenarios whose every input is at hand. */
export function scenariosFrom(columns: readonly Float64Array[], count: number): Scenarios {
  const read =
    (values: Float64Array): Column["read"] =>
    (start, length, into) =>
      into.set(values.subarray(start, start + length));
  return {
    count,
    columns: columns.map((values) => ({ read: read(values), checked: true, place: (row) => `point ${row + 1}` })),
  };
}

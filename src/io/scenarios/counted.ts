import { shown } from "../../model/faults.js";
import { IdList } from "../../scenarios/ids.js";
import type { ColumnStore, StoredColumn } from "../column-store.js";
import type { Cell } from "../table/table.js";
import { CellFaults } from "../table/table.js";
import type { FileColumns } from "./file-columns.js";
import { idOf } from "./file-columns.js";

/** The scenarios of a table that lists only those with a loss: ids 1 to `count`, whose rows add up. */
export class CountedScenarios {
  private readonly sums = new Map<number, Float64Array>();
  private readonly faults: CellFaults;

  constructor(
    private readonly label: string,
    private readonly count: number,
  ) {
    this.faults = new CellFaults(label);
  }

  /** The position of a row's scenario; undefined, with a fault, if it has none. */
  rowOf(cell: Cell, name: string, place: () => string): number | undefined {
    const id = idOf(cell);
    if (/^\d+$/.test(id) && Number(id) >= 1 && Number(id) <= this.count) return Number(id) - 1;
    this.faults.add(
      place(),
      `${name} is ${shown(id)}; under count, an id is a whole number from 1 to ${this.count}. Mend the row, or count.`,
    );
    return undefined;
  }

  /** The sums of the column at a position among the wanted names. */
  of(position: number): Float64Array {
    const sums = this.sums.get(position) ?? new Float64Array(this.count);
    this.sums.set(position, sums);
    return sums;
  }

  finish(store: ColumnStore, unused: string[]): FileColumns {
    const { label, count } = this;
    this.faults.stopIfAny();
    const ids = new IdList();
    for (let id = 1; id <= count; id++) ids.add(String(id));
    const columns = [...this.sums].map(([position, sums]): [number, StoredColumn] => [
      position,
      { label, checked: true, extents: [store.add(sums)] },
    ]);
    return { label, count, ids, unused, columns: new Map(columns) };
  }
}

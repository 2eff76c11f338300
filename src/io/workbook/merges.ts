import { looksNumeric } from "../table/number-style.js";
import type { Cell } from "../table/table.js";
import type { UsedColumn } from "./formulas.js";
import { cellName, type Merge, type SheetRow } from "./sheet.js";

/** Such as B2:B3. */
export function mergeName({ top, left, bottom, right }: Merge): string {
  return `${cellName(top, left)}:${cellName(bottom, right)}`;
}

/** The merged cells among a table's rows. */
export class MergedCells {
  /** Those that covered a cell that was read. */
  readonly met: Set<Merge> = new Set();
  /** Those that would give one number to several scenarios or fields, with a column that they cover. */
  readonly inDoubt: Map<Merge, string> = new Map();
  private readonly starts: Map<number, number>;

  constructor(
    private readonly rows: readonly SheetRow[],
    private readonly merges: readonly Merge[],
  ) {
    this.starts = new Map(merges.length > 0 ? rows.map(({ row }, i) => [row, i]) : []);
  }

  /** A column's cells. A merged cell holds for each of its rows, but in a column of `values` it is never copied. */
  cellsOf({ column, name }: UsedColumn, values: boolean): Cell[] {
    const { rows } = this;
    const cells = rows.map((row) => row.cells[column] ?? null);
    for (const merge of this.merges) {
      const start = this.starts.get(merge.top);
      if (start === undefined || column < merge.left || column > merge.right) continue;
      const value = rows[start].cells[merge.left] ?? null;
      const copies = column === merge.left && !values;
      for (let i = column === merge.left ? start + 1 : start; i < rows.length && rows[i].row <= merge.bottom; i++) {
        cells[i] = copies ? value : null;
        if (!copies && looksNumeric(value)) this.inDoubt.set(merge, name);
        else if (value !== null && !values) this.met.add(merge);
      }
    }
    return cells;
  }
}

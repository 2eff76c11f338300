import { counted, refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import type { Cell } from "../table/table.js";

/** Stands in a cell whose formula has no stored value. */
export const UNCALCULATED = "#UNCALCULATED FORMULA";

/** A row that holds something. Rows and columns count from 0. */
export interface SheetRow {
  row: number;
  /** By column, with holes for blank cells, so that a far cell takes no more room than a near one. */
  cells: Cell[];
  /** The columns whose cells hold formulas. */
  formulas?: number[];
  hidden?: boolean;
}

/** Merged cells, with both ends included. The value lies at the top left. */
export interface Merge {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface InputSheet {
  rows: SheetRow[];
  merges: Merge[];
}

/** A sheet that has not been read yet. */
export interface Tab {
  name: string;
  hidden: boolean;
  /** At least the first rows that hold something. */
  firstRows(): SheetRow[];
  read(): InputSheet;
}

/** A workbook in any format. Its chart tabs are left out. */
export interface Workbook {
  tabs: Tab[];
  /** False where a library wrote the file: those store 0 for a formula that they cannot work out. */
  calculated: boolean;
  /** Formulas are worked out only on request, so their values may be stale. */
  manual: boolean;
}

/** Up to this length, stepping over an array's holes is faster than listing its keys. */
const SHORT_ARRAY = 256;

/** Visits the entries of an array with holes, in time that follows their number. */
export function eachEntry<T>(entries: readonly T[], visit: (entry: T, index: number) => void): void {
  if (entries.length <= SHORT_ARRAY) entries.forEach(visit);
  else for (const key of Object.keys(entries)) visit(entries[Number(key)], Number(key));
}

/** As a spreadsheet names it: row 1 and column 27 give AB2. */
export function cellName(row: number, column: number): string {
  let letters = "";
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1)
    letters = String.fromCharCode(65 + (rest % 26)) + letters;
  return `${letters}${row + 1}`;
}

/** Refuses a sheet of too many cells. */
export type CheckCells = (count: number, place: string) => void;

/** Refuses a sheet whose cells would not fit in memory. */
export function checkCellCount(count: number, path: string): void {
  if (count > LIMITS.sheetCells)
    refuse(
      path,
      `the sheet has more than the limit of ${counted(LIMITS.sheetCells, "cell")}. Save the table as CSV, which may have any size.`,
    );
}

import { type Fault, InputError } from "../../model/faults.js";
import type { TableSource } from "../../model/schema.js";
import type { Extent } from "../column-store.js";
import type { NumberStyle } from "./number-style.js";

/** A number that a workbook shows as a percentage. It is a share or a rate, and never an amount. */
export class Percentage {
  /** 0.5 for 50%. */
  constructor(readonly value: number) {}

  /** As a model would write it, with every digit. */
  toString(): string {
    const [digits, exponent] = this.value.toExponential().split("e");
    return `${Number(`${digits}e${Number(exponent) + 2}`)}%`;
  }
}

export type Cell = string | number | boolean | Percentage | null;

/** Positions of columns: those that must hold a finite number in every row, and those taken as they come. */
export interface Selection {
  numbers: readonly number[];
  cells: readonly number[];
  /** Hands over rows with bad numbers in `Batch.bad`, for the caller to judge, where they would else be faults. */
  keepsBadRows?: boolean;
}

/** A cell that holds no number where one belongs. `cell` is undefined where the row ends before it. */
export interface BadCell {
  /** Undefined for a fault of the row as a whole. */
  column?: number;
  cell: Cell | undefined;
  message: string;
  /** Further faults would only repeat this one. */
  isLast?: boolean;
}

/** Some rows of the selected columns. The next batch may reuse the arrays. */
export interface Batch {
  length: number;
  numbers: Float64Array[];
  cells: Cell[][];
  /** By row, under `keepsBadRows`. Such a cell is NaN in `numbers`. */
  bad?: ReadonlyMap<number, readonly BadCell[]>;
  /** The file and line of a row. */
  place(row: number): string;
}

/** A table in any format. Everything that reads a table reads it through this. */
export interface Table {
  /** The file, and the sheet if it has sheets. */
  label: string;
  /** Trimmed. A column without a name has "". */
  columns: string[];
  /** The text of each row above the header. */
  titles?: readonly string[];
  /** Reads the numbers that are written as text. */
  style: NumberStyle;
  /** The number of rows, where the format states it. */
  count?: number;
  /** A guess at it, from the size of a text file. */
  likelyCount?: number;
  /** A better guess than `likelyCount`, from all over the file. */
  sampledCount?(): number;
  /** The first rows. A format that stores columns apart may leave all but the `needed` ones empty. */
  sample(needed?: readonly number[]): Promise<Cell[][]>;
  batches(selection: Selection): AsyncIterable<Batch>;
  /** Where a column lies as plain float64 values, or as packed numbers without nulls, so that it needs no copy. */
  extents?(column: number): Extent[] | undefined;
  /** The files of a table that is stacked from several, each with this table's columns. */
  parts?: readonly Table[];
}

export interface TableRequest extends TableSource {
  /** Where the table was named. Finding a line can be slow, so it is asked for only on a fault. */
  place?: () => string;
  /** Names that the header is expected to hold. They tell it from title rows. */
  expected?: readonly string[];
  /** The name of the sheet to take from a workbook when none is set. */
  role?: string;
  /** Rows may end early, as those of a triangular matrix do. */
  ragged?: boolean;
}

/** Without the apostrophe that is put before text such as -Life, so that a spreadsheet does not run it as a formula. */
export function withoutGuard(text: string): string {
  return text.charCodeAt(0) === 39 && /^'\s*[=+\-@]/.test(text) ? text.slice(1) : text;
}

/** Names match whatever their case and spacing. */
export function nameKey(name: string): string {
  return withoutGuard(name.normalize().trim()).replace(/\s+/g, " ").toLowerCase();
}

/** For a message: the heading or, without one, the position. */
export function columnName(columns: readonly string[], column: number): string {
  return columns[column] || `column ${column + 1}`;
}

/** A cell as a name: trimmed, with accents composed, and "" if it is empty. */
export function textOf(cell: Cell | undefined): string {
  return cell === null || cell === undefined ? "" : String(cell).trim().normalize();
}

/** Gathers bad cells. A wrong file has them by the million, so it stops at twenty. */
export class CellFaults {
  private readonly faults: Fault[] = [];

  constructor(private readonly label: string) {}

  add(place: string, message: string): void {
    if (this.faults.length === 20)
      throw new InputError([
        ...this.faults,
        { place: this.label, message: "has more bad cells; these are the first 20." },
      ]);
    if (!this.faults.some((fault) => fault.place === place && fault.message === message))
      this.faults.push({ place, message });
  }

  stopIfAny(): void {
    if (this.faults.length > 0) throw new InputError(this.faults);
  }
}

/** The rows in a batch of a given width. An odd count keeps the columns off the same cache sets. */
export function batchRows(columns: number): number {
  return Math.max(1, Math.min(65_536, Math.floor(2 ** 21 / Math.max(columns, 1)))) | 1;
}

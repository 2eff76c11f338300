import { counted, shown } from "../../model/faults.js";
import { BrokenRule } from "../../model/fields.js";
import { CR, cellEnd, LF, linesWithin, nextLine, unquoted } from "./csv-cells.js";
import type { NumberStyle } from "./number-style.js";
import { looksNumeric } from "./number-style.js";
import { readPlainNumber } from "./plain-number.js";
import type { RowForm } from "./plain-rows.js";
import { type PlainRun, PlainRuns } from "./plain-runs.js";
import type { ReusedBuffers } from "./reused-buffers.js";
import { markOf, mayBePlain, rowFormOf } from "./row-form.js";
import type { BadCell } from "./table.js";
import { type Batch, batchRows, type Cell, type CellFaults, columnName, type Selection } from "./table.js";

export interface CsvShape {
  label: string;
  columns: string[];
  delimiter: number;
  ragged?: boolean;
  style: NumberStyle;
  decode: (bytes: Uint8Array, start: number, end: number) => string;
  rangeBytes: number;
  buffers: ReusedBuffers;
}

/** Why parsing paused: the chunk ran out, the batch is full, or a cell such as 1,234 needs the decimal mark settled. */
export type Pause = "starved" | "full" | "ambiguous";

/** Turns chunks of whole lines into batches. */
export class CsvRows {
  /** The start of the next record in the chunk at hand. */
  at = 0;
  length = 0;
  /** The rows of earlier batches. */
  taken = 0;
  blankRows = 0;
  firstBlank = 0;
  /** While set, an ambiguous cell pauses the parser; afterwards it is a fault. */
  mayPause = true;
  /** Undefined for a table whose rows must all be taken cell by cell. */
  readonly plain: PlainRuns | undefined;
  private readonly rowForm: RowForm;
  private readonly capacity: number;
  private readonly values: Float64Array;
  private readonly lines: Float64Array;
  private readonly cells: Cell[][];
  /** Column, start and end of each cell of the record that the fast path could not take. */
  private readonly odd: number[] = [];
  private pendingBlanks = 0;
  private bad = new Map<number, BadCell[]>();

  /** Without `faults`, it only looks for evidence of the decimal mark. */
  constructor(
    private readonly shape: CsvShape,
    private readonly selection: Selection,
    public line: number,
    private readonly faults?: CellFaults,
  ) {
    const { buffers, columns, delimiter } = shape;
    this.rowForm = rowFormOf(selection, columns.length, delimiter);
    if (!shape.ragged && mayBePlain(selection, delimiter)) this.plain = new PlainRuns(shape.rangeBytes, buffers);
    this.capacity = batchRows(selection.numbers.length + 8 * selection.cells.length);
    const length = this.capacity * selection.numbers.length;
    // The other tables may leave values unwritten, which must be zeros.
    this.values = this.plain ? buffers.numbers("batch", length) : new Float64Array(length);
    this.lines = new Float64Array(this.capacity);
    this.cells = selection.cells.map(() => []);
  }

  /** What a plain row looks like, by what is known of the decimal mark so far. */
  form(): RowForm {
    this.rowForm.mark = markOf(this.shape.style.decimal, this.shape.delimiter);
    return this.rowForm;
  }

  take(): Batch {
    const { length, capacity, lines, bad } = this;
    this.length = 0;
    this.taken += length;
    this.bad = new Map();
    return {
      length,
      bad,
      numbers: this.selection.numbers.map((_, slot) => this.values.subarray(slot * capacity, slot * capacity + length)),
      cells: this.cells.map((cells) => cells.slice(0, length)),
      place: (row) => `${this.shape.label}:${lines[row]}`,
    };
  }

  /** `unfinished` says that the file's last line, which ends this chunk, had no line end. */
  parse(bytes: Uint8Array, unfinished: boolean): Pause {
    const { values, capacity, odd } = this;
    const { numberSlots, cellSlots } = this.rowForm;
    const { delimiter, decode } = this.shape;
    const width = numberSlots.length;
    while (this.at < bytes.length) {
      if (this.length === capacity) return "full";
      const form = this.form();
      const { mark } = form;
      const row = this.length;
      const run = this.pendingBlanks === 0 && this.plain?.from(bytes, this.at, form, capacity - row);
      if (run) {
        this.addRun(bytes, run);
        continue;
      }
      let at = this.at;
      let column = 0;
      let inner = 0;
      let filled = false;
      for (; ; at++) {
        const slot = column < width ? numberSlots[column] : -1;
        let end = slot < 0 ? -1 : readPlainNumber(bytes, at, mark, values, slot * capacity + row);
        if (end >= 0 && (bytes[end] === delimiter || bytes[end] === LF || bytes[end] === CR)) filled = true;
        else {
          end = cellEnd(bytes, at, bytes.length, delimiter);
          if (end < 0) {
            odd.length = 0;
            return "starved";
          }
          inner += linesWithin(bytes, at, end);
          filled ||= end > at && (bytes[at] > 34 || unquoted(decode(bytes, at, end)) !== "");
          if (slot >= 0 || column >= width) odd.push(column, at, end);
          else if (cellSlots[column] >= 0) this.cells[cellSlots[column]][row] = unquoted(decode(bytes, at, end));
        }
        at = end;
        column++;
        if (bytes[at] !== delimiter) break;
      }
      at = nextLine(bytes, at);
      if (!filled) this.skipBlank();
      else if (odd.length === 0 && column === width && this.pendingBlanks === 0) this.lines[this.length++] = this.line;
      else if (!this.finishOddRecord(bytes, column, unfinished && at === bytes.length)) return "ambiguous";
      this.at = at;
      this.line += inner + 1;
    }
    return "starved";
  }

  private addRun(bytes: Uint8Array, run: PlainRun): void {
    const { cells, length: row, rowForm } = this;
    for (let slot = 0; slot < rowForm.numbers; slot++) run.copyNumbers(slot, this.values, slot * this.capacity + row);
    for (const column of this.selection.cells) {
      const slot = rowForm.cellSlots[column];
      for (let i = 0; i < run.length && rowForm.numberSlots[column] < 0; i++)
        cells[slot][row + i] = unquoted(this.shape.decode(bytes, run.cellStart(i, slot), run.cellEnd(i, slot)));
    }
    for (let i = 0; i < run.length; i++) this.lines[this.length++] = this.line++;
    this.at = run.end;
  }

  private skipBlank(): void {
    this.odd.length = 0;
    this.firstBlank ||= this.line;
    this.pendingBlanks++;
  }

  /** False if the record must wait for the decimal mark. */
  private finishOddRecord(bytes: Uint8Array, count: number, cutOff: boolean): boolean {
    const { label, columns, style, decode } = this.shape;
    const place = (): string => `${label}:${this.line}`;
    const odd = this.odd.splice(0);
    const cells: { column: number; text: string }[] = [];
    for (let i = 0; i < odd.length; i += 3)
      cells.push({ column: odd[i], text: unquoted(decode(bytes, odd[i + 1], odd[i + 2])) });
    const extra = cells.find(({ column, text }) => column >= columns.length && text !== "");
    for (const column of this.selection.cells)
      if (column >= count) this.cells[this.rowForm.cellSlots[column]][this.length] = null;
    if ((count < columns.length && !this.shape.ragged) || extra) {
      const remedy = extra
        ? `The first extra one is ${shown(extra.text)}: quote any cell that holds the delimiter.`
        : `${columnName(columns, count)} is the first without a value. ${cutOff ? "The file seems truncated: export or copy it again." : "Fill in the row, or remove it if it is a note."}`;
      const message = `the row has ${counted(count, "cell")}, but the header has ${columns.length}. ${remedy}`;
      if (this.selection.keepsBadRows) this.keepMisshapen(cells, count, message);
      else this.faults?.add(place(), message);
      return true;
    }
    const ambiguous = cells.filter(({ text }) => style.observe(text, place) === "ambiguous");
    if (!this.faults) return true;
    if (ambiguous.length > 0 && style.decimal === undefined && this.mayPause) return false;
    // In a table of one column, a blank line is an empty cell.
    if (this.pendingBlanks > 0 && columns.length === 1 && this.selection.numbers.length === 1) {
      this.faults.add(
        `${label}:${this.line - this.pendingBlanks}`,
        `${columnName(columns, 0)} ${(style.read(null, 0) as BrokenRule).rule}`,
      );
    }
    this.blankRows += this.pendingBlanks;
    this.pendingBlanks = 0;
    for (const { column, text } of cells.filter((cell) => cell.column < columns.length)) {
      const value = style.read(text, column);
      this.store(column, value instanceof BrokenRule ? Number.NaN : value);
      if (!(value instanceof BrokenRule)) continue;
      const message = `${columnName(columns, column)} ${value.rule}`;
      // Every other such cell would only repeat the question.
      const isLast = ambiguous.length > 0 && style.decimal === undefined;
      if (this.selection.keepsBadRows) this.keep({ column, cell: text, message, isLast });
      else this.faults.add(place(), message);
      if (isLast) this.faults.stopIfAny();
    }
    this.lines[this.length++] = this.line;
    return true;
  }

  private store(column: number, value: number): void {
    this.values[this.rowForm.numberSlots[column] * this.capacity + this.length] = value;
  }

  private keep(bad: BadCell): void {
    this.bad.set(this.length, [...(this.bad.get(this.length) ?? []), bad]);
  }

  /** A row of the wrong length may be a note. Its cells are kept for that judgement, and none of them as evidence. */
  private keepMisshapen(cells: readonly { column: number; text: string }[], count: number, message: string): void {
    for (const column of this.selection.numbers) {
      const cell = cells.find((one) => one.column === column)?.text;
      if (column < count && (cell === undefined || looksNumeric(cell))) continue;
      this.store(column, Number.NaN);
      this.keep({ column, cell, message });
    }
    this.keep({ cell: undefined, message });
    this.lines[this.length++] = this.line;
  }
}

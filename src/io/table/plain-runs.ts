import { boundsInRow, findPlainRows, type PlainRows, ROOM_FOR_ROWS, type RowForm } from "./plain-rows.js";
import type { ReusedBuffers } from "./reused-buffers.js";

/** Up to this many values are copied faster one by one. */
const SHORT_RUN = 32;

/** Plain rows that follow each other. Its positions are those in the chunk. */
export class PlainRun {
  constructor(
    private readonly rows: PlainRows,
    private readonly origin: number,
    private readonly step: number,
    private readonly first: number,
    readonly length: number,
  ) {}

  /** Past the line end of the last row. */
  get end(): number {
    return this.bound(this.length - 1, 1);
  }

  cellStart(row: number, slot: number): number {
    return this.bound(row, 2 + 2 * slot);
  }

  cellEnd(row: number, slot: number): number {
    return this.bound(row, 3 + 2 * slot);
  }

  copyNumbers(slot: number, into: Float64Array, at: number): void {
    const { values, stride } = this.rows;
    const from = slot * stride + this.first;
    if (this.length > SHORT_RUN) into.set(values.subarray(from, from + this.length), at);
    else for (let i = 0; i < this.length; i++) into[at + i] = values[from + i];
  }

  private bound(row: number, entry: number): number {
    return this.origin + this.rows.bounds[this.step * (this.first + row) + entry];
  }
}

/** Keeps pace with the parser in a chunk, and tells it where plain rows start at the record that it has come to. */
export class PlainRuns {
  private rows: PlainRows | undefined;
  private origin = 0;
  private next = 0;

  /** It searches `rangeBytes` of text at a time. */
  constructor(
    private readonly rangeBytes: number,
    private readonly buffers: ReusedBuffers,
  ) {}

  /** Starts on a chunk. `rows` are those that were found beforehand in its text from `origin` on. */
  begin(rows?: PlainRows, origin = 0): void {
    this.rows = rows;
    this.origin = origin;
    this.next = 0;
  }

  /** Up to `most` rows from `at` on, which must lie between two records. Undefined if the row there is not plain. */
  from(bytes: Uint8Array, at: number, form: RowForm, most: number): PlainRun | undefined {
    let { rows } = this;
    if (!rows || rows.mark !== form.mark || at >= this.origin + rows.until) {
      const text = bytes.subarray(at, at + this.rangeBytes);
      rows = findPlainRows(text, form, this.buffers.bytes("plain rows", ROOM_FOR_ROWS * text.length));
      this.begin(rows, at);
    }
    const { origin } = this;
    const { bounds, count } = rows;
    const step = boundsInRow(form);
    while (this.next < count && origin + bounds[step * this.next] < at) this.next++;
    const first = this.next;
    const last = Math.min(count, first + most);
    for (let start = at - origin; this.next < last && bounds[step * this.next] === start; this.next++)
      start = bounds[step * this.next + 1];
    return this.next > first ? new PlainRun(rows, origin, step, first, this.next - first) : undefined;
  }
}

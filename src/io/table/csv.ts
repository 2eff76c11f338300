import { counted, refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { isUtf8, joinedBytes, utf8Text } from "../bytes.js";
import { type CodePage, codePageFor, needsCodePage } from "../encoding.js";
import type { OpenFile } from "../host.js";
import type { InputFiles } from "../input-files.js";
import { type CsvLayout, csvLayout } from "./csv-layout.js";
import { CsvRows, type Pause } from "./csv-rows.js";
import { warnOfBlankRows } from "./header.js";
import { NumberStyle } from "./number-style.js";
import { ReusedBuffers } from "./reused-buffers.js";
import { type Batch, type Cell, CellFaults, type Selection, type Table, type TableRequest } from "./table.js";
import { isNarrowText, type Reading, refuseLongLine, sampledLines, textChunks } from "./text-chunks.js";
import { helpersFor, textRanges } from "./text-ranges.js";

/** A table of delimited text, read as a stream. */
export class CsvTable implements Table {
  readonly label: string;
  columns: string[] = [];
  titles: string[] = [];
  style!: NumberStyle;
  likelyCount = 0;
  private layout!: CsvLayout;
  private codePage: CodePage | undefined;

  private constructor(
    private readonly file: OpenFile,
    private readonly request: TableRequest,
    private readonly inputFiles: InputFiles,
  ) {
    this.label = file.path;
  }

  static async open(file: OpenFile, request: TableRequest, inputFiles: InputFiles): Promise<CsvTable> {
    const table = new CsvTable(file, request, inputFiles);
    let head: Uint8Array = new Uint8Array(0);
    for await (const { bytes } of textChunks(file, inputFiles.host)) {
      head = head.length > 0 ? joinedBytes([head, bytes]) : bytes;
      if (head.length > 2 ** 19) break;
    }
    if (head.subarray(0, 65_536).includes(0))
      refuse(file.path, "this is not a table that groupcap reads. Save it as CSV, xlsx, Parquet or Arrow.");
    await table.prepareFor(head);
    table.layout = csvLayout(head, (bytes) => table.decode(bytes, 0, bytes.length), request, inputFiles.diagnostics);
    table.columns = table.layout.columns;
    table.titles = table.layout.titles;
    if (table.isParsedAsStored()) table.likelyCount = file.size / table.layout.rowBytes;
    table.style = new NumberStyle(request.decimal, table.layout.isSplit && table.layout.delimiter === ",");
    return table;
  }

  sampledCount(): number {
    return this.likelyCount > 0 ? sampledLines(this.file) : 0;
  }

  async sample(): Promise<Cell[][]> {
    return this.layout.sample;
  }

  async *batches(selection: Selection): AsyncGenerator<Batch> {
    const { inputFiles } = this;
    const faults = new CellFaults(this.label);
    const buffers = ReusedBuffers.take(inputFiles);
    const rows = this.rowsOf(selection, buffers, faults);
    const helpers = rows.plain && this.isParsedAsStored() ? helpersFor(this.file, inputFiles) : [];
    for await (const pause of this.pauses(rows, {
      onRead: (share) => inputFiles.progress?.(`Reading ${this.label}`, share),
      ranges: textRanges(this.file, inputFiles.rangeBytes, buffers, helpers, () => ({ ...rows.form() })),
      roomFor: (length) => buffers.bytes("chunk", length),
    })) {
      if (pause === "full") yield rows.take();
      if (pause !== "ambiguous") continue;
      const scout = this.rowsOf(selection, new ReusedBuffers());
      for await (const _ of this.pauses(scout)) {
        if (this.style.decimal) break;
        scout.take();
      }
      rows.mayPause = false;
    }
    faults.stopIfAny();
    const { statedRows } = this.layout;
    if (statedRows !== undefined && statedRows !== rows.taken + rows.length)
      refuse(
        this.label,
        `NUMLINES is ${statedRows}, but the table has ${counted(rows.taken + rows.length, "row")}. It may be truncated: copy it again, or mend NUMLINES.`,
      );
    warnOfBlankRows(rows.blankRows, `${this.label}:${rows.firstBlank}`, this.inputFiles.diagnostics);
    if (rows.length > 0) yield rows.take();
    buffers.giveBack(inputFiles);
  }

  /** Only then can a range of the file be parsed without those before it. */
  private isParsedAsStored(): boolean {
    return !this.layout.reshape && isNarrowText(this.file);
  }

  private rowsOf(selection: Selection, buffers: ReusedBuffers, faults?: CellFaults): CsvRows {
    const { label, columns, style, layout } = this;
    return new CsvRows(
      {
        label,
        columns,
        style,
        delimiter: layout.delimiter.charCodeAt(0),
        ragged: this.request.ragged,
        decode: (bytes, start, end) => this.decode(bytes, start, end),
        rangeBytes: this.inputFiles.rangeBytes,
        buffers,
      },
      selection,
      layout.line,
      faults,
    );
  }

  private async *pauses(rows: CsvRows, reading?: Reading): AsyncGenerator<Pause> {
    let skip = this.layout.start;
    let open: Uint8Array = new Uint8Array(0);
    for await (const chunk of textChunks(this.file, this.inputFiles.host, reading)) {
      const lines = this.layout.reshape?.(chunk.bytes) ?? chunk.bytes;
      const bytes = open.length > 0 ? joinedBytes([open, lines]) : lines;
      rows.at = Math.min(skip, bytes.length);
      skip -= rows.at;
      rows.plain?.begin(chunk.plain, open.length + (chunk.origin ?? 0));
      await this.prepareFor(bytes);
      for (let pause: Pause | undefined; pause !== "starved"; ) {
        pause = rows.parse(bytes, chunk.unfinished);
        yield pause;
      }
      open = bytes.slice(rows.at);
      if (open.length > LIMITS.lineBytes) refuseLongLine(`${this.label}:${rows.line}`);
    }
    if (open.length > 0)
      refuse(
        `${this.label}:${rows.line}`,
        "a quote opens in this row and is never closed, so the file may be truncated. Close the quote, or export the file again.",
      );
  }

  /** A file may look like ASCII for a long time before it shows its code page. */
  private async prepareFor(bytes: Uint8Array): Promise<void> {
    if (!this.codePage && needsCodePage(bytes, this.request.encoding))
      this.codePage = await codePageFor(bytes, this.request.encoding, this.label, this.inputFiles.diagnostics);
  }

  private decode(bytes: Uint8Array, start: number, end: number): string {
    if (!this.codePage) return utf8Text(bytes, start, end);
    const cell = bytes.subarray(start, end);
    return this.request.encoding === undefined && isUtf8(cell) ? utf8Text(cell) : this.codePage(cell);
  }
}

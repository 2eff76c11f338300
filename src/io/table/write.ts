import { refuse } from "../../model/faults.js";
import { joinedBytes, utf8Bytes } from "../bytes.js";

/** Rows on their way to a file. A column holds numbers or text throughout. */
export type ColumnBatch = (Float64Array | (string | null)[])[];
export interface Outgoing {
  columns: { name: string; isText: boolean }[];
  batches: AsyncIterable<ColumnBatch> | Iterable<ColumnBatch>;
}

type Pieces = AsyncGenerator<string | Uint8Array>;

async function* csvPieces({ columns, batches }: Outgoing, delimiter = ","): Pieces {
  const { csvLine, csvCell } = await import("./csv-text.js");
  yield csvLine(
    columns.map(({ name }) => name),
    delimiter,
  );
  for await (const batch of batches) {
    let text = "";
    for (let row = 0; row < batch[0].length; row++) {
      for (let i = 0; i < batch.length; i++)
        text +=
          csvCell(Number.isNaN(batch[i][row]) ? null : batch[i][row], delimiter) +
          (i + 1 < batch.length ? delimiter : "\n");
      if (text.length > 2 ** 20) {
        yield text;
        text = "";
      }
    }
    yield text;
  }
}

async function* gzipped(pieces: Pieces): Pieces {
  const { gzipSync } = await import("fflate");
  // A gzip file may be a chain of members.
  for await (const piece of pieces) yield gzipSync(typeof piece === "string" ? utf8Bytes(piece) : piece, { mtime: 0 });
}

async function* arrowPieces({ columns, batches }: Outgoing): Pieces {
  const arrow = await import("apache-arrow");
  const schema = new arrow.Schema(
    columns.map(({ name, isText }) => new arrow.Field(name, isText ? new arrow.Utf8() : new arrow.Float64(), isText)),
  );
  const pieces: Uint8Array[] = [];
  // The stock writer queues without bound. This one hands its bytes over after every batch.
  class Writer extends arrow.RecordBatchFileWriter {
    protected override _write(chunk: ArrayBufferView): this {
      if (!this._started || !chunk?.byteLength) return this;
      pieces.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
      this._position += chunk.byteLength;
      return this;
    }
  }
  const writer = new Writer().reset(undefined, schema);
  for await (const batch of batches) {
    const children = batch.map((values) =>
      values instanceof Float64Array
        ? arrow.makeData({ type: new arrow.Float64(), data: values })
        : arrow.vectorFromArray(values, new arrow.Utf8()).data[0],
    );
    writer.write(
      new arrow.RecordBatch(
        schema,
        arrow.makeData({ type: new arrow.Struct(schema.fields), length: batch[0].length, children }),
      ),
    );
    yield joinedBytes(pieces.splice(0));
  }
  writer.close();
  yield joinedBytes(pieces);
}

async function* parquetPieces({ columns, batches }: Outgoing): Pieces {
  const { ByteWriter, ParquetWriter } = await import("hyparquet-writer");
  const bytes = new ByteWriter();
  const drain = (): Uint8Array => {
    const piece = new Uint8Array(bytes.buffer.slice(0, bytes.index));
    bytes.index = 0;
    return piece;
  };
  const fields = columns.map(({ name, isText }) =>
    isText
      ? { name, type: "BYTE_ARRAY" as const, converted_type: "UTF8" as const, repetition_type: "OPTIONAL" as const }
      : { name, type: "DOUBLE" as const, repetition_type: "REQUIRED" as const },
  );
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [{ name: "root", num_children: fields.length }, ...fields],
  });
  for await (const batch of batches) {
    await writer.write({
      columnData: batch.map((data, i) => ({ name: columns[i].name, data, encoding: "PLAIN" })),
      rowGroupSize: batch[0].length,
    });
    yield drain();
  }
  await writer.finish();
  yield drain();
}

const WRITERS: [RegExp, (table: Outgoing) => Pieces][] = [
  [/\.(arrow|feather|ipc)$/i, arrowPieces],
  [/\.(parquet|pq)$/i, parquetPieces],
  [/\.csv$/i, csvPieces],
  [/\.tsv$/i, (table) => csvPieces(table, "\t")],
  [/\.csv\.gz$/i, (table) => gzipped(csvPieces(table))],
];

/** The writer for the format that a path's ending names. It holds one batch at a time. */
export function tableWriter(path: string): (table: Outgoing) => Pieces {
  return (
    WRITERS.find(([ending]) => ending.test(path))?.[1] ??
    refuse(path, "the ending names no format that can be written. Use .arrow, .parquet, .csv, .tsv or .csv.gz.")
  );
}

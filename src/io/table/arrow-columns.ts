import { type DataType, Vector } from "apache-arrow";
import { Type } from "apache-arrow/enum";
import { CompressedVectorLoader } from "apache-arrow/visitor/vectorloader";
import { bytesAt, dataView } from "../bytes.js";
import type { OpenFile } from "../host.js";
import { arrowCells, isPlainNumber } from "./arrow-cells.js";
import { codecFor } from "./arrow-codecs.js";
import { type ArrowLayout, type Cursor, cursorsOf, type StoredBatch } from "./arrow-layout.js";
import type { Slicer } from "./columnar.js";

async function bufferOf(file: OpenFile, { header, body }: StoredBatch, index: number): Promise<Uint8Array> {
  const { offset, length } = header.buffers[index];
  const bytes = bytesAt(file, body + offset, length);
  if (bytes.length !== length) throw new Error("a buffer is cut short");
  if (!header.compression || length === 0) return bytes;
  // A compressed buffer starts with its unpacked size, or with −1 if it was left as it is.
  const size = Number(dataView(bytes).getBigInt64(0, true));
  if (size <= 0) return size === 0 ? new Uint8Array(0) : bytes.subarray(8);
  // The JavaScript writer of Arrow states the packed size instead.
  const stated = size === length - 8 ? undefined : size;
  const unpacked = (await codecFor(header.compression.type))(bytes.subarray(8), stated);
  if (unpacked.length !== (stated ?? unpacked.length)) throw new Error("a buffer does not unpack to its stated size");
  return unpacked;
}

/** Decodes single columns of an Arrow file, reading only their own buffers. */
export class ArrowColumns {
  private readonly dictionaries = new Map<number, Vector>();
  private dictionariesRead = 0;

  constructor(
    private readonly file: OpenFile,
    private readonly layout: ArrowLayout,
  ) {}

  async open(index: number, column: number, cursors: readonly Cursor[]): Promise<Slicer> {
    const batch = this.layout.batches[index];
    const { type } = this.layout.schema.fields[column];
    const { header, body } = batch;
    const { node, buffer } = cursors[column];
    if (isPlainNumber(type) && !header.compression && header.nodes[node].nullCount === 0) {
      const { offset, length } = header.buffers[buffer + 1];
      const width = type.ArrayType.BYTES_PER_ELEMENT;
      if (length < width * header.length) throw new Error("a buffer is cut short");
      return (start, end) =>
        new Float64Array(
          new type.ArrayType(bytesAt(this.file, body + offset + width * start, width * (end - start)).buffer),
        );
    }
    if (type.typeId === Type.Dictionary) await this.readDictionaries(batch.dictionaries);
    const vector = await this.decode(batch, type, cursors[column], cursors[column + 1]);
    return (start, end) => arrowCells(vector.slice(start, end));
  }

  private async decode(batch: StoredBatch, type: DataType, from: Cursor, to: Cursor): Promise<Vector> {
    const { nodes, buffers, variadicBufferCounts } = batch.header;
    const chunks: Uint8Array[] = [];
    for (let i = from.buffer; i < to.buffer; i++) chunks.push(await bufferOf(this.file, batch, i));
    const loader = new CompressedVectorLoader(
      chunks,
      nodes.slice(from.node, to.node),
      buffers.slice(from.buffer, to.buffer),
      this.dictionaries,
      this.layout.schema.metadataVersion,
      variadicBufferCounts.slice(from.variadic, to.variadic),
    );
    const data = loader.visit(type);
    if (isPlainNumber(type) && data.values.length < data.length) throw new Error("a buffer is cut short");
    return new Vector([data]);
  }

  /** A stream may extend or replace a dictionary between batches. */
  private async readDictionaries(count: number): Promise<void> {
    if (count < this.dictionariesRead) this.dictionariesRead = 0;
    for (; this.dictionariesRead < count; this.dictionariesRead++) {
      const batch = this.layout.dictionaries[this.dictionariesRead];
      const type = this.layout.schema.dictionaries.get(batch.id) as DataType;
      const [from, to] = cursorsOf([type], batch.header);
      const values = await this.decode(batch, type, from, to);
      this.dictionaries.set(
        batch.id,
        (batch.isDelta ? (this.dictionaries.get(batch.id)?.concat(values) ?? values) : values).memoize(),
      );
    }
  }
}

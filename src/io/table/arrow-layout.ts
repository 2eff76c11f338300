import type { DataType, Schema } from "apache-arrow";
import { MessageHeader, Type, UnionMode } from "apache-arrow/enum";
import { DictionaryBatch as FlatDictionary } from "apache-arrow/fb/dictionary-batch";
import { Endianness } from "apache-arrow/fb/endianness";
import { Footer as FlatFooter } from "apache-arrow/fb/footer";
import { Message as FlatMessage } from "apache-arrow/fb/message";
import { RecordBatch as FlatBatch } from "apache-arrow/fb/record-batch";
import { Schema as FlatSchema } from "apache-arrow/fb/schema";
import { Footer } from "apache-arrow/ipc/metadata/file";
import { type DictionaryBatch, Message, RecordBatch } from "apache-arrow/ipc/metadata/message";
import { ByteBuffer } from "flatbuffers";
import { type Diagnostics, refuse } from "../../model/faults.js";
import { bytesAt, dataView, latin1Text } from "../bytes.js";
import type { OpenFile } from "../host.js";
import { checkSizes } from "./arrow-sizes.js";

/** The header of a record batch, and the file position of its body. */
export interface StoredBatch {
  header: RecordBatch;
  body: number;
}

/** Where everything lies in an Arrow file or stream. Only the metadata is read, so size does not matter. */
export interface ArrowLayout {
  schema: Schema;
  /** `dictionaries` is how many of the dictionary batches came before it. */
  batches: (StoredBatch & { dictionaries: number })[];
  dictionaries: (StoredBatch & { id: number; isDelta: boolean })[];
}

interface StoredMessage {
  message: Message;
  bytes: Uint8Array;
  body: number;
}

/** A record batch's header. The library's decoder takes several microseconds a column, which thousands of batches feel. */
function headerOf({ message, bytes }: StoredMessage): RecordBatch {
  const table = FlatMessage.getRootAsMessage(new ByteBuffer(bytes)).header(new FlatBatch()) as FlatBatch;
  if (table.compression() || table.variadicBufferCountsLength() > 0) return message.header() as RecordBatch;
  const view = dataView(bytes);
  const long = (at: number): number => view.getUint32(at, true) + 2 ** 32 * view.getInt32(at + 4, true);
  // Field nodes and buffers are both pairs of 64-bit integers, side by side.
  const pairs = <T>(first: { bb_pos: number } | null, length: number, make: (a: number, b: number) => T): T[] => {
    const items: T[] = [];
    for (let i = 0, at = first?.bb_pos ?? 0; i < length; i++, at += 16) items.push(make(long(at), long(at + 8)));
    return items;
  };
  return new RecordBatch(
    table.length(),
    pairs(table.nodes(0), table.nodesLength(), (length, nullCount) => ({ length, nullCount })),
    pairs(table.buffers(0), table.buffersLength(), (offset, length) => ({ offset, length })),
    null,
  );
}

function checkMessageSizes(bytes: Uint8Array): void {
  const message = FlatMessage.getRootAsMessage(new ByteBuffer(bytes));
  const type = message.headerType() as number;
  const batch: FlatBatch | null =
    type === MessageHeader.RecordBatch
      ? message.header(new FlatBatch())
      : type === MessageHeader.DictionaryBatch
        ? message.header(new FlatDictionary())?.data()
        : null;
  const counts = batch ? [batch.nodesLength(), batch.buffersLength(), batch.variadicBufferCountsLength()] : [];
  const schema = type === MessageHeader.Schema ? message.header(new FlatSchema()) : null;
  checkSizes(bytes.length, schema, message.customMetadataLength(), ...counts);
}

function messageAt(file: OpenFile, position: number): StoredMessage | undefined {
  const prefix = dataView(bytesAt(file, position, 8));
  // Before format 0.15 the length had no continuation mark before it.
  const skip = prefix.getInt32(0, true) === -1 ? 8 : 4;
  const length = prefix.getInt32(skip - 4, true);
  if (length === 0) return undefined;
  const body = position + skip + length;
  const bytes = length > 0 && body <= file.size ? bytesAt(file, position + skip, length) : undefined;
  if (bytes) checkMessageSizes(bytes);
  const message = bytes && Message.decode(bytes);
  if (!message || message.bodyLength < 0 || body + message.bodyLength > file.size)
    throw new Error("it ends in the middle of a batch");
  return { message, bytes, body };
}

function add(layout: ArrowLayout, found: StoredMessage): void {
  const { message, body } = found;
  if (message.headerType === MessageHeader.RecordBatch)
    layout.batches.push({ header: headerOf(found), body, dictionaries: layout.dictionaries.length });
  if (message.headerType !== MessageHeader.DictionaryBatch) return;
  const { data, id, isDelta } = message.header() as DictionaryBatch;
  layout.dictionaries.push({ header: data, body, id, isDelta });
}

/** The library ignores the byte order that a schema states, and would read other numbers. */
function checkByteOrder(schema: FlatSchema | null, file: OpenFile): void {
  if (schema?.endianness() === Endianness.Big)
    refuse(
      file.path,
      "the Arrow file is big-endian, and only little-endian ones are read. Save the table as Parquet or CSV, or read and write it again with pyarrow on a PC.",
    );
}

function fileLayout(file: OpenFile): ArrowLayout {
  const tail = bytesAt(file, Math.max(file.size - 10, 0), 10);
  if (file.size < 18 || latin1Text(tail, 4) !== "ARROW1") throw new Error("its footer is missing");
  const length = dataView(tail).getInt32(0, true);
  const bytes = bytesAt(file, file.size - 10 - length, length);
  const flat = FlatFooter.getRootAsFooter(new ByteBuffer(bytes));
  checkSizes(bytes.length, flat.schema(), flat.recordBatchesLength(), flat.dictionariesLength());
  checkByteOrder(flat.schema(), file);
  const footer = Footer.decode(bytes);
  const layout: ArrowLayout = { schema: footer.schema, batches: [], dictionaries: [] };
  for (const { offset } of [...footer.dictionaryBatches(), ...footer.recordBatches()]) {
    const found = messageAt(file, offset);
    if (!found) throw new Error("a batch is missing");
    add(layout, found);
  }
  return layout;
}

/** Reads the footer of a file, or walks the messages of a stream. It throws a plain error on damage. */
export function arrowLayout(file: OpenFile, diagnostics: Diagnostics): ArrowLayout {
  if (latin1Text(bytesAt(file, 0, 6)) === "ARROW1") return fileLayout(file);
  let found = messageAt(file, 0);
  if (found?.message.headerType !== MessageHeader.Schema) throw new Error("it starts with no schema");
  checkByteOrder(FlatMessage.getRootAsMessage(new ByteBuffer(found.bytes)).header(new FlatSchema()), file);
  const layout: ArrowLayout = { schema: found.message.header() as Schema, batches: [], dictionaries: [] };
  while (found) {
    add(layout, found);
    const next: number = found.body + found.message.bodyLength;
    if (next === file.size)
      diagnostics.warn(
        "open-stream",
        `${file.path} has no end-of-stream mark, so it may be truncated. Check the number of scenarios.`,
      );
    found = next < file.size ? messageAt(file, next) : undefined;
  }
  return layout;
}

/** The first field node, buffer and variadic count of a column. */
export interface Cursor {
  node: number;
  buffer: number;
  variadic: number;
}

function ownBuffers(type: DataType): number {
  switch (type.typeId) {
    case Type.Null:
      return 0;
    case Type.Struct:
    case Type.FixedSizeList:
      return 1;
    case Type.Union:
      return (type as DataType & { mode: UnionMode }).mode === UnionMode.Dense ? 2 : 1;
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Binary:
    case Type.LargeBinary:
      return 3;
    default:
      return 2;
  }
}

/** Where each column starts within a batch, and where the last one ends. */
export function cursorsOf(types: readonly DataType[], header: RecordBatch): Cursor[] {
  const at: Cursor = { node: 0, buffer: 0, variadic: 0 };
  const pass = (type: DataType): void => {
    at.node++;
    at.buffer += ownBuffers(type);
    if (type.typeId === Type.Utf8View || type.typeId === Type.BinaryView)
      at.buffer += header.variadicBufferCounts[at.variadic++];
    if (type.typeId !== Type.Dictionary) for (const child of type.children ?? []) pass(child.type);
  };
  const cursors = [{ ...at }];
  for (const type of types) {
    pass(type);
    cursors.push({ node: at.node, buffer: at.buffer, variadic: at.variadic });
  }
  if (at.buffer !== header.buffers.length || at.node !== header.nodes.length)
    throw new Error("a batch does not match the schema");
  return cursors;
}

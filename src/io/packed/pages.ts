import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { bytesAt, dataView } from "../bytes.js";
import type { ByteSource } from "../host.js";
import type { Chunk, Codec } from "./chunk.js";

/** Where a page lies and what it holds. Places and sizes are in bytes. */
export interface Page {
  /** The rows of its chunk that come before it. */
  start: number;
  /** Its rows or, in a dictionary, its entries. */
  count: number;
  /** "split" has the first bytes of all values, then the second bytes, and so on. "indexed" points into the dictionary. */
  encoding: "plain" | "split" | "indexed";
  /** Its body in the file. */
  offset: number;
  packedSize: number;
  codec: Codec;
  /** Of its body, unpacked. */
  size: number;
  /** Set if `size` is only an upper bound, and what follows the values means nothing. */
  isPadded?: boolean;
  /** Version 1 has the definition levels in the body. Version 2 has so many bytes of them just before it. */
  levels?: "in body" | number;
  /** The CRC-32 of the levels and the packed body, if the writer gave one. */
  checksum?: number;
}

export interface Pages {
  dictionary?: Page;
  data: Page[];
}

type Struct = Record<`field_${number}`, unknown>;

// The numbers of page types, encodings and fields are those of parquet.thrift.
const [DATA_PAGE, DICTIONARY_PAGE, DATA_PAGE_V2] = [0, 2, 3];
const ENCODINGS: Record<number, Page["encoding"] | undefined> = { 0: "plain", 2: "indexed", 8: "indexed", 9: "split" };
const RLE = 3;

/** A header of a page of numbers has about 70 bytes with all its statistics. */
const HEADER_BYTES = 512;
/** What the kernels can take. */
const MOST_BYTES = 2 ** 30 - 1;

function sizeOf(value: unknown, most: number = MOST_BYTES): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= Math.min(most, MOST_BYTES))
    return value;
  throw new Error("a page states an impossible size");
}

function encodingOf(code: unknown): Page["encoding"] {
  const encoding = ENCODINGS[code as number];
  if (!encoding) throw new Error("a page has an encoding that its column does not list");
  return encoding;
}

function dataPage(header: Struct, body: Omit<Page, "count" | "encoding">, { rows, hasLevels }: Chunk): Page {
  const isFirstVersion = header.field_1 === DATA_PAGE;
  const own = (isFirstVersion ? header.field_5 : header.field_8) as Struct | undefined;
  if (!own || (!isFirstVersion && header.field_1 !== DATA_PAGE_V2)) throw new Error("a page is of an unknown type");
  const count = sizeOf(own.field_1, rows - body.start);
  if (isFirstVersion) {
    if (hasLevels && own.field_3 !== RLE) throw new Error("a page marks its nulls in an unknown way");
    return { ...body, count, encoding: encodingOf(own.field_2), levels: hasLevels ? "in body" : undefined };
  }
  const levels = sizeOf(own.field_5, Math.min(body.size, body.packedSize));
  if (own.field_3 !== count || own.field_6 !== 0 || (levels > 0 && !hasLevels))
    throw new Error("a page does not match its column");
  return {
    ...body,
    count,
    encoding: encodingOf(own.field_4),
    offset: body.offset + levels,
    packedSize: body.packedSize - levels,
    size: body.size - levels,
    codec: own.field_7 === false ? "UNCOMPRESSED" : body.codec,
    levels: hasLevels ? levels : undefined,
  };
}

function parquetPages(source: ByteSource, chunk: Chunk): Pages {
  const pages: Pages = { data: [] };
  const end = chunk.offset + chunk.size;
  for (let at = chunk.offset, start = 0; start < chunk.rows; ) {
    if (at >= end) throw new Error("a column has too few rows");
    const reader = { view: dataView(bytesAt(source, at, Math.min(HEADER_BYTES, end - at))), offset: 0 };
    const header: Struct = deserializeTCompactProtocol(reader);
    const offset = at + reader.offset;
    const body = {
      start,
      offset,
      packedSize: sizeOf(header.field_3, end - offset),
      size: sizeOf(header.field_2),
      codec: chunk.codec,
      checksum: header.field_4 as number | undefined,
    };
    if (header.field_1 === DICTIONARY_PAGE) {
      const own = header.field_7 as Struct | undefined;
      if (at > chunk.offset || encodingOf(own?.field_2) === "split") throw new Error("a dictionary is out of place");
      pages.dictionary = { ...body, count: sizeOf(own?.field_1), encoding: "plain" };
    } else {
      const page = dataPage(header, body, chunk);
      if (page.count > 0) pages.data.push(page);
      start += page.count;
    }
    at = offset + body.packedSize;
  }
  return pages;
}

/** Arrow pads a buffer to a multiple of at most this. */
const ARROW_PADDING = 64;

/** A compressed buffer starts with its unpacked size, or with −1 if it was left as it is. */
function arrowPage(source: ByteSource, { offset, size, rows, width, codec }: Chunk): Page {
  const packedSize = sizeOf(size - 8);
  const stated = Number(dataView(bytesAt(source, offset, 8)).getBigInt64(0, true));
  const page = { start: 0, count: rows, encoding: "plain", offset: offset + 8, packedSize, isPadded: true } as const;
  if (stated === -1) return { ...page, codec: "UNCOMPRESSED", size: packedSize };
  // The JavaScript writer of Arrow states the packed size instead.
  return { ...page, codec, size: sizeOf(Math.max(sizeOf(stated), width * rows + ARROW_PADDING)) };
}

/** Reads the headers of a chunk's pages. It throws a plain error on damage. */
export function pagesOf(source: ByteSource, chunk: Chunk): Pages {
  return chunk.format === "Arrow file" ? { data: [arrowPage(source, chunk)] } : parquetPages(source, chunk);
}

import type { ByteSource } from "../host.js";

/** By Parquet's names. Arrow's LZ4 has a frame around its blocks. */
export type Codec = "UNCOMPRESSED" | "SNAPPY" | "ZSTD" | "LZ4_RAW" | "LZ4_FRAME";

/** How one number is stored: as a float, or as a signed whole number. */
export interface NumberType {
  /** In bytes. */
  width: 4 | 8;
  isWhole: boolean;
}

/** Some rows of a column of numbers without nulls, as plain data: a Parquet column chunk, or a compressed Arrow buffer. */
export interface Chunk extends NumberType {
  /** The file and the heading, for a message. */
  label: string;
  column: string;
  format: "Parquet file" | "Arrow file";
  /** The rows of the file that come before it. */
  firstRow: number;
  rows: number;
  /** Where it lies in the file, in bytes. */
  offset: number;
  size: number;
  codec: Codec;
  /** Whether its pages say of each row that it is no null. */
  hasLevels: boolean;
}

/** The rows skip..skip + length of a chunk, which are decoded by whichever thread reads them. */
export interface PackedExtent {
  length: number;
  source: ByteSource;
  chunk: Chunk;
  skip: number;
}

/** A whole chunk as an extent. */
export function extentOf(source: ByteSource, chunk: Chunk): PackedExtent {
  return { length: chunk.rows, source, chunk, skip: 0 };
}

/** Whether a codec has no way into the middle of a page. */
export function unpacksWhole(codec: Codec): boolean {
  return codec !== "UNCOMPRESSED" && codec !== "SNAPPY";
}

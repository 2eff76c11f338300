import type { DataType } from "apache-arrow";
import { Precision, Type } from "apache-arrow/enum";
import { CompressionType } from "apache-arrow/fb/compression-type";
import type { OpenFile } from "../host.js";
import { extentOf, type NumberType, type PackedExtent } from "../packed/chunk.js";
import type { ArrowLayout, Cursor } from "./arrow-layout.js";

function numberTypeOf(type: DataType): NumberType | undefined {
  const { precision, bitWidth, isSigned } = type as DataType & {
    precision: Precision;
    bitWidth: number;
    isSigned: boolean;
  };
  if (type.typeId === Type.Float && precision !== Precision.HALF)
    return { width: precision === Precision.DOUBLE ? 8 : 4, isWhole: false };
  if (type.typeId === Type.Int && isSigned && bitWidth >= 32) return { width: bitWidth === 64 ? 8 : 4, isWhole: true };
  return undefined;
}

/** The buffers of a column of plain numbers without nulls, if every batch has them compressed. */
export function arrowChunks(
  file: OpenFile,
  { schema, batches }: ArrowLayout,
  cursors: readonly Cursor[][],
  column: number,
): PackedExtent[] | undefined {
  const type = numberTypeOf(schema.fields[column].type);
  if (!type) return undefined;
  const extents: PackedExtent[] = [];
  let firstRow = 0;
  for (const [index, { header, body }] of batches.entries()) {
    const { length: rows, compression } = header;
    if (rows === 0) continue;
    const { node, buffer } = cursors[index][column];
    if (!compression || header.nodes[node].nullCount !== 0 || header.nodes[node].length !== rows) return undefined;
    const { offset, length: size } = header.buffers[buffer + 1];
    extents.push(
      extentOf(file, {
        ...type,
        label: file.path,
        column: schema.fields[column].name,
        format: "Arrow file",
        firstRow,
        rows,
        offset: body + offset,
        size,
        codec: compression.type === CompressionType.ZSTD ? "ZSTD" : "LZ4_FRAME",
        hasLevels: false,
      }),
    );
    firstRow += rows;
  }
  return extents;
}

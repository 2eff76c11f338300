// Writers of binary tables that share no code with the product.
import { gzipSync } from "node:zlib";
import { compress, init } from "@bokuweb/zstd-wasm";
import * as arrow from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import lz4 from "lz4js";
import writeExcel from "write-excel-file/node";

await init();
export const zstd = (bytes) => compress(bytes, 3);
arrow.compressionRegistry.set(arrow.CompressionType.LZ4_FRAME, { encode: (bytes) => lz4.compress(bytes) });
arrow.compressionRegistry.set(arrow.CompressionType.ZSTD, { encode: zstd });

/** In two batches. */
export function arrowBytes(vectors, format = "file", compression = null) {
  const table = new arrow.Table(vectors);
  const half = table.numRows >> 1;
  const Writer = format === "file" ? arrow.RecordBatchFileWriter : arrow.RecordBatchStreamWriter;
  return Writer.writeAll(table.slice(0, half).concat(table.slice(half)), {
    compressionType: compression && arrow.CompressionType[compression],
  }).toUint8Array(true);
}

export function decimals(values, scale) {
  const words = new BigInt64Array(values.flatMap((x) => [BigInt(Math.round(x * 10 ** scale)), x < 0 ? -1n : 0n]));
  return arrow.makeVector(
    arrow.makeData({
      type: new arrow.Decimal(scale, 18, 128),
      length: values.length,
      data: new Uint32Array(words.buffer),
    }),
  );
}

export function parquetBytes(columns, codec, schema) {
  return new Uint8Array(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
      schema,
      codec,
      rowGroupSize: 150,
      compressors: { ZSTD: zstd, GZIP: (bytes) => gzipSync(bytes) },
    }),
  );
}

export function workbookBytes(sheets) {
  return writeExcel(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();
}

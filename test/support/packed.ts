// Parquet files of any layout, and tables opened from memory.
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { InputFiles } from "../../src/io/input-files.js";
import { openTable } from "../../src/io/table/open.js";
import { zstd } from "./formats.js";

/** A column is its values, which are nullable doubles, or hyparquet-writer's description of it. */
export function parquetOf(columns, options = {}) {
  return new Uint8Array(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, column]) => ({
        name,
        type: "DOUBLE",
        ...(Array.isArray(column) ? { data: column } : column),
      })),
      compressors: { ZSTD: zstd, GZIP: (bytes) => gzipSync(bytes, { level: 1 }) },
      rowGroupSize: 1e6,
      ...options,
    }),
  );
}

/** `file.bytesRead` counts what has been read of it. */
export async function tableOf(bytes, host = {}) {
  const file = {
    path: "t.parquet",
    size: bytes.length,
    bytesRead: 0,
    readAt(into, position) {
      const piece = bytes.subarray(position, position + into.length);
      into.set(piece);
      file.bytesRead += piece.length;
      return piece.length;
    },
  };
  const inputFiles = new InputFiles({ ...host, files: { open: () => file, about: () => ({ kind: "file" }) } });
  return { file, inputFiles, table: await openTable({ file: file.path }, inputFiles) };
}

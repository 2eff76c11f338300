import { type ColumnData, parquetMetadataAsync, parquetRead, parquetSchema, type SchemaTree } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { bytesAt, type OpenFile, type Reading } from "../reading.js";
import { cellOf } from "./cell-numbers.js";
import { columnarTable, type RowGroup, unlessDamaged } from "./columnar.js";
import { type Cell, type Table, type TableRequest, textOf } from "./table.js";

function cellsOf(values: ArrayLike<unknown>, { element }: SchemaTree): ArrayLike<Cell> {
  if (values instanceof Float64Array) return values;
  const scale =
    element.logical_type?.type === "DECIMAL"
      ? element.logical_type.scale
      : element.converted_type === "DECIMAL"
        ? element.scale
        : undefined;
  // The library scales a decimal by multiplying, which can miss the nearest float64 by one bit.
  return Array.from(values, (value) =>
    scale && typeof value === "number" ? Number(value.toFixed(scale)) : cellOf(value),
  );
}

export function openParquet(file: OpenFile, request: TableRequest, reading: Reading): Promise<Table> {
  return unlessDamaged(file.path, "Parquet file", async () => {
    const source = {
      byteLength: file.size,
      slice: (start: number, end = file.size): ArrayBuffer => bytesAt(file, start, end - start).buffer as ArrayBuffer,
    };
    const metadata = await parquetMetadataAsync(source);
    const fields = parquetSchema(metadata).children;
    let rows = 0;
    const groups = metadata.row_groups.map((group): RowGroup => {
      const rowStart = rows;
      const length = Number(group.num_rows);
      rows += length;
      return {
        length,
        async open(column) {
          const chunks: ColumnData[] = [];
          await parquetRead({
            file: source,
            metadata,
            compressors,
            columns: [fields[column].element.name],
            rowStart,
            rowEnd: rowStart + length,
            onChunk: (chunk) => chunks.push(chunk),
          });
          const pages = chunks
            .sort((a, b) => a.rowStart - b.rowStart)
            .map(({ columnData }) => cellsOf(columnData, fields[column]));
          if (!pages.every((page) => page instanceof Float64Array)) {
            const cells = pages.flatMap((page) => Array.from(page));
            return (start, end) => cells.slice(start, end);
          }
          const values = new Float64Array(pages.reduce((size, page) => size + page.length, 0));
          pages.reduce((at, page) => {
            values.set(page, at);
            return at + page.length;
          }, 0);
          return (start, end) => values.subarray(start, end);
        },
      };
    });
    return columnarTable(
      file.path,
      "Parquet file",
      fields.map(({ element }) => textOf(element.name)),
      groups,
      reading,
      request.decimal,
    );
  });
}

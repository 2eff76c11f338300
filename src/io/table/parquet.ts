import { type ColumnData, parquetMetadataAsync, parquetRead, parquetSchema, type SchemaTree } from "hyparquet";
import { bytesAt } from "../bytes.js";
import type { OpenFile } from "../host.js";
import type { InputFiles } from "../input-files.js";
import { cellOf } from "./cell-numbers.js";
import { columnarTable, packedSlicer, type RowGroup, type Slicer, unlessDamaged } from "./columnar.js";
import { parquetChunks } from "./parquet-chunks.js";
import { type Cell, type Table, type TableRequest, textOf } from "./table.js";

function cellsOf(values: ArrayLike<unknown>, { element }: SchemaTree): ArrayLike<Cell> {
  if (values instanceof Float64Array) return values;
  // A nullable column, as pandas and R write, comes as a plain array even when it has no null.
  if (
    element.type === "DOUBLE" &&
    Array.isArray(values) &&
    !values.includes(null) &&
    !values.includes(undefined) &&
    !Array.isArray(values[0])
  )
    return new Float64Array(values);
  const scale =
    element.logical_type?.type === "DECIMAL"
      ? element.logical_type.scale
      : element.converted_type === "DECIMAL"
        ? element.scale
        : undefined;
  // The library scales a decimal by multiplying, which can miss the nearest float64 by one bit.
  const cells = Array.from(values, (value) =>
    scale && typeof value === "number" ? Number(value.toFixed(scale)) : cellOf(value),
  );
  return cells.every((cell) => typeof cell === "number") ? new Float64Array(cells) : cells;
}

function slicerOf(chunks: readonly ColumnData[], field: SchemaTree): Slicer {
  const pages = chunks.toSorted((a, b) => a.rowStart - b.rowStart).map(({ columnData }) => cellsOf(columnData, field));
  if (!pages.every((page) => page instanceof Float64Array)) {
    const cells = pages.flatMap((page) => Array.from(page));
    return (start, end) => cells.slice(start, end);
  }
  const values = pages.length === 1 ? pages[0] : new Float64Array(pages.reduce((size, page) => size + page.length, 0));
  let at = 0;
  for (const page of pages.length === 1 ? [] : pages) {
    values.set(page, at);
    at += page.length;
  }
  return (start, end) => values.subarray(start, end);
}

/** A Parquet file. Columns of plain numbers can be read at any row, and the others a row group at a time. */
export function openParquet(file: OpenFile, request: TableRequest, inputFiles: InputFiles): Promise<Table> {
  return unlessDamaged(file.path, "Parquet file", async () => {
    const source = {
      byteLength: file.size,
      slice: (start: number, end = file.size): ArrayBuffer => bytesAt(file, start, end - start).buffer as ArrayBuffer,
    };
    const metadata = await parquetMetadataAsync(source);
    const fields = parquetSchema(metadata).children;
    const chunks = parquetChunks(file, metadata);
    /** Through the library, which boxes each value: so one column at a time. */
    const decoded = async (field: SchemaTree, rowStart: number, rowEnd: number): Promise<Slicer> => {
      const { compressors } = await import("hyparquet-compressors");
      const pages: ColumnData[] = [];
      const onChunk = (page: ColumnData): void => void pages.push(page);
      const columns = [field.element.name];
      await parquetRead({ file: source, metadata, compressors, columns, rowStart, rowEnd, onChunk });
      return slicerOf(pages, field);
    };
    let rows = 0;
    const groups = metadata.row_groups.map((group, index): RowGroup => {
      const rowStart = rows;
      const length = Number(group.num_rows);
      rows += length;
      return {
        length,
        async open(columns, wanted = length) {
          const slicers: Slicer[] = [];
          for (const column of length > 0 ? columns : []) {
            const extent = chunks.exactly(index, column);
            slicers.push(
              extent
                ? packedSlicer(extent, columns.length)
                : await decoded(fields[column], rowStart, rowStart + wanted),
            );
          }
          return slicers;
        },
      };
    });
    const names = fields.map(({ element }) => textOf(element.name));
    return Object.assign(columnarTable(file.path, "Parquet file", names, groups, inputFiles, request.decimal), {
      extents: chunks.extents,
    });
  });
}

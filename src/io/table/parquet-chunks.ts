import type { ColumnMetaData, FileMetaData, SchemaElement } from "hyparquet";
import { parquetSchema } from "hyparquet";
import type { OpenFile } from "../host.js";
import { type Codec, extentOf, type NumberType, type PackedExtent } from "../packed/chunk.js";
import { hasNulls, refuseDamaged } from "../packed/chunk-reader.js";

const TYPES: Record<string, NumberType | undefined> = {
  DOUBLE: { width: 8, isWhole: false },
  FLOAT: { width: 4, isWhole: false },
  INT64: { width: 8, isWhole: true },
  INT32: { width: 4, isWhole: true },
};

const CODECS = ["UNCOMPRESSED", "SNAPPY", "ZSTD", "LZ4_RAW"];
/** A column lists the last two for its levels. */
const ENCODINGS = ["PLAIN", "PLAIN_DICTIONARY", "RLE_DICTIONARY", "BYTE_STREAM_SPLIT", "RLE", "BIT_PACKED"];

/** The chunks of a Parquet file that hold plain numbers and no null, in a form that `io/packed/` decodes. */
export interface ParquetChunks {
  /** A whole column, if all its chunks are such. */
  extents(column: number): PackedExtent[] | undefined;
  /** A column in one row group, if float64 also holds each of its values exactly, as an id needs. */
  exactly(group: number, column: number): PackedExtent | undefined;
}

/** Undefined for lists, and for integers that mean a date, a time or a decimal, or have no sign. */
function numberTypeOf({ type, converted_type, logical_type, repetition_type }: SchemaElement): NumberType | undefined {
  const isPlain =
    (repetition_type === "REQUIRED" || repetition_type === "OPTIONAL") &&
    (!converted_type || converted_type.startsWith("INT_")) &&
    (!logical_type || (logical_type.type === "INTEGER" && logical_type.isSigned));
  return isPlain ? TYPES[type ?? ""] : undefined;
}

function fitsFloat64({ type, statistics }: ColumnMetaData): boolean {
  const ends = [statistics?.min_value ?? statistics?.min, statistics?.max_value ?? statistics?.max];
  return type !== "INT64" || ends.every((end) => typeof end === "bigint" && Number.isSafeInteger(Number(end)));
}

/** From the footer alone, unless that does not count the nulls. */
export function parquetChunks(file: OpenFile, metadata: FileMetaData): ParquetChunks {
  const groups = metadata.row_groups;
  const fields = parquetSchema(metadata).children;
  // A row group has a chunk for each leaf of the schema, and a nested column has several.
  const leaves = new Map(metadata.schema.filter(({ type }) => type).map((element, leaf) => [element, leaf]));
  const entryOf = (group: number, column: number): FileMetaData["row_groups"][0]["columns"][0] | undefined =>
    groups[group].columns[leaves.get(fields[column].element) ?? -1];
  let count = 0;
  const firstRows = groups.map(({ num_rows }) => {
    count += Number(num_rows);
    return count - Number(num_rows);
  });

  function find(group: number, column: number): PackedExtent | undefined {
    const { element } = fields[column];
    const type = numberTypeOf(element);
    const { meta_data: about, file_path: elsewhere } = entryOf(group, column) ?? {};
    if (!type || !about || elsewhere || !CODECS.includes(about.codec)) return undefined;
    const nulls = about.statistics?.null_count;
    if (nulls || !about.encodings?.every((encoding) => ENCODINGS.includes(encoding))) return undefined;
    const offset = Number(about.dictionary_page_offset || about.data_page_offset);
    const [size, rows] = [Number(about.total_compressed_size), Number(groups[group].num_rows)];
    const isSound =
      about.type === element.type &&
      about.path_in_schema.join() === element.name &&
      Number(about.num_values) === rows &&
      offset > 0 &&
      offset + size <= file.size;
    if (!isSound) refuseDamaged(file.path, "Parquet file", new Error("its footer does not match its columns"));
    const hasLevels = element.repetition_type === "OPTIONAL";
    const extent = extentOf(file, {
      ...type,
      label: file.path,
      column: element.name,
      format: "Parquet file",
      firstRow: firstRows[group],
      rows,
      offset,
      size,
      codec: about.codec as Codec,
      hasLevels,
    });
    return hasLevels && nulls === undefined && hasNulls(extent) ? undefined : extent;
  }

  const found = groups.map(() => new Map<number, PackedExtent | undefined>());
  function extentAt(group: number, column: number): PackedExtent | undefined {
    if (!found[group].has(column)) found[group].set(column, find(group, column));
    return found[group].get(column);
  }
  const filled = [...groups.keys()].filter((group) => groups[group].num_rows > 0);
  return {
    extents(column) {
      const extents = filled.map((group) => extentAt(group, column));
      return numberTypeOf(fields[column].element) && extents.every((one) => one !== undefined) ? extents : undefined;
    },
    exactly(group, column) {
      const about = entryOf(group, column)?.meta_data;
      return about && fitsFloat64(about) ? extentAt(group, column) : undefined;
    },
  };
}

import { areSound, type Extent, isPacked, readerOf, type StoredColumn } from "../column-store.js";
import type { ByteSource, Progress } from "../host.js";
import type { FileColumns } from "./file-columns.js";

type InFile = Exclude<Extent, { values: Float64Array }>;

const offsetOf = (extent: InFile): number => (isPacked(extent) ? extent.chunk.offset : extent.offset);

/**
 * The table with no column left in its file, for a host whose reads are too slow to be repeated in each pass. Each file
 * is gone through once, from its start to its end.
 */
export function heldInMemory(file: FileColumns, progress?: Progress): FileColumns {
  const reads = new Map<ByteSource, { extent: InFile; values: Float64Array; label: string }[]>();
  let [all, done] = [0, 0];
  const columns = [...file.columns].map(([position, column]): [number, StoredColumn] => {
    const extents = column.extents.map((extent) => {
      if ("values" in extent) return extent;
      const { length, source } = extent;
      const values = new Float64Array(length);
      if (!reads.has(source)) reads.set(source, []);
      reads.get(source)?.push({ extent, values, label: column.label });
      all += length;
      return { length, values };
    });
    return [position, { ...column, extents, ahead: undefined }];
  });
  for (const ofSource of reads.values())
    for (const { extent, values, label } of ofSource.sort((a, b) => offsetOf(a.extent) - offsetOf(b.extent))) {
      readerOf({ label, extents: [extent] })(0, values);
      done += values.length;
      progress?.(`Reading ${file.label}`, done / all);
    }
  // A column with a bad value keeps its guard, which refuses it in the first pass.
  for (const [, column] of columns)
    if (column.guard && column.extents.every((extent) => "values" in extent && areSound(extent.values)))
      column.guard = undefined;
  return { ...file, columns: new Map(columns) };
}

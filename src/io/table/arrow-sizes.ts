import type { Field } from "apache-arrow/fb/field";
import type { Schema } from "apache-arrow/fb/schema";

/** No entry of a list in Arrow's metadata takes fewer bytes. */
const LEAST_ENTRY_BYTES = 4;

/**
 * Throws a plain error if metadata of so many bytes states more entries than it can hold. The library believes such a
 * count, and would fill the memory.
 */
export function checkSizes(bytes: number, schema: Schema | null, ...counts: number[]): void {
  let room = bytes / LEAST_ENTRY_BYTES;
  const take = (count: number): number => {
    room -= count;
    if (count < 0 || room < 0) throw new Error("its metadata is damaged");
    return count;
  };
  for (const count of [...counts, schema?.customMetadataLength() ?? 0]) take(count);
  const fields = Array.from({ length: take(schema?.fieldsLength() ?? 0) }, (_, i) => schema?.fields(i));
  for (const field of fields as (Field | null)[]) {
    take(field?.customMetadataLength() ?? 0);
    for (let i = 0, count = take(field?.childrenLength() ?? 0); i < count; i++) fields.push(field?.children(i));
  }
}

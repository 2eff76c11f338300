import { csvLine } from "../io/table/csv-text.js";
import type { Records } from "./view.js";

/** A figure that does not exist is an empty cell. */
export function csvText(records: Records): string {
  const names = [...new Set(records.flatMap(Object.keys))];
  return (
    csvLine(names) +
    records.map((record) => csvLine(names.map((name) => (Object.hasOwn(record, name) ? record[name] : null)))).join("")
  );
}

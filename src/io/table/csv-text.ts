import Papa from "papaparse";
import { inert } from "../../model/inert.js";

/** Text that a spreadsheet would run as a formula. A plain signed number is not one. */
const FORMULA = /^(?![-+]\d+([.,]\d+)?([eE][-+]?\d+)?$)\s*[=+\-@]/;

/** Numbers keep full precision; text that starts like a formula gets a leading apostrophe, and control characters are escaped. */
export function csvCell(value: string | number | boolean | null | undefined, delimiter = ","): string {
  if (typeof value !== "string") return value === null || value === undefined ? "" : String(value);
  return /^\w*$/.test(value)
    ? value
    : Papa.unparse([[inert(value)]], { delimiter, escapeFormulae: FORMULA, quotes: /[;|]/.test(value) });
}

/** One row, with its line end. */
export function csvLine(values: readonly (string | number | boolean | null | undefined)[], delimiter = ","): string {
  return `${values.map((value) => csvCell(value, delimiter)).join(delimiter)}\n`;
}

import Papa from "papaparse";

/** Text that a spreadsheet would run as a formula. A plain signed number is not one. */
const FORMULA = /^(?![-+]\d+([.,]\d+)?([eE][-+]?\d+)?$)\s*[=+\-@\t\r]/;

/** Numbers keep full precision; text that starts like a formula gets a leading apostrophe. */
export function csvCell(value: string | number | boolean | null | undefined, delimiter = ","): string {
  if (typeof value !== "string") return value === null || value === undefined ? "" : String(value);
  return /^\w*$/.test(value)
    ? value
    : Papa.unparse([[value]], { delimiter, escapeFormulae: FORMULA, quotes: /[;\t|]/.test(value) });
}

/** One row, with its line end. */
export function csvLine(values: readonly (string | number | boolean | null | undefined)[], delimiter = ","): string {
  return `${values.map((value) => csvCell(value, delimiter)).join(delimiter)}\n`;
}

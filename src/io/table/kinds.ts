import { isBlank } from "./header.js";
import { looksNumeric } from "./number-style.js";
import type { Table } from "./table.js";

const MISSING = /^(#.*|na|n\/a|nan|null|[-+]?inf(inity)?|-)$/i;

/** Whether each column holds numbers, judged by its first rows. Missing values do not make a column text: they are faults in it. */
export async function numericColumns(table: Table): Promise<boolean[]> {
  const sample = await table.sample();
  return table.columns.map((_, column) => {
    const cells = sample.map((row) => row[column]).filter((cell) => !isBlank(cell) && !MISSING.test(String(cell)));
    // A leading zero, as in 007, makes a code.
    return (
      cells.length > 0 &&
      2 * cells.filter(looksNumeric).length >= cells.length &&
      !cells.some((cell) => typeof cell === "string" && /^0\d+$/.test(cell))
    );
  });
}

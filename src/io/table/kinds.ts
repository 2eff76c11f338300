import { isBlank } from "./header.js";
import { looksNumeric } from "./number-style.js";
import type { Cell, Table } from "./table.js";
import { textOf } from "./table.js";

const MISSING = /^(#(?! ).*|<?na>?|n\/a|nan|null|none|[-+]?inf(inity)?|[-–.])$/i;

/** Whether a cell is what a program writes for a number that it does not have, such as NA or #DIV/0!. */
export function isMissingMark(cell: Cell | undefined): boolean {
  return MISSING.test(textOf(cell));
}

/** Whether each column holds numbers, judged by its first rows. Missing values do not make a column text: they are faults in it. */
export async function numericColumns(table: Table): Promise<boolean[]> {
  const sample = await table.sample();
  return table.columns.map((_, column) => {
    const cells = sample.map((row) => row[column]).filter((cell) => !isBlank(cell) && !isMissingMark(cell));
    // A leading zero, as in 007, makes a code.
    return (
      cells.length > 0 &&
      2 * cells.filter(looksNumeric).length >= cells.length &&
      !cells.some((cell) => typeof cell === "string" && /^0\d+$/.test(cell))
    );
  });
}

import { NO_DELIMITER } from "./csv-delimiter.js";
import type { Decimal } from "./number-style.js";
import type { RowForm } from "./plain-rows.js";
import type { Selection } from "./table.js";

const POINT = 46;
const COMMA = 44;
const NO_MARK = 256;
/** A sep= line may name any other, even one that stands in numbers. */
const PLAIN_DELIMITERS = `,;| \t${NO_DELIMITER}`;

/** The byte of the decimal mark in plain numbers. Between commas, a number with a decimal comma is never plain. */
export function markOf(decimal: Decimal | undefined, delimiter: number): number {
  return decimal === "point" ? POINT : decimal === "comma" && delimiter !== COMMA ? COMMA : NO_MARK;
}

/** Whether it is sound to look for plain rows. Without a number, a blank row would pass for one. */
export function mayBePlain({ numbers }: Selection, delimiter: number): boolean {
  const areDistinct = new Set(numbers).size === numbers.length;
  return numbers.length > 0 && areDistinct && PLAIN_DELIMITERS.includes(String.fromCharCode(delimiter));
}

/** The form of a table of `width` columns, while its decimal mark is open. */
export function rowFormOf({ numbers, cells }: Selection, width: number, delimiter: number): RowForm {
  const [numberSlots, cellSlots] = [numbers, cells].map((chosen) => {
    const slots = new Int32Array(width).fill(-1);
    for (const [slot, column] of chosen.entries()) slots[column] = slot;
    return slots;
  });
  return { delimiter, mark: NO_MARK, numberSlots, cellSlots, numbers: numbers.length, cells: cells.length };
}

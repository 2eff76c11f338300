import { DELIMITER_MARKS } from "../../model/schema.js";
import { latin1Text } from "../bytes.js";
import type { CsvRecord } from "./csv-cells.js";
import { firstRecords } from "./csv-cells.js";
import { commonest, rowWithNames, SAMPLE_ROWS, widthOf } from "./header.js";
import { looksNumeric } from "./number-style.js";
import type { Reshape } from "./reshaped-text.js";
import { fromAlignedColumns, fromProphet, prophetTable } from "./reshaped-text.js";
import type { TableRequest } from "./table.js";

export interface Cut {
  delimiter: string;
  /** What every chunk must pass through before it is parsed. */
  reshape?: Reshape;
  /** The number of rows, where the file states it. */
  statedRows?: number;
}

/** No text holds this byte, so a table of one column is split nowhere. */
export const NO_DELIMITER = "\0";
/** A comma comes last, since it also stands inside numbers. */
const DELIMITERS = ["\t", ";", "|", ","];

/** Undefined if none of the marks splits the table. */
function chooseDelimiter(
  split: (delimiter: string) => CsvRecord[],
  present: (delimiter: string) => boolean,
  expected?: readonly string[],
): string | undefined {
  const candidates = [...DELIMITERS.filter(present), NO_DELIMITER].map((delimiter) => {
    const rows = split(delimiter).map(({ cells }) => cells);
    const filled = rows.filter((cells) => widthOf(cells) > 0);
    const named = rowWithNames(rows, expected);
    const width = commonest(filled.map((cells) => cells.length));
    // A delimiter splits the header too: in "A" over "1,5" the comma is a decimal mark.
    const header =
      named.matches > 0 ? [rows[named.row]] : filled.filter((cells) => !cells.slice(0, 8).every(looksNumeric));
    return { delimiter, matches: named.matches, splits: width > 1 && header.some((cells) => cells.length > 1) };
  });
  const most = Math.max(...candidates.map(({ matches }) => matches));
  const best = candidates.filter(({ matches }) => matches === most);
  const chosen = best.find(({ splits }) => splits) ?? best[best.length - 1];
  return chosen.splits || most > 0 ? chosen.delimiter : undefined;
}

/** Whether the cells between runs of spaces make a table: two expected names, or a header over rows of numbers. */
function isTableOfWords(rows: readonly string[][], expected?: readonly string[]): boolean {
  if (rowWithNames(rows, expected).matches > 1) return true;
  const data = rows.filter((cells) => cells.some(looksNumeric));
  const width = commonest(data.map(widthOf));
  // In a single column, a space may be a thousands mark or stand before a currency.
  const isOneNumber = (cells: string[]): boolean => looksNumeric(cells.join(" "));
  return width > 1 && !data.every(isOneNumber) && rows.some((cells) => widthOf(cells) > 1 && !cells.some(looksNumeric));
}

/** Turns the bytes of a cell into text. */
export type Decode = (bytes: Uint8Array) => string;

/** How the text is cut into cells. `start` is past any sep= line, and `declared` the mark that it names. */
export function cutOf(head: Uint8Array, start: number, decode: Decode, request: TableRequest, declared?: string): Cut {
  const prophet = declared ? undefined : prophetTable(head);
  if (prophet) return { ...prophet, delimiter: ",", reshape: fromProphet };
  const split = (text: Uint8Array, delimiter: string): CsvRecord[] =>
    firstRecords(text, start, delimiter.charCodeAt(0), SAMPLE_ROWS, decode);
  const given = request.delimiter ? DELIMITER_MARKS[request.delimiter] : declared;
  // R prints the rows of a matrix as [1,], [2,] and so on.
  if (!given && /^ *\[1,\] /m.test(latin1Text(head, 0, 2 ** 14)))
    return { delimiter: "\t", reshape: fromAlignedColumns };
  const delimiter =
    given ??
    chooseDelimiter(
      (mark) => split(head, mark),
      (mark) => head.includes(mark.charCodeAt(0)),
      request.expected,
    );
  if (delimiter !== undefined && delimiter !== " ") return { delimiter };
  const words = split(fromAlignedColumns(head), "\t").map(({ cells }) => cells);
  if (!given && !isTableOfWords(words, request.expected)) return { delimiter: NO_DELIMITER };
  // With single spaces throughout, two in a row enclose an empty cell.
  const single = split(head, " ").filter(({ cells }) => widthOf(cells) > 0);
  const isPlain =
    single.every(({ cells }) => cells.length === single[0].cells.length && cells[0] !== "") &&
    !single[0]?.cells.includes("");
  return isPlain || declared ? { delimiter: " " } : { delimiter: "\t", reshape: fromAlignedColumns };
}

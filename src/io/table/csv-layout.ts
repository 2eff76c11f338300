import type { Diagnostics } from "../../model/faults.js";
import { DELIMITER_MARKS } from "../../model/schema.js";
import { latin1Text } from "../bytes.js";
import { type CsvRecord, firstRecords, nextLine } from "./csv-cells.js";
import { commonest, findHeader, rowWithNames, SAMPLE_ROWS, widthOf } from "./header.js";
import { looksNumeric } from "./number-style.js";
import type { TableRequest } from "./table.js";

export interface CsvLayout {
  delimiter: string;
  columns: string[];
  sample: string[][];
  /** The byte, and the line, at which the rows of values start. */
  start: number;
  line: number;
  /** A table of one column shows no delimiter, so a comma in it may be a decimal mark. */
  isSplit: boolean;
}

/** No text holds this byte, so a table of one column is split nowhere. */
const NO_DELIMITER = "\0";
/** A comma comes last, since it also stands inside numbers. */
const DELIMITERS = ["\t", ";", "|", ","];

function chooseDelimiter(
  split: (delimiter: string) => CsvRecord[],
  present: (delimiter: string) => boolean,
  expected?: readonly string[],
): string {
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
  if (
    most === 0 &&
    !best.some(({ splits }) => splits) &&
    rowWithNames(
      split(" ").map(({ cells }) => cells),
      expected,
    ).matches > 1
  )
    return " ";
  return (best.find(({ splits }) => splits) ?? best[best.length - 1]).delimiter;
}

/** Finds the delimiter and the header in the first chunk of a text table. */
export function csvLayout(
  head: Uint8Array,
  decode: (bytes: Uint8Array) => string,
  request: TableRequest,
  diagnostics: Diagnostics,
): CsvLayout {
  const declared = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i.exec(latin1Text(head, 0, 4096));
  const start = declared ? nextLine(head, declared[0].length) : 0;
  const splits = new Map<string, CsvRecord[]>();
  const split = (delimiter: string): CsvRecord[] => {
    const records = splits.get(delimiter) ?? firstRecords(head, start, delimiter.charCodeAt(0), SAMPLE_ROWS, decode);
    splits.set(delimiter, records);
    return records;
  };
  const delimiter =
    (request.delimiter && DELIMITER_MARKS[request.delimiter]) ??
    declared?.[1] ??
    chooseDelimiter(split, (mark) => head.includes(mark.charCodeAt(0)), request.expected);
  const records = split(delimiter);
  const { row, columns } = findHeader(
    records.map(({ cells }) => cells),
    request.expected,
    request.file,
    diagnostics,
  );
  const rows = records.slice(row + 1).filter(({ cells }) => widthOf(cells) > 0);
  // R's write.table gives its quoted row names no heading.
  if (
    rows.length > 0 &&
    rows.every(({ cells, quoted }) => quoted && widthOf(cells) === columns.length + 1) &&
    records[row].quoted
  )
    columns.unshift("");
  return {
    delimiter,
    columns,
    sample: rows.map(({ cells }) => cells),
    start: records[row].end,
    line: records[row].lines + (declared ? 2 : 1),
    isSplit: columns.length > 1,
  };
}

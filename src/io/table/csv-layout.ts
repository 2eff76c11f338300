import type { Diagnostics } from "../../model/faults.js";
import { latin1Text } from "../bytes.js";
import { type CsvRecord, firstRecords, nextLine } from "./csv-cells.js";
import type { Cut, Decode } from "./csv-delimiter.js";
import { cutOf, NO_DELIMITER } from "./csv-delimiter.js";
import { commonest, findHeader, rowWithNames, SAMPLE_ROWS, widthOf } from "./header.js";
import { looksNumeric } from "./number-style.js";
import { fromAlignedColumns } from "./reshaped-text.js";
import type { TableRequest } from "./table.js";
import { textOf } from "./table.js";
import { isIdName } from "./usual-names.js";

/** Where the header and the rows of a text table lie. */
export interface CsvLayout extends Cut {
  columns: string[];
  titles: string[];
  sample: string[][];
  /** The byte, and the line, at which the rows of values start, once the text is reshaped. */
  start: number;
  line: number;
  /** The mean length of the first rows; Infinity if there are none. */
  rowBytes: number;
  /** A table of one column shows no delimiter, so a comma in it may be a decimal mark. */
  isSplit: boolean;
}

/** Fewer rows cannot show that their first cells are names. */
const LEAST_NAMED_ROWS = 3;

/** R's write.table gives its row names no heading, so that every row is one cell longer than the header. */
function hasRowNames(header: CsvRecord, columns: readonly string[], rows: readonly CsvRecord[], mark: string): boolean {
  if (rows.length === 0 || !rows.every(({ cells }) => widthOf(cells) === columns.length + 1)) return false;
  if (header.quoted && rows.every(({ quoted }) => quoted)) return true;
  const names = rows.map(({ cells }) => cells[0]);
  if (columns[0] === "" || new Set(names).size < names.length || rows.length < LEAST_NAMED_ROWS) return false;
  // The extra cell could also be the last one. Then the first heading's own ids stand first.
  if (isIdName(columns[0]) && rows.some(({ cells }) => looksNumeric(cells[1]) && !/^\d+$/.test(cells[1]))) return false;
  if (!names.some(looksNumeric)) return true;
  // Between commas, a whole number could also be the first half of 1,234 or of 1,5.
  return names.every(
    (name, i) => /^\d+$/.test(name) && (mark !== "," || i === 0 || Number(name) > Number(names[i - 1])),
  );
}

/** In lined-up columns a heading may hold single spaces, as "Life UK" does, if wider gaps stand between headings. */
function spacedHeadings(line: string, words: string[], width: number, expected?: readonly string[]): string[] {
  const phrases = line
    .trim()
    .split(/\s{2,}|\t/)
    .map(textOf);
  const fits = ({ length }: string[]): boolean => length === width || length === width - 1;
  if (phrases.length === words.length || !fits(phrases) || line.includes('"')) return words;
  const matches = (names: string[]): number => rowWithNames([names], expected).matches;
  return !fits(words) || matches(phrases) > matches(words) || phrases.length === width ? phrases : words;
}

/** Finds the delimiter and the header in the first chunk of a text table. */
export function csvLayout(
  head: Uint8Array,
  decode: Decode,
  request: TableRequest,
  diagnostics: Diagnostics,
): CsvLayout {
  const declared = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i.exec(latin1Text(head, 0, 4096));
  const start = declared ? nextLine(head, declared[0].length) : 0;
  const cut = cutOf(head, start, decode, request, declared?.[1]);
  const records = firstRecords(cut.reshape?.(head) ?? head, start, cut.delimiter.charCodeAt(0), SAMPLE_ROWS, decode);
  const cells = records.map((record) => record.cells);
  if (cut.reshape === fromAlignedColumns) {
    const width = commonest(cells.filter((row) => row.some(looksNumeric)).map(widthOf));
    const lines = firstRecords(head, start, NO_DELIMITER.charCodeAt(0), SAMPLE_ROWS, decode);
    for (let row = 0; row < cells.length && !cells[row].some(looksNumeric); row++)
      cells[row] = spacedHeadings(lines[row]?.cells[0] ?? "", cells[row], width, request.expected);
  }
  const { row: header, columns, titles } = findHeader(cells, request.expected, request.file, diagnostics);
  // pandas prints the name of its index on a line of its own, below the headings.
  const [indexName, ...beside] = cut.reshape === fromAlignedColumns ? (cells[header + 1] ?? []) : [];
  const hasIndexLine =
    beside.length === 0 && isIdName(indexName ?? "") && cells[header + 2]?.length === columns.length + 1;
  const row = hasIndexLine ? header + 1 : header;
  const rows = records.slice(row + 1).filter((record) => widthOf(record.cells) > 0);
  if (hasIndexLine) columns.unshift(indexName);
  else if (hasRowNames(records[row], columns, rows, cut.delimiter)) {
    columns.unshift("");
    if (!records[row].quoted)
      diagnostics.warn(
        "row-names",
        `${request.file}: every row is one cell longer than the header, so its first cell is taken as a row name, as R writes it.`,
      );
  }
  return {
    ...cut,
    columns,
    titles,
    sample: rows.map((record) => record.cells),
    start: records[row].end,
    line: records[row].lines + (declared ? 2 : 1),
    rowBytes: rows.length > 0 ? (rows[rows.length - 1].end - records[row].end) / rows.length : Infinity,
    isSplit: columns.length > 1,
  };
}

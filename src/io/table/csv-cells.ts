import { withoutGuard } from "./table.js";

export const LF = 10;
export const CR = 13;
const QUOTE = 34;
const SPACE = 32;

/**
 * Where the cell at `start` ends: at a delimiter or a line end. −1 if a quote is still open at `end`.
 * The byte before `end` must be a line end.
 */
export function cellEnd(bytes: Uint8Array, start: number, end: number, delimiter: number): number {
  let at = start;
  while (bytes[at] === SPACE && delimiter !== SPACE) at++;
  // A doubled quote closes and reopens.
  while (bytes[at] === QUOTE) {
    at++;
    while (at < end && bytes[at] !== QUOTE) at++;
    if (at++ >= end) return -1;
  }
  for (let byte = bytes[at]; byte !== delimiter && byte !== LF && byte !== CR; ) byte = bytes[++at];
  return at;
}

/** Past the line end at `at`. Python on Windows writes CR CR LF. */
export function nextLine(bytes: Uint8Array, at: number): number {
  if (bytes[at] === LF) return at + 1;
  return at + (bytes[at + 1] === LF ? 2 : bytes[at + 1] === CR && bytes[at + 2] === LF ? 3 : 1);
}

/** The line ends inside a quoted cell. */
export function linesWithin(bytes: Uint8Array, start: number, end: number): number {
  let lines = 0;
  if (bytes[start] === QUOTE || bytes[start] === SPACE)
    for (let at = start; at < end; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines++;
  return lines;
}

/** Without its quotes, also in the form ="007" by which Excel is told to keep text. */
export function unquoted(raw: string): string {
  const text = raw.trim();
  if (!text.endsWith('"')) return text;
  const inner = text.length > 1 && text.startsWith('"') ? text.slice(1, -1).replaceAll('""', '"') : text;
  return /^="[^"]*"$/.test(inner) ? inner.slice(2, -1) : withoutGuard(inner);
}

export interface CsvRecord {
  cells: string[];
  quoted: boolean;
  end: number;
  lines: number;
}

/** The first records of a text, whole. It serves to find the delimiter and the header. */
export function firstRecords(
  bytes: Uint8Array,
  start: number,
  delimiter: number,
  most: number,
  decode: (bytes: Uint8Array) => string,
): CsvRecord[] {
  const records: CsvRecord[] = [];
  for (let at = start, lines = 0; at < bytes.length && records.length < most; ) {
    const cells: string[] = [];
    const quoted = bytes[at] === QUOTE;
    for (;;) {
      const end = cellEnd(bytes, at, bytes.length, delimiter);
      if (end < 0) return records;
      cells.push(unquoted(decode(bytes.subarray(at, end))));
      lines += linesWithin(bytes, at, end);
      at = bytes[end] === delimiter ? end + 1 : nextLine(bytes, end);
      if (bytes[end] !== delimiter) break;
    }
    records.push({ cells, quoted, end: at, lines: ++lines });
  }
  return records;
}

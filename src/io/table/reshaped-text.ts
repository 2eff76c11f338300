import { latin1Text } from "../bytes.js";
import { CR, LF } from "./csv-cells.js";

/** Rewrites whole lines of a text table as plain delimited ones. Every line stays a line, so that places hold. */
export type Reshape = (lines: Uint8Array) => Uint8Array;

const [TAB, SPACE, QUOTE, COMMA, STAR, BANG] = [...'\t ",*!'].map((mark) => mark.charCodeAt(0));

/** Columns that are lined up with spaces: each run of them between two cells becomes a tab. */
export const fromAlignedColumns: Reshape = (lines) => {
  const out = new Uint8Array(lines.length);
  let length = 0;
  let isQuoted = false;
  let hasGap = false;
  for (let at = 0; at < lines.length; at++) {
    const byte = lines[at];
    const isLineEnd = byte === LF || byte === CR;
    if (!isQuoted && (byte === SPACE || byte === TAB)) {
      hasGap = length > 0 && out[length - 1] !== LF && out[length - 1] !== CR;
      continue;
    }
    if (hasGap && !isLineEnd) out[length++] = TAB;
    hasGap = false;
    isQuoted = !isLineEnd && isQuoted !== (byte === QUOTE);
    out[length++] = byte;
  }
  return out.subarray(0, length);
};

/** Prophet marks the header with ! and each row with *, in a first column. Other lines are no part of the table. */
export const fromProphet: Reshape = (lines) => {
  const out = new Uint8Array(lines.length);
  let length = 0;
  for (let start = 0; start < lines.length; ) {
    let end = start;
    while (end < lines.length - 1 && lines[end] !== LF && lines[end] !== CR) end++;
    const mark = lines[lines[start] === QUOTE ? start + 1 : start];
    const comma = mark === STAR || mark === BANG ? lines.subarray(start, end).indexOf(COMMA) : -1;
    const kept = lines.subarray(comma < 0 ? end : start + comma + 1, end + 1);
    out.set(kept, length);
    length += kept.length;
    start = end + 1;
  }
  return out.subarray(0, length);
};

/** Undefined unless the text is a table of Prophet's. `statedRows` is its NUMLINES, if it gives one. */
export function prophetTable(head: Uint8Array): { statedRows?: number } | undefined {
  const start = head.subarray(0, 2 ** 18);
  if (!start.includes(BANG)) return undefined;
  const text = latin1Text(start);
  const header = /^"?!\d*"?,/m.exec(text);
  if (!header || !/^"?\*"?,/m.test(text.slice(header.index))) return undefined;
  const stated = /^NUMLINES\s*,\s*(\d+)/im.exec(text.slice(0, header.index));
  return { statedRows: stated ? Number(stated[1]) : undefined };
}

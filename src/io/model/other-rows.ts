import { counted, type Diagnostics, listed, shown } from "../../model/faults.js";
import type { TableRow } from "../table/records.js";
import { type Cell, textOf } from "../table/table.js";
import type { FieldColumns } from "./field-columns.js";
import { isPlaceholder, pairsIn } from "./field-values.js";
import { isUnit } from "./headings.js";
import { NAME_KEYS } from "./name-keys.js";

const NOTE_START = /^([*#†]|\(?\d\)|(notes?|sources?|nb|quelle|stand|hinweis|anmerkung|remarque|as (at|of))\b)/i;
const TOTAL_WORD = "(?:(?:grand|sub)[- ]?)?totals?|sum|summe|zwischensumme|gesamt|gesamtergebnis|total général";
const TOTAL = new RegExp(`^(?:${TOTAL_WORD})(?: (.+?))?:?$|^(.+) (?:${TOTAL_WORD})$`, "i");

const filledTexts = (cells: readonly Cell[]): string[] => cells.map(textOf).filter(Boolean);

/** Says which rows were not read. `what` completes "taken as". */
export function warnOfSkippedRows(rows: readonly TableRow[], what: string, diagnostics: Diagnostics): void {
  if (rows.length > 0)
    diagnostics.warn(
      "skipped-rows",
      `${rows[0].place}: skipped ${counted(rows.length, "row")} taken as ${what}: ${listed(
        rows.map(({ cells }) => shown(filledTexts(cells)[0] ?? "")),
        3,
      )}.`,
    );
}

/** Whether a row holds units alone, with one of them where a number belongs. */
export function isUnitsRow({ cells }: TableRow, { fields }: FieldColumns): boolean {
  const isLabel = (text: string): boolean => /^\W*(units?|einheit|unité|text|code|name|iso)\W*$/i.test(text);
  return (
    filledTexts(cells).every((text) => isUnit(text) || isLabel(text) || isPlaceholder(text)) &&
    fields.some((field, i) => field && !NAME_KEYS.has(field) && isUnit(textOf(cells[i])))
  );
}

/** One text, which reads as prose and not as a name. A merged cell repeats it. */
function isNote(texts: readonly string[]): boolean {
  if (new Set(texts).size !== 1) return false;
  const words = texts[0].split(/\s+/);
  const small = words.filter((word) => /^\p{Ll}/u.test(word)).length;
  return (
    NOTE_START.test(texts[0]) || /:\s/.test(texts[0]) || isUnit(texts[0]) || (small > 1 && 2 * small >= words.length)
  );
}

/** Whether a name is "Total", or that word beside the name of a node, as a pivot table writes it. */
export function isTotalName(name: string, names: ReadonlySet<string>): boolean {
  const found = TOTAL.exec(name);
  const of = found?.[1] ?? found?.[2];
  return found !== null && (of === undefined || names.has(of) || /^(group|konzern|gruppe|groupe)$/i.test(of));
}

/** The rows without the notes below them and, in a hierarchy, without the totals. Whatever is in doubt stays. */
export function nodeRows(
  rows: readonly TableRow[],
  { fields, levels }: FieldColumns,
  diagnostics: Diagnostics,
): TableRow[] {
  const textIn = ({ cells }: TableRow, field: string): string => textOf(cells[fields.indexOf(field)]);
  const levelNames = ({ cells }: TableRow): string[] => filledTexts(levels.map((column) => cells[column]));
  const ownersOf = (row: TableRow): string[] =>
    [textIn(row, "parent"), ...pairsIn(textIn(row, "owners")).map(([id]) => id)].filter(
      (id) => id !== "" && id !== "NA" && !isPlaceholder(id),
    );
  // The cells of a merged note or total name the row itself as its owner.
  const nameOf = (row: TableRow): string => levelNames(row).at(-1) ?? textIn(row, "id");
  const above = (row: TableRow): string[] => [...ownersOf(row), ...levelNames(row)].filter((id) => id !== nameOf(row));
  const owners = new Set([...rows.flatMap(above), ...rows.slice(0, 1).flatMap(levelNames).slice(0, 1)]);
  const isNoteRow = (row: TableRow): boolean =>
    isNote(filledTexts(row.cells)) &&
    !owners.has(nameOf(row)) &&
    (levelNames(row).length === 0 || textOf(row.cells[levels[0]]) !== "");
  const end = Math.max(
    rows.findLastIndex((row) => !isNoteRow(row)),
    0,
  );
  warnOfSkippedRows(rows.slice(end + 1), "notes", diagnostics);
  const body = rows.slice(0, end + 1);
  if (body.length < 2 || !(levels.length > 0 || fields.includes("parent") || fields.includes("owners"))) return body;
  const names = new Set([...owners, ...body.map(nameOf)]);
  const isTotal = (row: TableRow): boolean => {
    const name = nameOf(row) || (filledTexts(row.cells)[0] ?? "");
    return isTotalName(name, names) && !owners.has(name) && ownersOf(row).every((id) => id === name);
  };
  warnOfSkippedRows(body.filter(isTotal), "totals", diagnostics);
  return body.filter((row) => !isTotal(row));
}

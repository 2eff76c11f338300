import { type Diagnostics, listed, refuse, shown } from "../../model/faults.js";
import type { WrittenMatrix } from "../../model/risk/schema.js";
import { looksNumeric } from "../table/number-style.js";
import { allRows, isIndexName, type TableRow } from "../table/records.js";
import { columnName, nameKey, type Table, textOf } from "../table/table.js";
import { warnOfSkippedRows } from "./other-rows.js";
import { holdsText, nameAmong, numbersIn } from "./table-numbers.js";

const COUNTER = /^(#|no\.?|nr\.?|index|row|X)$/i;

/** A label as R's data frames turn it into a heading: "Motor UK" becomes Motor.UK, and "10" becomes X10. */
const asInR = (label: string): string => label.replace(/^(?![\p{L}.])/u, "X").replace(/[^\p{L}\d._]/gu, ".");

/** For each column, the row that the labels in column `at` give it. */
function rowsByLabel(table: Table, rows: readonly TableRow[], at: number): (TableRow | undefined)[] {
  const labelled = new Map<string, TableRow>();
  const headings = new Set(table.columns.map(nameKey));
  // Past this many numbers that are no heading, a column is one of values.
  let strays = 2;
  for (const row of rows) {
    const label = textOf(row.cells[at]);
    const key = [label, asInR(label)].map(nameKey).find((candidate) => headings.has(candidate));
    if (label !== "" && key !== undefined && !labelled.has(key)) labelled.set(key, row);
    else if (looksNumeric(label) && --strays < 0) break;
  }
  return table.columns.map((name, i) => (i === at ? undefined : labelled.get(nameKey(name))));
}

/** The column that repeats the most headings, else one of text beside the numbers, else -1. */
function labelColumn(table: Table, rows: readonly TableRow[]): number {
  const withNumbers = rows.filter(({ cells }) => cells.some(looksNumeric));
  const matches = table.columns.map((_, at) => rowsByLabel(table, rows, at).filter(Boolean).length);
  const most = Math.max(...matches);
  // Of two that fit, the first is an index.
  if (most > 0 && 2 * most > withNumbers.length) return matches.lastIndexOf(most);
  return table.columns.findIndex((_, column) => holdsText(withNumbers, column));
}

/**
 * A correlation matrix, and the place of each of its rows. The header labels the columns. Any one column may label the
 * rows, which may then be in another order. Labels take the spelling of the `expected` names.
 */
export async function readMatrix(
  table: Table,
  expected: readonly string[],
  diagnostics: Diagnostics,
): Promise<{ matrix: WrittenMatrix; places: string[] }> {
  const all = await allRows(table);
  const at = labelColumn(table, all);
  const rowOf = at < 0 ? [] : rowsByLabel(table, all, at);
  const isNote = (row: TableRow): boolean => !row.cells.some(looksNumeric) && !rowOf.includes(row);
  warnOfSkippedRows(all.filter(isNote), "notes", diagnostics);
  const rows = all.filter((row) => !isNote(row));
  const others = [...table.columns.keys()].filter((i) => i !== at && !rowOf[i]);
  const isExpected = (i: number): boolean => expected.includes(nameAmong(table.columns[i], expected));
  const texts = others.filter((i) => holdsText(rows, i) && !isExpected(i));
  const counters = others.filter((i) => isIndexName(table.columns[i]) || (at >= 0 && COUNTER.test(table.columns[i])));
  if (texts.length > 0)
    diagnostics.warn(
      "unused-columns",
      `${table.label}: the model does not use ${listed(texts.map((i) => columnName(table.columns, i)))}.`,
    );
  const columns = [...table.columns.keys()].filter((i) => i !== at && !texts.includes(i) && !counters.includes(i));
  if (rows.length !== columns.length || rows.length === 0)
    refuse(
      table.label,
      `the matrix has ${rows.length} rows and ${columns.length} columns. It needs a row for each column.`,
    );
  const ordered = columns.map(
    (column, i) =>
      (at < 0 ? rows[i] : rowOf[column]) ??
      refuse(
        table.label,
        `the column ${shown(table.columns[column])} has no row of that name. Label rows and columns alike.`,
      ),
  );
  const labels = columns.map((column, i) => {
    const [heading, label] = [table.columns[column], textOf(ordered[i].cells[at])];
    return nameAmong(at < 0 || nameKey(label) === nameKey(heading) ? heading : label, expected);
  });
  return { matrix: { labels, rows: numbersIn(table, ordered, columns) }, places: ordered.map(({ place }) => place) };
}

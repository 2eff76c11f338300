import { counted, type Diagnostics, refuse } from "../../model/faults.js";
import { headerWithLevels } from "./header-levels.js";
import { looksNumeric } from "./number-style.js";
import { type Cell, nameKey, textOf } from "./table.js";

export const SAMPLE_ROWS = 100;

/** Spaces alone are blank too. */
export function isBlank(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** The cells of a row through its last that is not blank. */
export function widthOf(row: readonly Cell[]): number {
  return row.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** The most frequent value, and of several the largest; 0 if there is none. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce(
    (best, entry) => (entry[1] > best[1] || (entry[1] === best[1] && entry[0] > best[0]) ? entry : best),
    [0, 0],
  )[0];
}

/** The row that holds the most of the expected names, and how many. A row of data is no candidate. */
export function rowWithNames(
  rows: readonly Cell[][],
  expected: readonly string[] = [],
): { row: number; matches: number } {
  const keys = new Set(expected.map(nameKey));
  let best = { row: -1, matches: 0 };
  for (let row = 0; row < rows.length && best.matches < keys.size; row++) {
    const isExpected = (cell: Cell): boolean => keys.has(nameKey(textOf(cell)));
    if (rows[row].slice(0, 8).some((cell) => looksNumeric(cell) && !isExpected(cell))) continue;
    const matches = new Set(rows[row].filter(isExpected)).size;
    if (matches > best.matches) best = { row, matches };
  }
  return best;
}

/** Title rows are narrower than the table. Where it is too narrow to tell, the header is the last row without a number. */
function rowByShape(rows: readonly Cell[][]): number {
  const width = commonest(rows.map(widthOf).filter((cells) => cells > 0));
  const full = rows.flatMap((cells, row) =>
    widthOf(cells) > 0 &&
    cells.filter((cell) => !isBlank(cell)).length >= Math.max(width - 1, 1) &&
    (width > 2 || widthOf(cells) >= width)
      ? [row]
      : [],
  );
  const firstData = full.findIndex((row) => rows[row].slice(0, 8).some(looksNumeric));
  return (width <= 2 && firstData > 0 ? full[firstData - 1] : full[0]) ?? rows.findIndex((cells) => widthOf(cells) > 0);
}

/** Finds the header among the first rows of a table. `row` is its last row. */
export function findHeader(
  rows: readonly Cell[][],
  expected: readonly string[] | undefined,
  label: string,
  diagnostics: Diagnostics,
): { row: number; columns: string[]; titles: string[] } {
  const named = rowWithNames(rows, expected);
  const found = named.matches > 0 ? named.row : rowByShape(rows);
  if (found < 0) refuse(label, "the table is empty. It needs a header row and rows of values.");
  const names = rows[found].slice(0, widthOf(rows[found])).map(textOf);
  if (named.matches === 0 && names.every(looksNumeric))
    refuse(label, "the table starts with numbers, so it has no header. Add a first row that names the columns.");
  const { first, row, columns } = headerWithLevels(rows, { first: found, row: found, columns: names }, expected);
  const titles = rows.slice(0, first).filter((cells) => widthOf(cells) > 0).length;
  if (titles > 0)
    diagnostics.warn(
      "title-rows",
      `${label}: ${counted(titles, "row")} above the header ${titles === 1 ? "was" : "were"} taken as a title and not read.`,
    );
  return { row, columns, titles: rows.slice(0, first).map((cells) => cells.map(textOf).join(" ").trim()) };
}

/** `first` is the place of the first of them. */
export function warnOfBlankRows(count: number, first: string, diagnostics: Diagnostics): void {
  if (count > 0)
    diagnostics.warn(
      "blank-rows",
      `${first}: skipped ${counted(count, "blank row")} inside the table, the first of them here.`,
    );
}

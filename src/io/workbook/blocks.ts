import { rowWithNames, SAMPLE_ROWS } from "../table/header.js";
import { type Cell, nameKey } from "../table/table.js";
import { eachEntry, type SheetRow } from "./sheet.js";

/** Columns of a sheet that stand side by side, between empty ones. */
export interface Block {
  columns: number[];
  /** How many cells it holds. */
  size: number;
  /** How many of the expected names stand in its likeliest header row. */
  headings: number;
  /** How many cells of its first rows hold an expected name. */
  mentions: number;
}

/** A column with no more cells than this, each alone in its row, holds only titles or notes. */
const MOST_NOTES = 3;

/** The first `most` rows that hold something in the columns. */
export function rowsIn(rows: readonly SheetRow[], columns: readonly number[], most = Infinity): SheetRow[] {
  const found: SheetRow[] = [];
  for (let i = 0; i < rows.length && found.length < most; i++)
    if (columns.some((column) => rows[i].cells[column] !== undefined)) found.push(rows[i]);
  return found;
}

/** A row's cells in the columns, with null for a blank. */
export function cellsIn({ cells }: SheetRow, columns: readonly number[]): Cell[] {
  return columns.map((column) => cells[column] ?? null);
}

/** The blocks of a sheet, from left to right. */
export function blocksOf(rows: readonly SheetRow[], expected: readonly string[]): Block[] {
  const sizes: number[] = [];
  const accompanied = new Set<number>();
  for (const { cells } of rows) {
    let first = -1;
    eachEntry(cells, (_, column) => {
      sizes[column] = (sizes[column] ?? 0) + 1;
      if (first < 0) first = column;
      else accompanied.add(first).add(column);
    });
  }
  const used = Object.keys(sizes).map(Number);
  const solid = used.filter((column) => accompanied.has(column) || sizes[column] > MOST_NOTES);
  const runs: number[][] = [];
  for (const column of solid.length > 0 ? solid : used) {
    const run = runs.at(-1);
    if (run?.at(-1) === column - 1) run.push(column);
    else runs.push([column]);
  }
  const keys = new Set(expected.map(nameKey));
  return runs.map((columns) => {
    const sample = rowsIn(rows, columns, SAMPLE_ROWS).map((row) => cellsIn(row, columns));
    return {
      columns,
      size: columns.reduce((size, column) => size + sizes[column], 0),
      headings: rowWithNames(sample, expected).matches,
      mentions: sample.flat().filter((cell) => typeof cell === "string" && keys.has(nameKey(cell))).length,
    };
  });
}

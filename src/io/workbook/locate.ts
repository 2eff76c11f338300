import { Diagnostics, refuse } from "../../model/faults.js";
import { findHeader, SAMPLE_ROWS } from "../table/header.js";
import { looksNumeric } from "../table/number-style.js";
import { type Cell, nameKey, type TableRequest, textOf } from "../table/table.js";
import { type Block, blocksOf, cellsIn, rowsIn } from "./blocks.js";
import { cellName, type InputSheet, type Merge, type SheetRow } from "./sheet.js";

/** Where a table lies on its sheet. */
export interface Region {
  /** The sheet's row of the header, or of the last row of the header. */
  header: number;
  /** The sheet's column for each of `names`. */
  columns: number[];
  names: string[];
}

/** A block with more rows than this is data, and no summary or note. */
const MOST_SUMMARY_ROWS = 20;

/** The first rows of some columns, with merged headings written out. A title merged across the table stays a title. */
function headRows(rows: readonly SheetRow[], merges: readonly Merge[], columns: readonly number[]): Cell[][] {
  const near = merges.filter(({ top }) => top <= (rows.at(-1)?.row ?? -1));
  return rows.map((row) => {
    const cells = cellsIn(row, columns);
    const alone = cells.filter((cell) => cell !== null).length === 1;
    for (const { top, left, bottom, right } of near) {
      if (row.row < top || row.row > bottom) continue;
      const value = rows.find((above) => above.row === top)?.cells[left] ?? null;
      const spanned = columns.flatMap((column, i) => (column >= left && column <= right ? [i] : []));
      // Its words are withheld, lest a title that is a node's name pass for the header.
      if (alone && spanned.length > 1 && spanned.length === columns.length) return ["(title)"];
      for (const i of alone ? spanned.slice(0, 1) : spanned) cells[i] = value;
    }
    return cells;
  });
}

function regionOf(
  { rows, merges }: InputSheet,
  columns: readonly number[],
  expected: readonly string[],
  label: string,
  diagnostics: Diagnostics,
): Region {
  const first = rowsIn(rows, columns, SAMPLE_ROWS);
  const found = findHeader(headRows(first, merges, columns), expected, label, diagnostics);
  const { row: header, cells } = first[found.row];
  const names = [...found.columns];
  for (const { top, left, right } of merges)
    if (top === header)
      columns.forEach((column, i) => {
        if (column > left && column <= right) names[i] ||= textOf(cells[left]);
      });
  return { header, columns: columns.slice(0, names.length), names: Array.from(names, (name) => name ?? "") };
}

/** Scenarios are the largest block that names a node, since a summary beside them names the nodes too. */
function mainBlock(blocks: readonly Block[], { role }: TableRequest): Block | undefined {
  const named = blocks.filter(({ mentions }) => mentions > 0);
  const byHeadings = role !== "scenarios" && blocks.some(({ headings }) => headings > 0);
  const merit = (block: Block): number => (byHeadings ? block.headings : block.size);
  return (named.length > 0 ? named : blocks).toSorted((a, b) => merit(b) - merit(a))[0];
}

/**
 * The columns of the table whose header is the first of `rows`. An empty column may be only a spacer, so a block beyond
 * one belongs to the table if it has new headings in that row, and either an expected one or data in the same rows.
 */
function tableColumns(rows: readonly SheetRow[], request: TableRequest, label: string): number[] {
  const { expected = [], role, ragged } = request;
  const blocks = blocksOf(rows, expected);
  const main = mainBlock(blocks, request);
  if (!main) return [];
  const keys = new Set(expected.map(nameKey));
  const headings = ({ columns }: Block): string[] =>
    columns.map((column) => nameKey(textOf(rows[0].cells[column]))).filter(Boolean);
  const own = new Set(headings(main));
  const body = rows.slice(1);
  const mainRows = new Set(rowsIn(body, main.columns));
  const belongs = (block: Block): boolean => {
    const names = headings(block);
    if (names.length === 0) return false;
    const filled = rowsIn(body, block.columns);
    const long = filled.length > MOST_SUMMARY_ROWS;
    if (role === "scenarios" && long && names.some((name) => own.has(name) && keys.has(name)))
      refuse(
        label,
        `the sheet has two tables with the same headings, at ${[main, block].map(({ columns }) => cellName(rows[0].row, columns[0])).join(" and ")}. Move one to another sheet.`,
      );
    if (names.some((name) => own.has(name))) return false;
    const inside = filled.every((row) => mainRows.has(row));
    if (names.some((name) => keys.has(name))) return inside || role === "scenarios";
    const isData = long || filled.every((row) => cellsIn(row, block.columns).every(looksNumeric));
    return !ragged && isData && inside && filled.length === mainRows.size;
  };
  return blocks.filter((block) => block === main || belongs(block)).flatMap(({ columns }) => columns);
}

/** Finds a table anywhere on its sheet, apart from the titles, notes and other blocks around it. */
export function locateTable(sheet: InputSheet, request: TableRequest, label: string, diagnostics: Diagnostics): Region {
  const { expected = [] } = request;
  const rough = mainBlock(blocksOf(sheet.rows, expected), request)?.columns ?? [];
  const { header } = regionOf(sheet, rough, expected, label, new Diagnostics());
  // Titles may bridge the gaps between blocks, so the blocks are found again from the header down.
  const below = sheet.rows.filter(({ row }) => row >= header);
  const found = new Set(tableColumns(below, request, label));
  // A column may hold nothing but a heading that is merged down into the header.
  const merged = sheet.merges.filter(({ top, bottom }) => top < header && bottom === header).map(({ left }) => left);
  for (const column of merged) if (rough.includes(column)) found.add(column);
  const columns = [...found].sort((a, b) => a - b);
  return regionOf(sheet, columns, expected, label, diagnostics);
}

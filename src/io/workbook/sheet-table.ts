import { counted, type Diagnostics, listed } from "../../model/faults.js";
import { batchOfCells } from "../table/cell-numbers.js";
import { SAMPLE_ROWS, warnOfBlankRows } from "../table/header.js";
import { NumberStyle } from "../table/number-style.js";
import { CellFaults, columnName, type Table, type TableRequest, textOf } from "../table/table.js";
import { rowsIn } from "./blocks.js";
import { checkFormulas, type UsedColumn } from "./formulas.js";
import { locateTable, type Region } from "./locate.js";
import { MergedCells, mergeName } from "./merges.js";
import { cellName, eachEntry, type InputSheet, type SheetRow, type Workbook } from "./sheet.js";

/** The rows below the header. In a table of one column a gap is an empty cell, and one blank row stands for it. */
function bodyOf({ rows }: InputSheet, { header, columns }: Region): SheetRow[] {
  const body = rowsIn(rows, columns).filter(({ row }) => row > header);
  if (columns.length > 1) return body;
  return body.flatMap((row, i) => {
    const next = (body[i - 1]?.row ?? header) + 1;
    return row.row > next ? [{ row: next, cells: [] }, row] : [row];
  });
}

function warnOfOutside({ rows }: InputSheet, region: Region, label: string, diagnostics: Diagnostics): void {
  const inside = new Set(region.columns);
  let count = 0;
  let first = "";
  for (const { row, cells } of rows)
    eachEntry(cells, (_, column) => {
      if (!inside.has(column) && count++ === 0) first = `:${row + 1}: ${cellName(row, column)}`;
    });
  if (count === 0) return;
  const ends = [0, -1].map((end) => cellName(region.header, region.columns.at(end) ?? 0));
  diagnostics.warn(
    "unused-columns",
    `${label}${first}${count > 1 ? ` and ${counted(count - 1, "other cell")} are` : " is"} not read. The table is what lies under the headings in ${ends.join(":")}.`,
  );
}

function warnOfRows(body: readonly SheetRow[], header: number, label: string, diagnostics: Diagnostics): void {
  const gap = body.findIndex(({ row }, i) => row !== header + 1 + i);
  const blank = (body.at(-1)?.row ?? header) - header - body.length;
  warnOfBlankRows(blank, `${label}:${header + gap + 2}`, diagnostics);
  const hidden = body.filter((row) => row.hidden);
  if (hidden.length > 0)
    diagnostics.warn(
      "hidden-rows",
      `${label}:${hidden[0].row + 1}: read ${counted(hidden.length, "hidden or filtered row")} with the rest, the first of them here. Delete rows that should not count.`,
    );
}

/** The table on a sheet. */
export function sheetTable(
  book: Workbook,
  sheet: InputSheet,
  request: TableRequest,
  label: string,
  diagnostics: Diagnostics,
): Table {
  const region = locateTable(sheet, request, label, diagnostics);
  warnOfOutside(sheet, region, label, diagnostics);
  const body = bodyOf(sheet, region);
  const place = (row: number): string => `${label}:${body[row].row + 1}`;
  const used = (position: number): UsedColumn => ({
    column: region.columns[position],
    name: columnName(region.names, position),
  });
  const table: Table = {
    label,
    columns: region.names,
    titles: sheet.rows
      .filter(({ row }) => row < region.header)
      .map(({ cells }) => Object.values(cells).map(textOf).join(" ").trim()),
    style: new NumberStyle(request.decimal),
    count: body.length,
    async sample() {
      const first = body.slice(0, SAMPLE_ROWS);
      const merged = new MergedCells(first, sheet.merges);
      const columns = region.columns.map((_, position) => merged.cellsOf(used(position), false));
      return first.map((_, row) => columns.map((cells) => cells[row]));
    },
    async *batches(selection) {
      const faults = new CellFaults(label);
      const columns = [...selection.numbers, ...selection.cells].map(used);
      checkFormulas(book, body, columns, label, faults, diagnostics);
      const merged = new MergedCells(body, sheet.merges);
      const cells = columns.map((column, i) => merged.cellsOf(column, i < selection.numbers.length));
      for (const [merge, name] of merged.inDoubt)
        faults.add(
          `${label}:${merge.top + 1}`,
          `${name} lies in the merged cell ${mergeName(merge)}, which has one number for several values. Unmerge it, and fill in each cell.`,
        );
      faults.stopIfAny();
      const batch = batchOfCells(table, selection, cells, { length: body.length, place }, faults);
      faults.stopIfAny();
      if (merged.met.size > 0)
        diagnostics.warn(
          "merged-cells",
          `${label}: a merged cell was taken to hold for each of its rows, in its first column (${listed([...merged.met].map(mergeName))}).`,
        );
      warnOfRows(body, region.header, label, diagnostics);
      if (body.length > 0) yield batch;
    },
  };
  return table;
}

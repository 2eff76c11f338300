import { counted, type Diagnostics, shown } from "../../model/faults.js";
import { type Cell, type CellFaults, Percentage } from "../table/table.js";
import { cellName, type SheetRow, UNCALCULATED, type Workbook } from "./sheet.js";

/** A column of the sheet that the model uses. */
export interface UsedColumn {
  column: number;
  name: string;
}

const REMEDY = "Open the workbook in Excel and save it; in LibreOffice, press Ctrl+Shift+F9 first.";

/** What libraries store for a formula that they cannot work out. */
function isPlaceholder(cell: Cell | undefined): boolean {
  return cell === undefined || (cell instanceof Percentage ? cell.value : cell) === 0;
}

/** Refuses formulas that were never calculated, and warns of those whose values are in doubt. */
export function checkFormulas(
  { calculated, manual }: Workbook,
  rows: readonly SheetRow[],
  used: readonly UsedColumn[],
  label: string,
  faults: CellFaults,
  diagnostics: Diagnostics,
): void {
  const byColumn = new Map(used.map(({ column }): [number, SheetRow[]] => [column, []]));
  for (const row of rows) for (const column of row.formulas ?? []) byColumn.get(column)?.push(row);
  for (const { column, name } of used) {
    const formulas = byColumn.get(column) ?? [];
    const zeros = formulas.filter(({ cells }) => isPlaceholder(cells[column]));
    // A library that gave some formulas of a column their values is likely to have given all.
    const onlyZeros = zeros.length === formulas.length;
    const empty = rows.filter(({ cells }) => cells[column] === UNCALCULATED);
    const never = empty.length > 0 || calculated || !onlyZeros ? empty : zeros;
    const place = ({ row }: SheetRow): string => `${label}:${row + 1}`;
    if (never.length > 0) {
      const [first] = never;
      const more = never.length > 1 ? `, nor ${counted(never.length - 1, "other")} below it` : "";
      faults.add(
        place(first),
        `${name} is ${shown(first.cells[column] ?? "")}: the formula in ${cellName(first.row, column)} was never calculated${more}. ${REMEDY}`,
      );
    } else if (!calculated && zeros.length > 0)
      diagnostics.warn(
        "formula-values",
        `${place(zeros[0])}: the formula in ${cellName(zeros[0].row, column)} holds 0 or nothing, and no spreadsheet program saved the workbook, so it may never have been calculated. ${REMEDY}`,
      );
    else if (
      onlyZeros &&
      zeros.length > 1 &&
      zeros.length === rows.length &&
      zeros.every(({ cells }) => column in cells)
    )
      diagnostics.warn(
        "formula-values",
        `${label}: every cell of ${name} is a formula that holds 0. If that is wrong, recalculate the workbook and save it.`,
      );
  }
  if (manual && [...byColumn.values()].some((formulas) => formulas.length > 0))
    diagnostics.warn(
      "manual-calculation",
      `${label}: the workbook is set to manual calculation, so the values of its formulas may be out of date. Press F9 and save it, to be sure.`,
    );
}

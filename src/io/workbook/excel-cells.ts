import { type CellObject, type ParsingOptions, SSF, type WorkSheet } from "@e965/xlsx";
import { cellOf } from "../table/cell-numbers.js";
import { isBlank } from "../table/header.js";
import { type Cell, Percentage } from "../table/table.js";
import { eachEntry, type InputSheet, type SheetRow } from "./sheet.js";

/** Asks SheetJS for stored values, formats and formulas, and for nothing as it is displayed. */
export const STORED_VALUES: ParsingOptions = { dense: true, cellNF: true, cellText: false, cellHTML: false };

const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};

const DAY = 86_400_000;
/** The serial numbers of 1 January 1970, in the two date systems. */
const UNIX_EPOCH = { 1900: 25_569, 1904: 24_107 };

/** The parts of a number format that are shown as written: quoted, escaped, padding, and colours or currencies. */
const LITERALS = /"[^"]*"|[\\_*].|\[[^\]]*\]/g;

type Kind = "date" | "percentage" | "number";

function kindOf(format: string): Kind {
  if (format.replace(LITERALS, "").includes("%")) return "percentage";
  return SSF.is_date(format.replace(/[_*]./g, "")) ? "date" : "number";
}

/** The cells of a sheet that SheetJS has read. Its stated range is never used, since one stray cell makes that vast. */
export function sheetOf(source: WorkSheet, from1904: boolean): InputSheet {
  const kinds = new Map<unknown, Kind>();
  const epoch = UNIX_EPOCH[from1904 ? 1904 : 1900];
  const storedIn = ({ t: type, v: value, z: format }: CellObject): Cell => {
    if (type === "e") return ERRORS[value as number] ?? "#ERROR";
    if (typeof value !== "number" || format === undefined) return cellOf(value);
    if (!kinds.has(format)) kinds.set(format, kindOf(String(format)));
    const kind = kinds.get(format);
    if (kind === "date") return cellOf(new Date(Math.round((value - epoch) * DAY)));
    return kind === "percentage" && Number.isFinite(value) ? new Percentage(value) : value;
  };
  const rows: SheetRow[] = [];
  eachEntry<CellObject[] | undefined>(source["!data"] ?? [], (cells, row) => {
    const found: SheetRow = { row, cells: [], hidden: source["!rows"]?.[row]?.hidden };
    eachEntry(cells ?? [], (cell, column) => {
      const value = storedIn(cell);
      if (!isBlank(value)) found.cells[column] = value;
      if (cell.f === undefined && cell.F === undefined) return;
      found.formulas ??= [];
      found.formulas.push(column);
    });
    if (found.cells.length > 0) rows.push(found);
  });
  const merges = (source["!merges"] ?? []).map(({ s, e }) => ({ top: s.r, left: s.c, bottom: e.r, right: e.c }));
  return { rows, merges };
}

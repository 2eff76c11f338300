import { bytesAt } from "../bytes.js";
import { checkCellCapacity } from "../capacity.js";
import type { OpenFile } from "../host.js";
import type { InputFiles } from "../input-files.js";
import { unlessDamaged } from "../table/columnar.js";
import type { Table, TableRequest } from "../table/table.js";
import { chooseTab } from "./choose-sheet.js";
import { openOds } from "./ods.js";
import { type CheckCells, checkCellCount, type Tab, type Workbook } from "./sheet.js";
import { sheetTable } from "./sheet-table.js";
import { openXls } from "./xls.js";
import { openXlsx } from "./xlsx.js";
import { checkZipIsWhole, unpack } from "./zip-parts.js";

/** One workbook may hold several of a model's tables. */
const opened = new WeakMap<OpenFile, Workbook>();

/** The least that a number takes in an xls file, where a row's numbers are not stored together. */
const XLS_CELL_BYTES = 14;

function workbookIn(file: OpenFile, inputFiles: InputFiles): Workbook {
  const checkCells: CheckCells = (count, place) => {
    checkCellCapacity(inputFiles, place, count);
    checkCellCount(count, place);
  };
  const isZip = bytesAt(file, 0, 1)[0] === "P".charCodeAt(0);
  if (!isZip) {
    checkCellCapacity(inputFiles, file.path, file.size / XLS_CELL_BYTES);
    return openXls(file);
  }
  checkZipIsWhole(file);
  const manifest = "META-INF/manifest.xml";
  return unpack(file, (name) => name === manifest)[manifest] ? openOds(file, checkCells) : openXlsx(file, checkCells);
}

function bookOf(file: OpenFile, inputFiles: InputFiles): Workbook {
  const book = opened.get(file) ?? workbookIn(file, inputFiles);
  opened.set(file, book);
  return book;
}

/** The sheets of a workbook. */
export function tabsIn(file: OpenFile, inputFiles: InputFiles): Tab[] {
  return bookOf(file, inputFiles).tabs;
}

/** The table on the sheet that the request names or fits, in an xlsx, xlsm, xlsb, xls or ods file. */
export async function openWorkbook(file: OpenFile, request: TableRequest, inputFiles: InputFiles): Promise<Table> {
  const { diagnostics, tables } = inputFiles;
  const { book, name, sheet } = await unlessDamaged(file.path, "workbook", () => {
    const book = bookOf(file, inputFiles);
    const tab = chooseTab(book.tabs, request, diagnostics);
    return { book, name: tab.name, sheet: tab.read() };
  });
  const label = `${file.path}[${name}]`;
  if (!tables.includes(label)) tables.push(label);
  return sheetTable(book, sheet, request, label, diagnostics);
}

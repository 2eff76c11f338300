import { CFB, read } from "@e965/xlsx";
import { refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { bytesAt, dataView } from "../bytes.js";
import type { OpenFile } from "../host.js";
import { STORED_VALUES, sheetOf } from "./excel-cells.js";
import type { InputSheet, Tab, Workbook } from "./sheet.js";

export const HAS_PASSWORD = "the workbook has a password. Save a copy without one, or save the table as CSV.";

/** Types of records, from [MS-XLS]. */
const RECORD = { begin: 0x809, end: 0x0a, password: 0x2f, calculationMode: 0x0d };

/** Walks the records, since SheetJS reads as many as there are and does not mind a missing end. */
function survey(stream: Uint8Array, path: string): { manual: boolean } {
  const view = dataView(stream);
  let open = 0;
  let manual = false;
  for (let at = 0; at + 4 <= stream.length; at += 4 + view.getUint16(at + 2, true)) {
    const type = view.getUint16(at, true);
    if (type === RECORD.password) refuse(path, HAS_PASSWORD);
    if (type === RECORD.begin) open++;
    if (type === RECORD.end) open--;
    if (type === RECORD.calculationMode) manual ||= view.getUint16(at + 4, true) === 0;
  }
  if (open > 0) throw new Error("a sheet is cut short");
  return { manual };
}

/** Opens a workbook of Excel 2003 or earlier. Its sheets share one stream, so all of them are read. */
export function openXls(file: OpenFile): Workbook {
  if (file.size > LIMITS.xlsBytes)
    refuse(
      file.path,
      `the xls workbook is larger than the limit of ${LIMITS.xlsBytes / 2 ** 20} MiB. Save it as xlsx, or the table as CSV.`,
    );
  const bytes = bytesAt(file, 0, file.size);
  const container = CFB.read(bytes, { type: "array" });
  if (CFB.find(container, "EncryptedPackage")) refuse(file.path, HAS_PASSWORD);
  const stream = CFB.find(container, "/Workbook") ?? CFB.find(container, "/Book");
  if (!stream) refuse(file.path, "this Office file holds no workbook, or is truncated. Save the table as xlsx or CSV.");
  if (!(stream.content?.length >= stream.size)) throw new Error("its end is missing");
  const { manual } = survey(Uint8Array.from(stream.content), file.path);
  const book = read(bytes, { ...STORED_VALUES });
  const tabs = book.SheetNames.flatMap((name, i): Tab[] => {
    if (!book.Sheets[name]) throw new Error(`its sheet ${name} cannot be read`);
    if (book.Sheets[name]["!type"] === "chart") return [];
    const read = (): InputSheet => sheetOf(book.Sheets[name], Boolean(book.Workbook?.WBProps?.date1904));
    return [{ name, hidden: Boolean(book.Workbook?.Sheets?.[i]?.Hidden), firstRows: () => read().rows, read }];
  });
  // Spreadsheet programs write a summary of the document, and libraries do not.
  return { tabs, manual, calculated: CFB.find(container, "\x05SummaryInformation") !== null };
}

import writeExcelFile, { type Cell, type Feature } from "write-excel-file/universal";
import { sanitizeTextContent } from "write-excel-file/utility";
import { inert, widthOf } from "../terminal-text.js";
import { SheetCells } from "./cells.js";
import { columnName } from "./formulas.js";
import { type Worksheet, withValidNames } from "./sheets.js";
import { withEdits } from "./zip.js";

/** Widths in characters: the least of a sheet, and the most that an A4 page shows legibly, upright and on its side. */
const WIDTH = { least: 72, portrait: 115, landscape: 210 };
/** In points. Excel allows no higher row. */
const HEIGHT = { line: 15, most: 409 };
/** Excel allows 255 characters in a page's header, and each & takes two. */
const HEADER_CHARACTERS = 120;
const FONT = '<sz val="11"/><name val="Calibri"/><family val="2"/>';

/** A sheet as it prints. `merged` has the ranges of its paragraphs. */
interface Page extends Worksheet {
  printed: { rows: number; columns: number };
  width: number;
  merged: string[];
}

function textOf(cell: Cell): string {
  return typeof cell === "object" && cell !== null && "type" in cell && cell.type === String ? String(cell.value) : "";
}

/** The lines that a text takes when it is wrapped between words. Bold letters need the spare character. */
function linesOf(words: string, columnWidth: number): number {
  const width = columnWidth - 1;
  let used = 0;
  for (const size of words.split(" ").map(widthOf)) {
    const left = width - (used % width);
    used += (size > left && left < width ? left : 0) + size + 1;
  }
  return Math.ceil((used - 1) / width);
}

const heightOf = (lines: number): number => Math.min(lines * HEIGHT.line, HEIGHT.most);

/** Not every program fits a row to its wrapped text, so such a cell states its height. */
function withHeight(cell: Cell, width: number): Cell {
  const lines = cell && typeof cell === "object" && "wrap" in cell ? linesOf(textOf(cell), width) : 1;
  return lines > 1 ? { ...(cell as object), height: heightOf(lines) } : cell;
}

/** A row of one text that would run off the page is wrapped across the printed columns. */
function pageOf(sheet: Worksheet): Page {
  const printed = {
    rows: Math.min(sheet.printed?.rows ?? Infinity, sheet.data.length),
    columns: Math.min(sheet.printed?.columns ?? Infinity, sheet.columns.length),
  };
  const natural = sheet.columns.slice(0, printed.columns).reduce((total, { width }) => total + width, 0);
  const width = Math.max(natural, WIDTH.least);
  const columns = sheet.columns.with(0, { width: sheet.columns[0].width + width - natural });
  const merged: string[] = [];
  const data = sheet.data.map((row, i) => {
    const lines = row.length === 1 ? linesOf(textOf(row[0]), width) : 1;
    if (lines <= 1) return row.map((cell, k) => withHeight(cell, columns[k]?.width ?? width));
    if (printed.columns > 1) merged.push(`A${i + 1}:${columnName(printed.columns - 1)}${i + 1}`);
    return [{ ...(row[0] as object), wrap: true, alignVertical: "top" as const, height: heightOf(lines) }];
  });
  return { ...sheet, data, columns, printed, width, merged };
}

function listElement(name: string, items: readonly string[]): string {
  return items.length === 0 ? "" : `<${name} count="${items.length}">${items.join("")}</${name}>`;
}

/** What follows a sheet's cells, in the order that the format asks for. */
function afterCells({ merged, entries = [], width }: Page, title: string): string {
  const header = [...inert(title)].slice(0, HEADER_CHARACTERS).join("").replaceAll("&", "&&");
  const validations = entries.map(
    ({ address, condition, rule }) =>
      `<dataValidation type="custom" showErrorMessage="1" error="${rule}" sqref="${address}"><formula1>${sanitizeTextContent(condition)}</formula1></dataValidation>`,
  );
  return [
    listElement(
      "mergeCells",
      merged.map((range) => `<mergeCell ref="${range}"/>`),
    ),
    listElement("dataValidations", validations),
    '<pageMargins left="0.5" right="0.5" top="0.7" bottom="0.7" header="0.3" footer="0.3"/>',
    `<pageSetup paperSize="9" orientation="${width > WIDTH.portrait ? "landscape" : "portrait"}" fitToWidth="${Math.ceil(width / WIDTH.landscape)}" fitToHeight="0"/>`,
    `<headerFooter><oddHeader>${sanitizeTextContent(`&L${header}`)}</oddHeader><oddFooter>&amp;L&amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>`,
  ].join("");
}

function finishedSheet(xml: string, page: Page, title: string): string {
  return xml
    .replace(/<worksheet[^>]*>/, '$&<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>')
    .replace("</sheetData>", (end) => end + afterCells(page, title));
}

/** A sheet's print area, and the headings that every page of it repeats. */
function printNames({ sheet, printed, stickyRowsCount, width }: Page, position: number): string {
  const name = (kind: string, ranges: string[]): string =>
    `<definedName name="_xlnm.${kind}" localSheetId="${position}">${ranges.map((range) => `'${sheet}'!${range}`).join(",")}</definedName>`;
  return (
    name("Print_Area", [`$A$1:$${columnName(printed.columns - 1)}$${printed.rows}`]) +
    name("Print_Titles", [
      ...(width > WIDTH.landscape ? ["$A:$A"] : []),
      `$1:$${Math.min(stickyRowsCount, printed.rows)}`,
    ])
  );
}

/** The sheets as an xlsx file, with their stored values and ready to print. `title` heads every printed page. */
export async function workbookFile(sheets: readonly Worksheet[], title: string): Promise<Uint8Array> {
  const pages = withValidNames(sheets).map(pageOf);
  const cells = pages.map(({ data }) => new SheetCells(data));
  // The library compresses slowly, so it keeps no cells, and they are put in afterwards.
  const edits = new Map<string, (xml: string) => string>();
  const finish: Feature<Blob> = {
    files: {
      transform: {
        "xl/worksheets/sheet{id}.xml": {
          transform(xml, _, { sheetIndex, sheetId }) {
            const sheet = finishedSheet(xml, pages[sheetIndex], title);
            const [start, end] = [sheet.indexOf("<sheetData>"), sheet.indexOf("</sheetData>")];
            edits.set(`xl/worksheets/sheet${sheetId}.xml`, (frame) =>
              frame.replace("<sheetData>", (opening) => opening + cells[sheetIndex].xml(sheet.slice(start, end))),
            );
            return `${sheet.slice(0, start)}<sheetData>${sheet.slice(end)}`;
          },
        },
        // The library names no font, and each program then guesses another for bold and for plain text.
        "xl/styles.xml": { transform: (xml) => xml.replaceAll('<family val="2"/><scheme val="minor"/>', FONT) },
        "xl/workbook.xml": {
          transform: (xml) =>
            xml
              .replace("<definedNames/>", () => `<definedNames>${pages.map(printNames).join("")}</definedNames>`)
              .replace("<calcPr/>", '<calcPr fullCalcOnLoad="1"/>'),
        },
      },
    },
  };
  const file = await writeExcelFile(
    pages.map((page, i) => ({ ...page, data: cells[i].samples })),
    { features: [finish] },
  ).toBlob();
  return withEdits(new Uint8Array(await file.arrayBuffer()), edits);
}

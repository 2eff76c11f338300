// Small workbooks written out by hand, so that a test controls every attribute.
import { strToU8, zipSync } from "fflate";
import { InputFiles } from "../../src/io/input-files.js";
import { openTable } from "../../src/io/table/open.js";
import { allRows, numberColumns } from "../../src/io/table/records.js";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const letters = (column) =>
  (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

/** A cell is null, a number, a text, or `{ raw }`: what follows its reference in the XML. */
function cellXml(cell, reference) {
  if (cell === null) return "";
  const text = ` t="inlineStr"><is><t>${cell}</t></is>`;
  return `<c r="${reference}"${cell.raw ?? (typeof cell === "number" ? `><v>${cell}</v>` : text)}</c>`;
}

function sheetXml({ rows, top = 0, left = 0, merges = [], hiddenRows = [], more = "" }) {
  const body = rows.map((cells, i) => {
    const row = top + i + 1;
    const inner = cells.map((cell, column) => cellXml(cell, `${letters(left + column)}${row}`)).join("");
    return `<row r="${row}"${hiddenRows.includes(row) ? ' hidden="1"' : ""}>${inner}</row>`;
  });
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join("");
  return `<worksheet xmlns="${MAIN}"><sheetData>${body.join("")}${more}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`;
}

/** Each sheet is rows, or `{ rows, … }`. Style n has the nth of `formats`. `change` rewrites every part. */
export function xlsx(sheets, { formats = [], settings = "", program = "Microsoft Excel", change = (xml) => xml } = {}) {
  const list = Object.entries(sheets).map(([name, sheet]) => ({ name, ...(sheet.length ? { rows: sheet } : sheet) }));
  const each = (items, write) => items.map(write).join("");
  const parts = {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/xl/workbook.xml" ContentType="${TYPES}.sheet.main+xml"/><Override PartName="/xl/styles.xml" ContentType="${TYPES}.styles+xml"/></Types>`,
    "docProps/app.xml": `<Properties><Application>${program}</Application></Properties>`,
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${each(list, ({ name, state = "visible" }, i) => `<sheet name="${name}" sheetId="${i + 1}" state="${state}" r:id="r${i}"/>`)}</sheets>${settings}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each(list, ({ kind = "worksheet" }, i) => `<Relationship Id="r${i}" Type="${RELATIONS}/${kind}" Target="${kind}s/s${i}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}"><numFmts>${each(formats, (code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${code.replaceAll('"', "&quot;")}"/>`)}</numFmts><cellXfs><xf numFmtId="0"/>${each(formats, (_, i) => `<xf numFmtId="${164 + i}"/>`)}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      list.map((sheet, i) => [`xl/${sheet.kind ?? "worksheet"}s/s${i}.xml`, sheet.xml ?? sheetXml(sheet)]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(change(xml))])));
}

/** Reads a file named b: all its cells or, if `numbers` gives their positions, some columns of numbers. */
export async function readBook(bytes, request = {}, numbers = undefined) {
  const readAt = (into, at) => {
    const piece = bytes.subarray(at, at + into.length);
    into.set(piece);
    return piece.length;
  };
  const size = bytes.length;
  const files = new InputFiles({
    files: { about: () => ({ kind: "file", size }), open: (path) => ({ path, size, readAt }) },
  });
  const table = await openTable({ file: "b", ...request }, files);
  const rows = numbers ? [] : await allRows(table);
  return {
    numbers: numbers && (await numberColumns(table, numbers)).map((column) => [...column]),
    tables: files.tables,
    cells: [table.columns, ...rows.map(({ cells }) => cells)],
    places: rows.map(({ place }) => place),
    said: files.diagnostics.warnings.map(({ code, message }) => `${code} ${message}`).join("\n"),
  };
}

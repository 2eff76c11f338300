// SheetJS is not used here: in this format it misses hidden sheets and rows, and percentages styled by their column.
import { refuse } from "../../model/faults.js";
import { utf8Text } from "../bytes.js";
import type { OpenFile } from "../host.js";
import { isBlank, SAMPLE_ROWS } from "../table/header.js";
import { type Cell, Percentage } from "../table/table.js";
import { type CheckCells, type InputSheet, type SheetRow, type Tab, UNCALCULATED, type Workbook } from "./sheet.js";
import { HAS_PASSWORD } from "./xls.js";
import { unpack } from "./zip-parts.js";

/** Finds elements, with their attributes and their contents. */
function elements(name: string): RegExp {
  return new RegExp(`<(${name})((?:\\s+[\\w:.-]+\\s*=\\s*(?:"[^"]*"|'[^']*'))*)\\s*(?:/>|>([^]*?)</\\1>)`, "g");
}

const STYLES = elements("style:style");
const TABLES = elements("table:table");
const ROWS = elements("table:table-row");
const CELLS = elements("table:(?:covered-)?table-cell");
const PARAGRAPHS = elements("text:p");
/** Comments and drawings lie inside cells, with paragraphs of their own. */
const ATTACHMENTS = elements("office:annotation|draw:[\\w-]+");
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

type Attributes = Record<string, string | undefined>;

function unescaped(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (entity, numeric, name) =>
    numeric ? String.fromCodePoint(Number(`0${name}`)) : (ENTITIES[name] ?? entity),
  );
}

function attributesOf(text: string): Attributes {
  const attributes: Attributes = {};
  for (const [, name, double, single] of text.matchAll(/([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g))
    attributes[name] = double ?? single;
  return attributes;
}

function textIn(contents: string): string {
  const lines = Array.from(contents.replace(ATTACHMENTS, "").matchAll(PARAGRAPHS), ([, , , line = ""]) =>
    line.replace(/<text:(s|tab|line-break)\b[^>]*>/g, " ").replace(/<[^>]*>/g, ""),
  );
  return unescaped(lines.join("\n"));
}

function storedIn(cell: Attributes, contents: string): Cell {
  const type = cell["office:value-type"];
  if (cell["calcext:value-type"] === "error") return textIn(contents) || "#ERROR";
  if (type === "date") return cell["office:date-value"]?.replace(/T00:00:00$/, "") ?? null;
  if (type === "time") return cell["office:time-value"] ?? null;
  if (type === "boolean") return cell["office:boolean-value"]?.toLowerCase() === "true";
  if (type !== "string" && cell["office:value"]) {
    const value = Number(cell["office:value"]);
    return type === "percentage" && Number.isFinite(value) ? new Percentage(value) : value;
  }
  if (cell["table:formula"] && type !== "string" && !contents.includes("<text:p")) return UNCALCULATED;
  return unescaped(cell["office:string-value"] ?? "") || textIn(contents);
}

/** Equal neighbours are stored once, with a count. Blank ones are only stepped over. */
function sheetIn(xml: string, checkCells: (count: number) => void, mostRows = Infinity): InputSheet {
  const sheet: InputSheet = { rows: [], merges: [] };
  let row = 0;
  let count = 0;
  for (const [, , rowAttributes, cells = ""] of xml.matchAll(ROWS)) {
    const { "table:number-rows-repeated": times = 1, "table:visibility": visibility } = attributesOf(rowAttributes);
    const found: SheetRow = { row, cells: [], hidden: visibility !== undefined && visibility !== "visible" };
    let column = 0;
    for (const [, , attributes, contents = ""] of cells.matchAll(CELLS)) {
      const cell = attributesOf(attributes);
      const value = storedIn(cell, contents);
      const [repeats, height, width] = ["columns-repeated", "rows-spanned", "columns-spanned"].map((name) =>
        Number(cell[`table:number-${name}`] ?? 1),
      );
      if (height * width > 1)
        sheet.merges.push({ top: row, left: column, bottom: row + height - 1, right: column + width - 1 });
      if (!isBlank(value)) {
        count += repeats * Number(times);
        checkCells(count);
        for (let i = 0; i < repeats; i++) found.cells[column + i] = value;
        if (cell["table:formula"]) {
          found.formulas ??= [];
          for (let i = 0; i < repeats; i++) found.formulas.push(column + i);
        }
      }
      column += repeats;
    }
    for (let i = 0; i < Number(times) && found.cells.length > 0; i++) sheet.rows.push({ ...found, row: row + i });
    row += Number(times);
    if (sheet.rows.length >= mostRows) break;
  }
  return sheet;
}

/** Opens an OpenDocument spreadsheet. Its sheets share one part, which is unpacked whole. */
export function openOds(file: OpenFile, checkCells: CheckCells): Workbook {
  const parts = unpack(file, (name) => /^(content|settings|meta|META-INF\/manifest)\.xml$/.test(name));
  const textOf = (name: string): string => (parts[`${name}.xml`] ? utf8Text(parts[`${name}.xml`]) : "");
  if (textOf("META-INF/manifest").includes("encryption-data")) refuse(file.path, HAS_PASSWORD);
  const xml = textOf("content");
  if (!/<\/office:document-content>\s*$/.test(xml.slice(-100))) throw new Error("its contents are cut short");
  const body = xml.indexOf("<office:spreadsheet");
  if (body < 0) refuse(file.path, "this OpenDocument file is not a workbook. Save the table as ods, xlsx or CSV.");
  const hiding = [...xml.slice(0, body).matchAll(STYLES)]
    .filter(([style]) => /table:display=["']false/.test(style))
    .map(([, , attributes]) => attributesOf(attributes)["style:name"]);
  // Copies of linked files follow the sheets, in tables of their own.
  const sheets = [...xml.slice(body).matchAll(TABLES)].filter(
    ([, , attributes]) => !/table:name=["'](&apos;|')\w+:/.test(attributes),
  );
  const tabs = sheets.map(([, , attributes, rows = ""]): Tab => {
    const { "table:name": written = "", "table:style-name": style } = attributesOf(attributes);
    const name = unescaped(written);
    const check = (count: number): void => checkCells(count, `${file.path}[${name}]`);
    return {
      name,
      hidden: hiding.includes(style),
      firstRows: () => sheetIn(rows, check, SAMPLE_ROWS).rows,
      read: () => sheetIn(rows, check),
    };
  });
  return {
    tabs,
    calculated: /<meta:generator>[^<]*Office/.test(textOf("meta")),
    manual: /"AutoCalculate"[^>]*>false/.test(textOf("settings")),
  };
}

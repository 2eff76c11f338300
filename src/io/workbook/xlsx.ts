import { read, type WorkBook } from "@e965/xlsx";
import { zipSync } from "fflate";
import { refuse } from "../../model/faults.js";
import { dataView, utf8Bytes, utf8Text } from "../bytes.js";
import type { OpenFile } from "../host.js";
import { STORED_VALUES, sheetOf } from "./excel-cells.js";
import type { CheckCells, InputSheet, Tab, Workbook } from "./sheet.js";
import { closedStart, plainSheetXml } from "./sheet-xml.js";
import { type Parts, unpack } from "./zip-parts.js";

/** The parts that all sheets need: the list of sheets, the texts and the formats. */
const SHARED =
  /^(?!.*(calcChain|vbaProject|comments))(\[Content_Types\]\.xml|(_rels|docProps|xl|xl\/(_rels|theme|persons))\/[^/]*\.(xml|rels|bin))$/i;
/** As much of each sheet as is unpacked to choose among them. */
const START_BYTES = 2 ** 17;
const CALCULATING_PROGRAMS = /^Microsoft.* Excel|Office|Calc|WPS|Numbers|Gnumeric/i;
/** Built-in date formats of East Asian editions, which SheetJS does not know, and one that it does. */
const EASTERN_DATES = /(<(?:\w+:)?xf\s[^>]*numFmtId=["'])(?:2[7-9]|3[0-6]|5[0-8])\b/g;
const PLAIN_DATE = 14;
/** Types of xlsb records, from [MS-XLSB]. Those of cells lie between the first two. */
const RECORD = { firstCell: 1, lastCell: 18, endOfSheet: 130, calculation: 157 };

/** The whole records of a part of an xlsb file. */
function* recordsOf(bytes: Uint8Array): Generator<{ type: number; start: number; end: number }> {
  let at = 0;
  const next = (): number => {
    let value = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      more = bytes[at] >= 128;
      value += (bytes[at++] % 128) * scale;
    }
    return value;
  };
  while (at < bytes.length) {
    const type = next();
    const end = next() + at;
    if (!(end <= bytes.length)) return;
    yield { type, start: at, end };
    at = end;
  }
}

function calculationOf(parts: Parts): Pick<Workbook, "calculated" | "manual"> {
  const textOf = (name: string): string => (parts[name] ? utf8Text(parts[name]) : "");
  const program = /<(?:\w+:)?Application>([^<]+)/.exec(textOf("docProps/app.xml"))?.[1];
  const calculates = program === undefined || CALCULATING_PROGRAMS.test(program);
  const binary = parts["xl/workbook.bin"];
  for (const { type, start } of binary ? recordsOf(binary) : [])
    if (type === RECORD.calculation)
      return { calculated: calculates, manual: dataView(binary).getUint32(start + 4) === 0 };
  const settings = /<(?:\w+:)?calcPr\s[^>]*/.exec(textOf("xl/workbook.xml"))?.[0] ?? "";
  return {
    // Libraries that pose as Excel give themselves away by asking it to calculate when it opens the file.
    calculated: calculates && !/\bfullCalcOnLoad=["'](1|true)/.test(settings),
    manual: /\bcalcMode=["']manual/.test(settings),
  };
}

/** The paths of the parts that are worksheets, by the id under which the workbook lists them. */
function worksheetPaths(relations: string): Map<string | undefined, string> {
  const paths = new Map<string | undefined, string>();
  for (const [tag] of relations.matchAll(/<(?:\w+:)?Relationship\s[^>]*>/g)) {
    const attribute = (name: string): string => new RegExp(`\\s${name}=["']([^"']*)`).exec(tag)?.[1] ?? "";
    if (attribute("Type").endsWith("/worksheet"))
      paths.set(attribute("Id"), `xl/${attribute("Target").replace(/^\/?xl\//, "")}`);
  }
  return paths;
}

/** A sheet's part, made ready for SheetJS. */
interface SheetPart {
  bytes: Uint8Array;
  cells: number;
  /** It reaches the end of the sheet. */
  whole: boolean;
  /** SheetJS tells which rows of an xlsx are hidden only along with all styles, which is slower. */
  hidesRows?: boolean;
}

function binaryPart(bytes: Uint8Array): SheetPart {
  let [cells, length, whole] = [0, 0, false];
  for (const { type, end } of recordsOf(bytes)) {
    if (type >= RECORD.firstCell && type <= RECORD.lastCell) cells++;
    whole ||= type === RECORD.endOfSheet;
    length = end;
  }
  return { bytes: bytes.subarray(0, length), cells, whole };
}

function xmlPart(bytes: Uint8Array, calculated: boolean): SheetPart {
  const xml = utf8Text(bytes);
  const whole = /(<\/(\w+:)?worksheet>|<(\w+:)?worksheet\b[^>]*\/>)\s*$/.test(xml.slice(-1000));
  let cells = 0;
  for (const end = /<\/(?:\w+:)?c>/g; end.test(xml); ) cells++;
  const plain = plainSheetXml(whole ? xml : closedStart(xml), calculated);
  const hidesRows = /<(?:\w+:)?row\s[^>]*\bhidden=["'](1|true)/.test(xml);
  return { bytes: plain === xml ? bytes : utf8Bytes(plain), cells, whole, hidesRows };
}

/** Opens an xlsx, xlsm or xlsb file. SheetJS unpacks all that it is given, so it is given only the parts that are needed. */
export function openXlsx(file: OpenFile, checkCells: CheckCells): Workbook {
  const shared = unpack(file, (name) => SHARED.test(name));
  const relations = shared["xl/_rels/workbook.xml.rels"] ?? shared["xl/_rels/workbook.bin.rels"];
  if (!relations) refuse(file.path, "this zip file is not a workbook. Unpack it, or save the table as xlsx or CSV.");
  if (shared["xl/styles.xml"])
    shared["xl/styles.xml"] = utf8Bytes(utf8Text(shared["xl/styles.xml"]).replace(EASTERN_DATES, `$1${PLAIN_DATE}`));
  const calculation = calculationOf(shared);
  const paths = worksheetPaths(utf8Text(relations));
  const prepared = (path: string, bytes: Uint8Array): SheetPart =>
    path.endsWith(".bin") ? binaryPart(bytes) : xmlPart(bytes, calculation.calculated);
  const parse = (sheets: Parts, cellStyles = false): WorkBook =>
    read(zipSync({ ...shared, ...sheets }, { level: 0 }), { ...STORED_VALUES, cellStyles });
  const sheetIn = (book: WorkBook, name: string): InputSheet => {
    if (!Object.hasOwn(book.Sheets, name)) throw new Error(`its sheet ${name} cannot be read`);
    return sheetOf(book.Sheets[name], Boolean(book.Workbook?.WBProps?.date1904));
  };
  const readWhole = (name: string, path: string): InputSheet => {
    const part = prepared(path, unpack(file, (other) => other === path)[path] ?? new Uint8Array());
    if (!part.whole) throw new Error(`its sheet ${name} is cut short`);
    checkCells(part.cells, `${file.path}[${name}]`);
    return sheetIn(parse({ [path]: part.bytes }, part.hidesRows), name);
  };

  const wanted = new Set(paths.size > 1 ? paths.values() : []);
  const starts = wanted.size > 0 ? unpack(file, (name) => wanted.has(name), START_BYTES) : {};
  const outline = parse(
    Object.fromEntries(
      Object.entries(starts).map(([path, bytes]) => [path, prepared(path, bytes.subarray(0, START_BYTES)).bytes]),
    ),
  );
  const listed: { name?: string; Hidden?: number; id?: string; strRelID?: string }[] = outline.Workbook?.Sheets ?? [];
  const tabs = listed.flatMap(({ name = "", Hidden, id, strRelID }): Tab[] => {
    const path = paths.get(id ?? strRelID);
    if (path === undefined) return [];
    const read = (): InputSheet => readWhole(name, path);
    const firstRows = (): InputSheet["rows"] => {
      const rows = Object.hasOwn(outline.Sheets, name) ? sheetIn(outline, name).rows : [];
      // Cells that hold only formats may fill the whole start.
      return rows.length > 0 || starts[path]?.length < START_BYTES ? rows : read().rows;
    };
    return [{ name, hidden: Boolean(Hidden), firstRows, read }];
  });
  return { tabs, ...calculation };
}

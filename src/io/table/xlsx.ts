import { strFromU8, strToU8, Unzip, UnzipInflate, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { listed, refuse, shown, suggestion } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { bytesAt, joinedBytes, latin1Text } from "../bytes.js";
import type { OpenFile } from "../host.js";
import type { InputFiles } from "../input-files.js";
import { batchOfCells, cellOf } from "./cell-numbers.js";
import { unlessDamaged } from "./columnar.js";
import { findHeader, rowWithNames, SAMPLE_ROWS, warnOfBlankRows, widthOf } from "./header.js";
import { NumberStyle } from "./number-style.js";
import { type Cell, CellFaults, nameKey, type Table, type TableRequest } from "./table.js";

interface InputSheet {
  name: string;
  rows: Cell[][];
}

/** Counts the bytes as they unpack, since the sizes that a zip file states may be false. */
function unpack(file: OpenFile): Record<string, Uint8Array> {
  const parts: Record<string, Uint8Array> = Object.create(null);
  let size = 0;
  const unzip = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    const pieces: Uint8Array[] = [];
    entry.ondata = (error, piece, last) => {
      if (error) throw error;
      size += piece.length;
      if (size > LIMITS.workbookBytes)
        refuse(
          file.path,
          `the workbook unpacks to more than the limit of ${LIMITS.workbookBytes / 2 ** 20} MiB. Save the table as CSV, which may have any size.`,
        );
      pieces.push(piece);
      if (last) parts[entry.name] = joinedBytes(pieces);
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  if (!latin1Text(bytesAt(file, Math.max(file.size - 66_000, 0), 66_000)).includes("PK\x05\x06"))
    throw new Error("its directory is missing");
  for (let at = 0; at < file.size; at += 65_536) unzip.push(bytesAt(file, at, 65_536), at + 65_536 >= file.size);
  if (!parts["xl/workbook.xml"])
    refuse(file.path, "this zip file is not an xlsx workbook. Unpack it, or save the table as xlsx or CSV.");
  return parts;
}

/** The library reads an error such as #DIV/0!, and a formula that was never calculated, as a blank. They become text. */
function withErrorsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^>]*\bt=)["']e["']/g, '$1"str"')
    .replace(
      /<((?:\w+:)?)c(\s[^>/]*)>\s*<\1f\b(?:[^>]*\/>|[^>]*>[^<]*<\/\1f>)\s*(?:<\1v\s*\/>|<\1v><\/\1v>)?\s*<\/\1c>/g,
      (cell, prefix, attributes: string) =>
        /\bt=["']str["']/.test(attributes)
          ? cell
          : `<${prefix}c${attributes.replace(/\st=["']\w+["']/, "")} t="str"><${prefix}v>#UNCALCULATED FORMULA</${prefix}v></${prefix}c>`,
    );
}

const workbooks = new WeakMap<OpenFile, Promise<InputSheet[]>>();

async function readSheets(file: OpenFile): Promise<InputSheet[]> {
  const parts = unpack(file);
  for (const name of Object.keys(parts).filter((part) => part.startsWith("xl/worksheets/")))
    parts[name] = strToU8(withErrorsAsText(strFromU8(parts[name])));
  const sheets = await readWorkbook(zipSync({ ...parts }, { level: 0 }).buffer as ArrayBuffer);
  return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(cellOf)) }));
}

function chooseSheet(all: readonly InputSheet[], { file, sheet, role, expected }: TableRequest): InputSheet {
  const names = all.map(({ name }) => name);
  const named = (wanted: string | undefined): InputSheet | undefined =>
    all.find(({ name }) => wanted !== undefined && nameKey(name) === nameKey(wanted));
  if (sheet !== undefined)
    return (
      named(sheet) ??
      refuse(
        file,
        `the workbook has no sheet ${shown(sheet)}.${suggestion(sheet, names, ` Its sheets are ${listed(names)}.`)}`,
      )
    );
  const filled = all.filter(({ rows }) => rows.some((row) => widthOf(row) > 0));
  const fitting =
    filled.length <= 1
      ? filled
      : filled.filter(({ rows }) => rowWithNames(rows.slice(0, SAMPLE_ROWS), expected).matches > 0);
  if (filled.length === 0) refuse(file, "the workbook is empty.");
  return (
    named(role) ??
    (fitting.length === 1
      ? fitting[0]
      : refuse(file, `the workbook has several sheets (${listed(names)}). Set sheet to the one to read.`))
  );
}

/** The sheet of a workbook that the request names or fits. */
export async function openWorkbook(file: OpenFile, request: TableRequest, inputFiles: InputFiles): Promise<Table> {
  const sheets = workbooks.get(file) ?? unlessDamaged(file.path, "workbook", () => readSheets(file));
  workbooks.set(file, sheets);
  const { name, rows } = chooseSheet(await sheets, request);
  const label = `${file.path}[${name}]`;
  const {
    row: header,
    columns,
    titles,
  } = findHeader(rows.slice(0, SAMPLE_ROWS), request.expected, label, inputFiles.diagnostics);
  const last = rows.findLastIndex((row) => widthOf(row) > 0);
  const inside = Array.from({ length: last - header }, (_, i) => header + 1 + i);
  // In a table of one column, a blank row is an empty cell.
  const kept = inside.filter((row) => columns.length === 1 || widthOf(rows[row]) > 0);
  const place = (row: number): string => `${label}:${kept[row] + 1}`;
  const table: Table = {
    label,
    columns,
    titles,
    style: new NumberStyle(request.decimal),
    count: kept.length,
    sample: async () => kept.slice(0, SAMPLE_ROWS).map((row) => rows[row]),
    async *batches(selection) {
      const faults = new CellFaults(label);
      const column = (position: number): Cell[] => kept.map((row) => rows[row][position] ?? null);
      const cells = [...selection.numbers, ...selection.cells].map(column);
      const batch = batchOfCells(table, selection, cells, { length: kept.length, place }, faults);
      faults.stopIfAny();
      warnOfBlankRows(
        inside.length - kept.length,
        `${label}:${(inside.find((row, i) => row !== kept[i]) ?? 0) + 1}`,
        inputFiles.diagnostics,
      );
      const stray = kept.findIndex((row) => widthOf(rows[row]) > columns.length);
      if (stray >= 0)
        inputFiles.diagnostics.warn(
          "unused-columns",
          `${place(stray)}: cells to the right of the last heading are not read.`,
        );
      if (kept.length > 0) yield batch;
    },
  };
  return table;
}

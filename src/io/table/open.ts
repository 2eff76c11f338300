import { refuse } from "../../model/faults.js";
import { bytesAt, hexOf } from "../bytes.js";
import type { OpenFile } from "../host.js";
import type { InputFiles } from "../input-files.js";
import { filesBehind } from "./file-patterns.js";
import { refuseCopies, stackedTable } from "./stack.js";
import type { Table, TableRequest } from "./table.js";

const UNSUPPORTED: [RegExp, string][] = [
  [/^46454131/, "Feather version 1. Write it as version 2, which is Arrow."],
  [/^(28b52ffd|fd377a58|425a683.314159|377abcaf)/, "compressed in a format other than gzip. Unpack it first."],
];

/** Whether a file starts as a workbook does. */
export function isWorkbook(file: OpenFile): boolean {
  return /^(504b0304|d0cf11e0)/.test(hexOf(bytesAt(file, 0, 8)));
}

/** The first bytes tell the format, whatever the file is called. */
async function openFile(request: TableRequest, inputFiles: InputFiles): Promise<Table> {
  const file = inputFiles.open(request.file, request.place);
  const magic = hexOf(bytesAt(file, 0, 8));
  if (isWorkbook(file)) return (await import("../workbook/open.js")).openWorkbook(file, request, inputFiles);
  if (magic.startsWith("4152524f5731") || magic.startsWith("ffffffff"))
    return (await import("./arrow.js")).openArrow(file, request, inputFiles);
  if (/^50415231(?![2-7]|0[9ad])/.test(magic) || (magic.startsWith("50415231") && /\.(parquet|pq)$/i.test(file.path)))
    return (await import("./parquet.js")).openParquet(file, request, inputFiles);
  for (const [start, what] of UNSUPPORTED) if (start.test(magic)) refuse(file.path, `the file is ${what}`);
  return (await import("./csv.js")).CsvTable.open(file, request, inputFiles);
}

/** Opens a table in any format: a file, or the stacked rows of the files in a folder or behind a pattern. */
export async function openTable(request: TableRequest, inputFiles: InputFiles): Promise<Table> {
  const paths = filesBehind(request, inputFiles);
  if (!paths) return openFile(request, inputFiles);
  const tables: Table[] = [];
  for (const file of paths) tables.push(await openFile({ ...request, file }, inputFiles));
  await refuseCopies(
    paths.map((path) => inputFiles.open(path)),
    tables,
  );
  return stackedTable(request.file, tables);
}

import { listed, refuse } from "../../model/faults.js";
import type { HostFiles } from "../host.js";
import type { InputFiles } from "../input-files.js";
import type { TableRequest } from "./table.js";

const TABLE_ENDINGS = /\.(csv|tsv|txt|dat|prn|rpt|fac|parquet|pq|arrow|feather|ipc|xls[xmb]?|ods)(\.gz)?$/i;
/** What Spark, Excel and the system leave beside the data: _SUCCESS, checksums, lock files. */
const BY_PRODUCTS = /^([._]|~\$)|^(thumbs\.db|desktop\.ini)$/i;

/** batch-2 before batch-10, and the same on every machine. */
function inNaturalOrder(names: readonly string[]): string[] {
  const key = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  return names.toSorted((a, b) => (key(a) < key(b) || (key(a) === key(b) && a < b) ? -1 : 1));
}

/** The tables that lie directly in a folder, and the names of all else that a user put there. */
export function tablesIn(folder: string, files: HostFiles): { tables: string[]; others: string[] } {
  const names = inNaturalOrder(files.namesIn(folder).filter((name) => !BY_PRODUCTS.test(name)));
  const isTable = (name: string): boolean =>
    (TABLE_ENDINGS.test(name) || /^part-\d+/.test(name)) && files.about(files.resolve(folder, name))?.kind === "file";
  return {
    tables: names.filter(isTable).map((name) => files.resolve(folder, name)),
    others: names.filter((name) => !isTable(name)),
  };
}

function inFolder(folder: string, place: string, { host: { files }, diagnostics }: InputFiles): string[] {
  const { tables, others } = tablesIn(folder, files);
  const inner = others.filter((name) => files.about(files.resolve(folder, name))?.kind === "folder");
  if (inner.length > 0)
    refuse(
      place,
      `${folder} holds the ${inner.length > 1 ? "folders" : "folder"} ${listed(inner)}, whose rows would be left out. Name the files by a pattern, such as ${folder}/*/*.parquet, or name one folder.`,
    );
  if (tables.length === 0)
    refuse(place, `${folder} is a folder that holds no table. Name a file, or a folder of them.`);
  if (others.length > 0)
    diagnostics.warn("files-left-out", `${folder}: ${listed(others)} not read, as no table has that ending.`);
  return tables;
}

/** The files that a path with * and ? matches. Neither stands for a slash. */
function matching(pattern: string, files: HostFiles): string[] {
  if (!/[*?]/.test(pattern)) return files.about(pattern) ? [pattern] : [];
  const last = pattern.split(/[\\/]/).at(-1) as string;
  const escaped = last.replace(/[.+^${}()|[\]\\]/g, "\\$&");
  const test = new RegExp(`^${escaped.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "is");
  return matching(files.folderOf(pattern), files)
    .filter((folder) => files.about(folder)?.kind === "folder")
    .flatMap((folder) =>
      inNaturalOrder(files.namesIn(folder))
        .filter((name) => test.test(name) && !BY_PRODUCTS.test(name))
        .map((name) => files.resolve(folder, name)),
    );
}

/** The files behind a folder or a pattern; undefined for the path of one file. */
export function filesBehind({ file, place }: TableRequest, inputFiles: InputFiles): string[] | undefined {
  const { files } = inputFiles.host;
  const kind = files.about(file)?.kind;
  if (kind === "folder") return inFolder(file, place?.() ?? "", inputFiles);
  if (kind === "file" || !/[*?]/.test(file)) return undefined;
  const found = matching(file, files).filter((path) => files.about(path)?.kind === "file");
  return found.length > 0
    ? found
    : refuse(place?.() ?? "", `no file matches ${file}. A path in a model is relative to the file that names it.`);
}

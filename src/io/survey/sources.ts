import { listed, refuse } from "../../model/faults.js";
import { stemOf } from "../../model/file-names.js";
import type { TableSource } from "../../model/schema.js";
import type { HostFiles } from "../host.js";
import type { InputFiles } from "../input-files.js";
import { filesBehind, tablesIn } from "../table/file-patterns.js";
import { openTable } from "../table/open.js";
import { isIndexName } from "../table/records.js";
import { nameKey, type Table } from "../table/table.js";
import type { Finding } from "./findings.js";
import { type Shape, shapeOf } from "./shape.js";

/** A file that the user named, or that lies in a folder which they named. */
export interface FoundFile {
  path: string;
  /** Whether the user named it, rather than its folder. */
  isNamed: boolean;
  isInSubfolder: boolean;
}

/** One table: a file, or the batches behind a folder or a pattern. */
export interface Source extends FoundFile {
  name: string;
  table: Table;
  shape: Shape;
  findings: Finding[];
}

export type TableSettings = Omit<TableSource, "file">;

const DEEPEST_FOLDER = 4;
const BATCH_NAMES = /(^|[\s_.-])(part|batch|chunk|block|teil)[\s_.-]?\d+/i;

/** Opens a table, and goes once through its labels. */
export async function openSource(found: FoundFile, reading: TableSettings, inputFiles: InputFiles): Promise<Source> {
  const { path } = found;
  const table = await openTable({ ...reading, file: path, role: "scenarios" }, inputFiles);
  return { ...found, name: stemOf(path), table, shape: await shapeOf(table), findings: [] };
}

function tablesUnder(folder: string, inputFiles: InputFiles, depth = 0): string[] {
  const { files } = inputFiles.host;
  const { tables, others } = tablesIn(folder, files);
  const isFolder = (name: string): boolean =>
    depth < DEEPEST_FOLDER && files.about(files.resolve(folder, name))?.kind === "folder";
  const unread = others.filter((name) => !isFolder(name));
  if (unread.length > 0)
    inputFiles.diagnostics.warn(
      "files-left-out",
      `${folder}: ${listed(unread)} not read, as no table has that ending.`,
    );
  const inner = others.filter(isFolder).map((name) => files.resolve(folder, name));
  return [...tables, ...inner.flatMap((path) => tablesUnder(path, inputFiles, depth + 1))];
}

function hasOwnIds({ table, shape }: Source): boolean {
  return shape.layout === "across" || (shape.id !== undefined && !isIndexName(table.columns[shape.id]));
}

function sharesIds(one: Source, other: Source): boolean {
  const { ids } = one.shape;
  for (let row = 0; row < ids.length; row++) if (other.shape.ids.rowOf(ids.at(row)) !== undefined) return true;
  return false;
}

/** Whether a file goes on where others end. Without ids, only its name or a subfolder of its own can say so. */
function continues(batches: readonly Source[], next: Source): boolean {
  const columnsOf = ({ table }: Source): string => table.columns.map(nameKey).sort().join("\n");
  if (columnsOf(batches[0]) !== columnsOf(next) || next.shape.layout === "across") return false;
  if (next.shape.layout === "long" && next.shape.names.toSorted().join() !== batches[0].shape.names.toSorted().join())
    return false;
  const lettersOf = ({ name }: Source): string => name.replace(/^part-\d+.*/, "part").replace(/\d+/g, "");
  const isNumbered = lettersOf(batches[0]) === lettersOf(next);
  if (!hasOwnIds(next)) return isNumbered && (next.isInSubfolder || BATCH_NAMES.test(next.name));
  return !batches.some((batch) => sharesIds(batch, next));
}

function commonStart(texts: readonly string[]): string {
  const end = texts[0].split("").findIndex((letter, i) => texts.some((text) => text[i] !== letter));
  return end < 0 ? texts[0] : texts[0].slice(0, end);
}

/** A folder or a pattern that stands for just these files, and the entity's name. */
function stackOf(paths: readonly string[], isInSubfolder: boolean, inputFiles: InputFiles): [string, string] {
  const { files } = inputFiles.host;
  const backwards = (text: string): string => text.split("").reverse().join("");
  const start = commonStart(paths).replace(/\d+$/, "");
  const end = backwards(commonStart(paths.map((path) => backwards(path.slice(start.length))))).replace(/^\d+/, "");
  const folder = files.folderOf(paths[0]);
  const { tables, others } = tablesIn(folder, files);
  const path = [
    ...(isInSubfolder && others.length === 0 && tables.length === paths.length ? [folder] : []),
    `${start}*${end}`,
    start + "?".repeat(paths[0].length - start.length - end.length) + end,
  ].find((file) => filesBehind({ file }, inputFiles)?.toSorted().join() === paths.toSorted().join());
  if (!path)
    refuse(
      paths[0],
      `${listed(paths)} seem to be batches of one table, but no pattern names them alone. Put them in a folder of their own.`,
    );
  const stem = (start.split(/[\\/]/).at(-1) as string).replace(/[\s_.-]*(part|batch|chunk|block|teil)?[\s_.-]*$/i, "");
  return [path, (isInSubfolder ? "" : stem) || stemOf(folder)];
}

/** The files behind some files, folders and patterns, each once. */
export function filesFrom(from: readonly string[], inputFiles: InputFiles): FoundFile[] {
  const { files } = inputFiles.host;
  const found = new Map<string, FoundFile>();
  for (const given of from) {
    const isFolder = files.about(given)?.kind === "folder";
    const paths = isFolder ? tablesUnder(given, inputFiles) : (filesBehind({ file: given }, inputFiles) ?? [given]);
    if (paths.length === 0)
      refuse("--from", `${given} is a folder that holds no table. Name the files, or their folder.`);
    for (const path of paths)
      found.set(files.relative(".", path), {
        path: files.resolve(".", path),
        isNamed: !isFolder,
        isInSubfolder: isFolder && (from.length > 1 || files.relative(given, path).includes("/")),
      });
  }
  return [...found.values()];
}

/** Sorts files into tables: each alone, or with the other batches of its table. */
export function batchesAmong(sources: readonly Source[], files: HostFiles): Source[][] {
  const groups: Source[][] = [];
  for (const source of sources) {
    const group = groups.find(
      (batches) => files.folderOf(batches[0].path) === files.folderOf(source.path) && continues(batches, source),
    );
    if (group) group.push(source);
    else groups.push([source]);
  }
  return groups;
}

/** The one table that some batches make, under the name of its entity. */
export async function stacked(
  batches: readonly Source[],
  reading: TableSettings,
  inputFiles: InputFiles,
): Promise<Source> {
  const { files } = inputFiles.host;
  const [first] = batches;
  const { isNamed, isInSubfolder } = first;
  if (batches.length === 1) {
    const folder = files.folderOf(first.path);
    return isInSubfolder && tablesIn(folder, files).tables.length === 1 ? { ...first, name: stemOf(folder) } : first;
  }
  const [path, name] = stackOf(
    batches.map(({ path }) => path),
    isInSubfolder,
    inputFiles,
  );
  const evidence = hasOwnIds(first) ? "no id in common" : "numbered names";
  const text = `${batches.length} files with the same columns and ${evidence} are stacked as batches of one table. If they are different entities, list each.`;
  const stack = await openSource({ path, isNamed, isInSubfolder }, reading, inputFiles);
  return { ...stack, name, findings: [{ topic: "file", text, warning: "files-stacked" }] };
}

/** The tables behind some files, folders and patterns, with the batches of one table stacked. */
export async function sourcesOf(
  from: readonly string[],
  reading: TableSettings,
  inputFiles: InputFiles,
): Promise<Source[]> {
  const opened: Source[] = [];
  for (const found of filesFrom(from, inputFiles)) {
    const source = await inputFiles.diagnostics.attempt(() => openSource(found, reading, inputFiles));
    if (source) opened.push(source);
  }
  inputFiles.diagnostics.stopIfFaulty();
  const sources: Source[] = [];
  for (const batches of batchesAmong(opened, inputFiles.host.files))
    sources.push(await stacked(batches, reading, inputFiles));
  return sources;
}

import { refuse } from "../../model/faults.js";
import type { ModelInput } from "../../model/schema.js";
import { dotted, isMap, type Path } from "../../model/validate.js";
import type { HostFiles } from "../host.js";
import type { InputFiles } from "../input-files.js";
import type { Table } from "../table/table.js";
import { type Document, readDocument } from "./document.js";
import { isDocumentPath } from "./document-path.js";
import type { Source } from "./named-table.js";
import { tableNamed } from "./named-table.js";
import { warnOfNoRules } from "./no-rules.js";

function within({ value, locate, folder }: Source, key: string): Source {
  return { value: (value as Record<string, unknown>)[key], folder, locate: (path) => locate([key, ...path]) };
}

/** A section that stands in a YAML file of its own, bare or under its key. */
async function ownFile(source: Source, key: string, inputFiles: InputFiles): Promise<Source> {
  if (typeof source.value !== "string" || !isDocumentPath(source.value)) return source;
  const { files } = inputFiles.host;
  const path = files.resolve(source.folder, source.value);
  const file = { ...(await readDocument(path, inputFiles, () => source.locate([]))), folder: files.folderOf(path) };
  return isMap(file.value) && Object.keys(file.value).join() === key ? within(file, key) : file;
}

async function structure(source: Source, key: "hierarchy" | "rules", inputFiles: InputFiles): Promise<Document> {
  const section = await ownFile(source, key, inputFiles);
  if (key === "rules" && section !== source) warnOfNoRules(section, inputFiles.diagnostics);
  if (typeof section.value !== "string" && !(isMap(section.value) && "file" in section.value)) return section;
  const { HIERARCHY_COLUMNS, RULE_COLUMNS, hierarchyTable, rulesTable } = await import("./tabular.js");
  const table = await tableNamed(
    section,
    key,
    { role: key, expected: key === "rules" ? RULE_COLUMNS : HIERARCHY_COLUMNS, ragged: true },
    inputFiles,
  );
  if (!table) inputFiles.diagnostics.stopIfFaulty();
  return (key === "rules" ? rulesTable : hierarchyTable)(table as Table, inputFiles.diagnostics);
}

/** Spells out the short forms of `scenarios` and its `file`, with paths that can be opened. */
function withFileList(source: Source, files: HostFiles): Source {
  const section =
    typeof source.value === "string" || Array.isArray(source.value) ? { file: source.value } : source.value;
  if (!isMap(section) || section.file === undefined) return source;
  const file = [section.file].flat().map((entry) => {
    const settings = isMap(entry) ? entry : { file: entry };
    return typeof settings.file === "string" && settings.file !== ""
      ? { ...settings, file: files.resolve(source.folder, settings.file) }
      : settings;
  });
  return { ...source, value: { ...section, file } };
}

function withoutNull(value: unknown, keys: readonly string[]): unknown {
  return isMap(value) && keys.some((key) => value[key] === null)
    ? Object.fromEntries(Object.entries(value).filter(([key, inner]) => inner !== null || !keys.includes(key)))
    : value;
}

/** Reads a model and the files that hold its sections into one value, which remembers where each part came from. */
export async function readModelSource(model: string | ModelInput, inputFiles: InputFiles): Promise<Document> {
  const main: Source =
    typeof model === "string"
      ? { ...(await readDocument(model, inputFiles)), folder: inputFiles.host.files.folderOf(model) }
      : { value: model, folder: ".", locate: (path: Path) => dotted(["model", ...path]) };
  if (!isMap(main.value))
    refuse(
      main.locate([]),
      "this is not a model, which is a map with a hierarchy and scenarios. For a table of scenarios, groupcap init DIR --from TABLE writes one.",
    );
  // A heading whose entries are all commented out is an empty section.
  const value = { ...(withoutNull(main.value, ["rules", "fx", "instruments", "stresses", "set"]) as object) } as Record<
    string,
    unknown
  >;
  const sections = new Map<unknown, Document>();
  const read = async (key: string, reader: (source: Source) => Promise<Document>): Promise<Document | undefined> => {
    const section = await inputFiles.diagnostics.attempt(() => reader(within({ ...main, value }, key)));
    value[key] = section?.value;
    if (section) sections.set(key, section);
    return section;
  };
  const hierarchy = await read("hierarchy", (source) => structure(source, "hierarchy", inputFiles));
  await read("rules", (source) => structure(source, "rules", inputFiles));
  const scenarios = await read("scenarios", async (source) => {
    const section = withFileList(await ownFile(source, "scenarios", inputFiles), inputFiles.host.files);
    const hasRisk =
      isMap(section.value) &&
      ["simulate", "factors", "proxies", "join"].some((key) => key in (section.value as object));
    return hasRisk ? (await import("./risk-tables.js")).withRiskTables(section, inputFiles, hierarchy?.value) : section;
  });
  if (!hierarchy || !scenarios) inputFiles.diagnostics.stopIfFaulty();
  value.rules = withoutNull(value.rules, ["defaults", "nodes"]);
  if (Array.isArray(value.hierarchy))
    value.hierarchy = value.hierarchy.map((node) => withoutNull(node, ["parent", "name"]));
  return {
    value,
    locate: (path) => sections.get(path[0])?.locate(path.slice(1)) ?? main.locate(path),
  };
}

import { tableSchema } from "../../model/schema.js";
import { Checker } from "../../model/validate.js";
import type { InputFiles } from "../input-files.js";
import { openTable } from "../table/open.js";
import type { Table, TableRequest } from "../table/table.js";
import type { Document } from "./document.js";

/** A document, and the folder to which the paths in it are relative. */
export interface Source extends Document {
  folder: string;
}

/** Opens the table that a value names: a path, or a map with `file` and the settings to read it by. */
export async function tableNamed(
  source: Source,
  name: string,
  extra: Partial<TableRequest>,
  inputFiles: InputFiles,
): Promise<Table | undefined> {
  const value = typeof source.value === "string" ? { file: source.value } : source.value;
  const checker = new Checker(inputFiles.diagnostics, (path) => source.locate(path), value, name);
  const settings = checker.parse(tableSchema);
  return (
    settings &&
    openTable(
      {
        ...extra,
        ...settings,
        file: inputFiles.host.files.resolve(source.folder, settings.file),
        place: () => source.locate([]),
      },
      inputFiles,
    )
  );
}

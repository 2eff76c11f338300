import type { Warning } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { IdList } from "../../scenarios/ids.js";

import type { ByteSource, SpillFile } from "../host.js";
import { InputFiles } from "../input-files.js";
import { filesBehind } from "../table/file-patterns.js";
import type { FileColumns } from "./file-columns.js";

/** All that reading a table of scenarios gave. With its columns in memory, it can be posted to another thread. */
export interface KeptTable {
  file: FileColumns;
  warnings: Warning[];
  /** As `InputFiles.tables`. */
  sheets: string[];
}

/** Gives the table that another thread keeps under a key, if there is one. */
export type Borrow = (key: string) => Promise<KeptTable | undefined> | KeptTable | undefined;

/** What is asked of a table. */
export interface TableWish {
  settings: ScenarioFile;
  wanted: readonly string[];
}

interface Entry extends KeptTable {
  /** The wish, and the stamps of the files. */
  key: string;
  spills: SpillFile[];
}

/** The same files, with findings of their own, and with room on disk that outlasts them. */
function apart(inputFiles: InputFiles, spills: SpillFile[]): InputFiles {
  const { host, progress, helpers, rangeBytes, threads, valuesRead } = inputFiles;
  const { spill } = host;
  const own = new InputFiles(
    {
      ...host,
      files: { ...host.files, open: (path, place) => inputFiles.open(path, place) },
      spill: spill && (() => spills[spills.push(spill()) - 1]),
    },
    progress,
  );
  return Object.assign(own, { helpers, rangeBytes, threads, valuesRead });
}

/** Whether the columns can be read once the table's own files are closed. */
function standsAlone({ columns }: FileColumns, spills: readonly ByteSource[]): boolean {
  return [...columns.values()].every(
    ({ guard, extents }) => !guard && extents.every((extent) => "values" in extent || spills.includes(extent.source)),
  );
}

const nameOf = ({ settings, wanted }: TableWish): string => JSON.stringify([settings, wanted]);

/** The decoded tables of a model that is read again and again. Each is kept while its files and its wish are the same. */
export class KeptTables {
  private readonly entries = new Map<string, Entry>();
  /** Room on disk that only the last reading of the model uses. */
  private passing: SpillFile[] = [];

  constructor(private readonly borrow?: Borrow) {}

  /** Those that are wholly in memory, by their keys. */
  get inMemory(): Map<string, KeptTable> {
    const entries = [...this.entries.values()].filter(({ file }) => standsAlone(file, []));
    return new Map(entries.map(({ key, file, warnings, sheets }) => [key, { file, warnings, sheets }]));
  }

  /** Lets go of all other tables. No model that was read with them may still be in use. */
  keepOnly(wishes: readonly TableWish[]): void {
    const names = new Set(wishes.map(nameOf));
    for (const name of this.entries.keys()) if (!names.has(name)) this.drop(name);
    for (const spill of this.passing.splice(0)) spill.close();
  }

  /** The table as `read` gives it, with the same warnings and faults, and without calling that if it is kept. */
  async table(
    wish: TableWish,
    place: () => string,
    inputFiles: InputFiles,
    read: (inputFiles: InputFiles) => Promise<FileColumns>,
  ): Promise<FileColumns> {
    const spills: SpillFile[] = [];
    const own = apart(inputFiles, spills);
    const { warnings, faults } = own.diagnostics;
    const name = nameOf(wish);
    try {
      const paths = filesBehind({ file: wish.settings.file, place }, own) ?? [wish.settings.file];
      const stamps = paths.map((path) => inputFiles.open(path, place).stamp);
      const key = JSON.stringify([name, paths, stamps, warnings]);
      if (this.entries.get(name)?.key !== key) this.drop(name);
      let kept: KeptTable | undefined = this.entries.get(name);
      if (!kept) own.progress?.(`Reading ${wish.settings.file}`, 0);
      kept ??= await this.borrow?.(key);
      if (kept) {
        warnings.push(...kept.warnings);
        own.tables.push(...kept.sheets);
      } else kept = { file: await read(own), warnings, sheets: own.tables };
      const isSound = faults.length === 0 && !stamps.includes(undefined);
      if (isSound && !this.entries.has(name) && standsAlone(kept.file, spills))
        this.entries.set(name, { ...kept, key, spills: spills.splice(0) });
      // The base row is taken out of the ids in place.
      return { ...kept.file, ids: kept.file.ids && IdList.copyOf(kept.file.ids) };
    } finally {
      this.passing.push(...spills);
      inputFiles.tables.push(...new Set(own.tables.filter((sheet) => !inputFiles.tables.includes(sheet))));
      for (const { code, message } of warnings) inputFiles.diagnostics.warn(code, message);
      for (const fault of faults) inputFiles.diagnostics.fault(fault.place, fault.message);
    }
  }

  private drop(name: string): void {
    this.passing.push(...(this.entries.get(name)?.spills ?? []));
    this.entries.delete(name);
  }
}

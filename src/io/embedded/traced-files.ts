import { refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { totalOf } from "../../numerics/statistics.js";
import type { HostFiles, OpenFile } from "../host.js";
import { folderOf, nameOf, resolved, tidy } from "../page-paths.js";

/** A file, and every path by which the page will ask for it. */
export interface PlacedFile {
  file: OpenFile;
  paths: string[];
}

/**
 * Follows each step by which a model arrives at its files, and takes the same step as the page will. There the model
 * lies in the top folder, so its paths hold nothing of this machine but what the model's own files say.
 */
export class TracedFiles {
  readonly files: HostFiles;
  private readonly inPage = new Map<string, Set<string>>();
  private readonly sizes = new Map<string, number>();

  constructor(machine: HostFiles, model: string) {
    this.inPage.set(model, new Set([nameOf(model)]));
    this.files = {
      ...machine,
      folderOf: (path) => this.step(path, machine.folderOf(path), folderOf),
      resolve: (folder, path) => this.step(folder, machine.resolve(folder, path), (from) => resolved(from, path)),
      open: (path, place) => {
        this.count(path, machine.about(path)?.size ?? 0, model);
        return machine.open(path, place);
      },
    };
  }

  /** It refuses two files that the page could not tell apart. */
  placed(opened: readonly OpenFile[]): PlacedFile[] {
    const owners = new Map<string, string>();
    return opened.map((file) => {
      const paths = [...(this.inPage.get(file.path) ?? [])];
      if (paths.length === 0) throw new Error(`The way to ${file.path} was not followed.`);
      for (const path of paths.map(tidy)) {
        const owner = owners.get(path) ?? file.path;
        if (owner !== file.path && !this.files.isAmong(owner, [file.path]))
          refuse(file.path, `in the page, this file and ${owner} would both be ${path}. Rename one.`);
        owners.set(path, owner);
      }
      return { file, paths };
    });
  }

  private step(from: string, to: string, inPage: (from: string) => string): string {
    const found = [...(this.inPage.get(from) ?? [])].map(inPage);
    this.inPage.set(to, new Set([...(this.inPage.get(to) ?? []), ...found]));
    return to;
  }

  /** Files that are too large are refused before time is spent on reading them. */
  private count(path: string, size: number, model: string): void {
    this.sizes.set(path, size);
    const total = totalOf([...this.sizes.values()], (bytes) => bytes);
    if (total > LIMITS.embeddedBytes)
      refuse(
        model,
        `with ${path}, its files come to ${Math.ceil(total / 2 ** 20)} MiB, and a page holds ${LIMITS.embeddedBytes / 2 ** 20} MiB at most. Leave out the columns and sheets that it does not use, or write the page without --model and send the files beside it.`,
      );
  }
}

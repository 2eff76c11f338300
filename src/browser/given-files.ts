import type { HostFiles, OpenFile } from "../io/host.js";
import { listed, refuse, suggestion } from "../model/faults.js";
import type { GivenFiles } from "./messages.js";
import { folderOf, nameOf, relative, resolved, tidy } from "./paths.js";

/** Only a worker has it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

function opened(path: string, blob: Blob): OpenFile {
  const reader = new FileReaderSync();
  const readAt = (into: Uint8Array, position: number): number => {
    try {
      const bytes = new Uint8Array(reader.readAsArrayBuffer(blob.slice(position, position + into.length)));
      into.set(bytes);
      return bytes.length;
    } catch {
      return refuse(path, "the file has changed or moved since it was opened here. Drop it again.");
    }
  };
  return { path, size: blob.size, readAt, hasChanged: () => false, close() {} };
}

/** The files that the user gave to the page, which can be read in a worker and never written to. */
export function givenFiles(files: GivenFiles): HostFiles {
  const paths = [...files.keys()];
  const within = (folder: string): string[] =>
    tidy(folder) === "." ? paths : paths.filter((path) => path.startsWith(`${tidy(folder)}/`));
  const readOnly = (): never => refuse("", "this page writes no file. Use its downloads.");
  return {
    open(path, place) {
      const blob = files.get(tidy(path));
      if (blob) return opened(path, blob);
      const hint = suggestion(nameOf(path), paths.map(nameOf), ` The files here are ${listed(paths)}.`);
      return refuse(place(), `${path} is not among the files that were opened. Add it.${hint}`);
    },
    about(path) {
      const blob = files.get(tidy(path));
      if (blob) return { kind: "file", size: blob.size };
      return within(path).length > 0 ? { kind: "folder", size: 0 } : undefined;
    },
    namesIn: (folder) => [...new Set(within(folder).map((path) => relative(folder, path).split("/")[0]))],
    folderOf,
    resolve: resolved,
    relative,
    isAmong: (path, others) => [...others].some((other) => tidy(other) === tidy(path)),
    checkOutput: readOnly,
    writeWhole: readOnly,
  };
}

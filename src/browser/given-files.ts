import type { HostFiles } from "../io/host.js";
import { listed, refuse, suggestion } from "../model/faults.js";
import { blobFile } from "./blob-source.js";
import type { Checksums, GivenFiles } from "./messages.js";
import { folderOf, nameOf, relative, resolved, tidy } from "./paths.js";

/** The files that the user gave to the page, which can be read in a worker and never written to. */
export function givenFiles(files: GivenFiles, checksums?: Checksums): HostFiles {
  const paths = [...files.keys()];
  const within = (folder: string): string[] =>
    tidy(folder) === "." ? paths : paths.filter((path) => path.startsWith(`${tidy(folder)}/`));
  const readOnly = (): never => refuse("", "this page writes no file. Use its downloads.");
  return {
    open(path, place) {
      const blob = files.get(tidy(path));
      if (blob) return blobFile(path, blob, checksums);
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

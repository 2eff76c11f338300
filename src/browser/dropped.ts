import type { GivenFiles } from "./messages.js";
import { isMeant } from "./opened.js";
import { tidy } from "./paths.js";

/** The files that were chosen in an input, with their folders if a folder was chosen. */
export function chosenFiles(chosen: FileList | null): GivenFiles {
  const files = new Map<string, Blob>();
  for (const file of chosen ?? []) {
    const path = tidy(file.webkitRelativePath || file.name);
    // Loose files from several folders may share a name.
    let free = path;
    for (let copy = 2; files.has(free); copy++) free = `copy ${copy}/${path}`;
    if (isMeant(path)) files.set(free, file);
  }
  return files;
}

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const all: FileSystemEntry[] = [];
  // Each call gives only some of them.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return all;
    all.push(...some);
  }
}

/** The files that were dropped, with all that lies in a dropped folder. It must be called during the event. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<GivenFiles> {
  const entries = [...items].filter(({ kind }) => kind === "file").map((item) => item.webkitGetAsEntry());
  // Loose files need no entries, which Chromium cannot read in a page that was opened from disk.
  if (!entries.some((entry) => entry?.isDirectory)) return chosenFiles(files);
  const found = new Map<string, Blob>();
  for (const entry of entries) {
    if (!entry || !isMeant(entry.name)) continue;
    if (entry.isDirectory) entries.push(...(await entriesIn(entry as FileSystemDirectoryEntry)));
    else
      found.set(
        tidy(entry.fullPath),
        await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      );
  }
  return found;
}

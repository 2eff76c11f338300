import { statSync } from "node:fs";
import type { HostFiles } from "../io/host.js";
import { stampOf } from "../node/disk-file.js";
import { DISK } from "../node/files.js";

/** Hidden files, and the marks that Excel and LibreOffice put beside a book while it is open. */
const PASSING_NAME = /^(\.|~\$)/;

function outcomeOf(look: () => unknown): string {
  try {
    return JSON.stringify(look() ?? null);
  } catch {
    return "failed";
  }
}

/** The disk, with a note of all that was asked of it, so as to tell when an answer would be different. */
export class WatchedFiles {
  private readonly notes = new Map<string, { look(): unknown; seen: string }>();

  readonly files: HostFiles = {
    ...DISK,
    open: (path, place) => {
      this.note(`file ${path}`, () => [stampOf(path), statSync(path).ctimeMs]);
      try {
        return DISK.open(path, place);
      } catch (error) {
        // A lock ends without any change to the file.
        this.notes.set(`lock ${path}`, { look: () => DISK.open(path, place).close(), seen: "failed" });
        throw error;
      }
    },
    about: (path) => {
      this.note(`kind ${path}`, () => DISK.about(path)?.kind);
      return DISK.about(path);
    },
    namesIn: (folder) => {
      this.note(`folder ${folder}`, () =>
        DISK.namesIn(folder)
          .filter((name) => !PASSING_NAME.test(name))
          .sort(),
      );
      return DISK.namesIn(folder);
    },
  };

  /** Whether a file has been written, replaced, removed, created or unlocked, or a folder lists other names. */
  hasChanged(): boolean {
    return [...this.notes.values()].some(({ look, seen }) => outcomeOf(look) !== seen);
  }

  private note(key: string, look: () => unknown): void {
    if (!this.notes.has(key)) this.notes.set(key, { look, seen: outcomeOf(look) });
  }
}

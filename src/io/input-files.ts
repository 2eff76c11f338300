import { Diagnostics, refuse } from "../model/faults.js";
import type { Host, OpenFile, Progress, SpillFile } from "./host.js";

/** The files of one model: which were opened, what was found wrong in them, and what must be closed. */
export class InputFiles {
  readonly diagnostics: Diagnostics = new Diagnostics();
  /** Every file that was asked for, by its path as shown to the user. */
  readonly paths: Set<string> = new Set();
  /** The sheets that were read, such as `q4.xlsx[NAV]`, each once. */
  readonly tables: string[] = [];
  private readonly opened = new Map<string, OpenFile>();
  private readonly spills: SpillFile[] = [];

  constructor(
    readonly host: Host,
    readonly progress?: Progress,
  ) {}

  /** Opens a file once, however often it is asked for. `place` is where it was named. */
  open(path: string, place = (): string => ""): OpenFile {
    this.paths.add(path);
    const file = this.opened.get(path) ?? this.host.files.open(path, place);
    this.opened.set(path, file);
    if (file.size === 0) refuse(path, "the file is empty. Save or export it again.");
    return file;
  }

  get files(): OpenFile[] {
    return [...this.opened.values()];
  }

  /** Room on disk that lasts as long as these files, if the host has any. */
  spill(): SpillFile | undefined {
    const file = this.host.spill?.();
    if (file) this.spills.push(file);
    return file;
  }

  /** Columns are read from their file again and again, so one that is rewritten meanwhile would mix old and new. */
  checkUnchanged(): void {
    for (const file of this.opened.values())
      if (file.hasChanged())
        refuse(file.path, "the file changed while it was in use. Wait until it is written, and try again.");
  }

  close(): void {
    for (const file of [...this.opened.values(), ...this.spills]) file.close();
  }
}

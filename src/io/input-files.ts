import { Diagnostics, refuse } from "../model/faults.js";
import { CHANGED_IN_USE, type Host, type OpenFile, type Progress, type SpillFile, type Thread } from "./host.js";

/** The files of one model: which were opened, what was found wrong in them, and what must be closed. */
export class InputFiles {
  readonly diagnostics: Diagnostics = new Diagnostics();
  /** Every file that was asked for, by its path as shown to the user. */
  readonly paths: Set<string> = new Set();
  /** The sheets that were read, such as `q4.xlsx[NAV]`, each once. */
  readonly tables: string[] = [];
  /** The idle threads that may help to parse so many bytes of text. Without it, one thread does. */
  helpers?: (bytes: number) => readonly Thread[];
  /** How much of a text table is read and parsed at a time. */
  rangeBytes: number = 2 ** 20;
  /** How many threads may read the scenarios at once, if the user has said. */
  threads: number | undefined;
  /** Scenarios times columns, in the tables of scenarios that have been read. */
  valuesRead = 0;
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

  /** Whether the model was read from a draft, and not from its file. */
  get hasDraft(): boolean {
    return this.files.some(({ isDraft }) => isDraft);
  }

  /** Room on disk that lasts as long as these files, if the host has any. */
  spill(): SpillFile | undefined {
    const file = this.host.spill?.();
    if (file) this.spills.push(file);
    return file;
  }

  /** Columns are read from their file again and again, so one that is rewritten meanwhile would mix old and new. */
  checkUnchanged(): void {
    for (const file of this.opened.values()) if (file.hasChanged()) refuse(file.path, CHANGED_IN_USE);
  }

  /** Lets go of the inputs between pieces of work: on Windows, a file that is held open cannot be saved. */
  release(): void {
    for (const file of this.opened.values()) file.release?.();
  }

  close(): void {
    for (const file of [...this.opened.values(), ...this.spills]) file.close();
  }
}

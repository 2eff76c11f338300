import type { Host, Progress } from "../../../io/host.js";
import { InputFiles } from "../../../io/input-files.js";
import type { Warning } from "../../../model/faults.js";
import type { CellFault } from "../found.js";

/** What came of reading a file in one way. `value` is undefined if there are faults. */
export interface Reading<T> {
  value?: T;
  faults: CellFault[];
  warnings: Warning[];
}

/** Keeps the faults of each file apart from the others', and what was read, so that an answer costs no new pass. */
export class Readings {
  private readonly inputs = new Map<string, InputFiles>();
  private readonly kept = new Map<string, Reading<unknown>>();

  constructor(
    readonly host: Host,
    private readonly onProgress?: Progress,
  ) {}

  /** Takes a step on the file at `path`, once for each `key`. `explain` may add to its faults. */
  async of<T>(
    path: string,
    key: readonly unknown[],
    step: (inputFiles: InputFiles) => Promise<T> | T,
    explain = async (faults: CellFault[]): Promise<CellFault[]> => faults,
  ): Promise<Reading<T>> {
    const name = JSON.stringify([path, ...key]);
    const known = this.kept.get(name);
    if (known) return known as Reading<T>;
    const inputFiles = this.inputs.get(path) ?? new InputFiles(this.host, this.onProgress);
    this.inputs.set(path, inputFiles);
    const { diagnostics } = inputFiles;
    diagnostics.faults.length = diagnostics.warnings.length = 0;
    const value = await diagnostics.attempt(() => step(inputFiles));
    const [faults, warnings] = [diagnostics.faults.splice(0), diagnostics.warnings.splice(0)];
    const reading = faults.length > 0 ? { faults: await explain(faults), warnings } : { value, faults, warnings };
    this.kept.set(name, reading);
    return reading;
  }

  /** Lets go of all that was read. */
  forget(): void {
    for (const inputFiles of this.inputs.values()) inputFiles.close();
    this.inputs.clear();
    this.kept.clear();
  }
}

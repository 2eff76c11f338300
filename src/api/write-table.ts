import type { Result } from "../engine/results.js";
import { sheetsRead } from "../engine/results.js";
import type { InputFiles } from "../io/input-files.js";
import type { ColumnBatch, Outgoing } from "../io/table/write.js";
import { tableWriter } from "../io/table/write.js";
import { refuse } from "../model/faults.js";
import { inert } from "../model/inert.js";
import { VERSION } from "../version.js";

export interface WrittenTable extends Result {
  /** The path that was written. */
  file: string;
  /** The number of rows, without the header. */
  rows: number;
  /** The names of the columns. */
  columns: string[];
}

/** Writes a table in the format that the ending of `file` names. */
export async function writeTable(
  file: string,
  { columns, batches }: Outgoing,
  inputFiles: InputFiles,
): Promise<WrittenTable> {
  let rows = 0;
  // Arrow and Parquet keep text exactly.
  let looksForEscapes = /\.[ct]sv(\.gz)?$/i.test(file);
  const warnOfEscapes = (texts: readonly (string | null)[]): void => {
    const found = looksForEscapes && texts.find((text) => text && inert(text) !== text);
    if (!found) return;
    looksForEscapes = false;
    inputFiles.diagnostics.warn(
      "text-escaped",
      `${file}: control characters are written as escapes, as in ${inert(found)}. Arrow and Parquet keep them.`,
    );
  };
  warnOfEscapes(columns.map(({ name }) => name));
  async function* counted(): AsyncGenerator<ColumnBatch> {
    for await (const batch of batches) {
      rows += batch[0].length;
      for (const values of batch) if (Array.isArray(values)) warnOfEscapes(values);
      yield batch;
    }
    if (rows === 0)
      refuse([...inputFiles.paths][0], "the table has a header but no rows. It may be truncated: export it again.");
  }
  await inputFiles.host.files.writeWhole(
    { [file]: tableWriter(file)({ columns, batches: counted() }) },
    inputFiles.paths,
  );
  return {
    version: VERSION,
    file,
    rows,
    columns: columns.map(({ name }) => name),
    ...sheetsRead(inputFiles.tables),
    warnings: inputFiles.diagnostics.warnings,
  };
}

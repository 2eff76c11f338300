import type { Result } from "../engine/results.js";
import { InputFiles } from "../io/input-files.js";
import { checkOutput, writeWhole } from "../io/output.js";
import { idColumn } from "../io/scenarios/file-columns.js";
import { numericColumns } from "../io/table/kinds.js";
import { openTable } from "../io/table/open.js";
import { Headings } from "../io/table/records.js";
import type { Table } from "../io/table/table.js";
import { type ColumnBatch, type Outgoing, tableWriter } from "../io/table/write.js";
import { listed, refuse } from "../model/faults.js";
import { READING_FIELDS } from "../model/schema.js";
import { VERSION } from "../version.js";
import { callback, checkOptions, type ModelOptions, type OptionFields } from "./options.js";

/** How to read a table, where the file itself leaves it open. */
export interface TableOptions extends Pick<ModelOptions, "onProgress"> {
  sheet?: string;
  decimal?: "point" | "comma";
  delimiter?: "," | ";" | "|" | "tab" | "space";
  encoding?: string;
}

export const TABLE_OPTIONS: OptionFields = { ...READING_FIELDS, onProgress: callback };

export interface WrittenTable extends Result {
  file: string;
  rows: number;
  columns: string[];
}

/** Opens a table, does some work with it, and closes it. */
export async function withTable<T>(
  file: string,
  options: TableOptions,
  work: (table: Table, inputFiles: InputFiles) => Promise<T>,
): Promise<T> {
  const inputFiles = new InputFiles(options.onProgress);
  try {
    return await work(await openTable({ ...options, file }, inputFiles), inputFiles);
  } finally {
    inputFiles.close();
  }
}

/** Writes a table in the format that the ending of `file` names. */
export async function writeTable(
  file: string,
  { columns, batches }: Outgoing,
  inputFiles: InputFiles,
): Promise<WrittenTable> {
  let rows = 0;
  async function* counted(): AsyncGenerator<ColumnBatch> {
    for await (const batch of batches) {
      rows += batch[0].length;
      yield batch;
    }
    if (rows === 0)
      refuse([...inputFiles.paths][0], "the table has a header but no rows. It may be truncated: export it again.");
  }
  await writeWhole({ [file]: tableWriter(file)({ columns, batches: counted() }) }, inputFiles.paths);
  return {
    version: VERSION,
    file,
    rows,
    columns: columns.map(({ name }) => name),
    warnings: inputFiles.diagnostics.warnings,
  };
}

/** Rewrites any table as Arrow, Parquet or CSV, a batch at a time. Numbers become float64; ids and other text stay text. */
export async function convert(table: string, out: string, options: TableOptions = {}): Promise<WrittenTable> {
  tableWriter(out);
  checkOutput(out, [table]);
  return withTable(table, checkOptions(options, TABLE_OPTIONS), async (source, inputFiles) => {
    const id = idColumn(new Headings(source.label, source.columns), {}, () => false);
    const isNumeric = (await numericColumns(source)).map((numeric, column) => numeric && column !== id);
    const positions = source.columns.map((_, column) => column);
    const selection = {
      numbers: positions.filter((column) => isNumeric[column]),
      cells: positions.filter((column) => !isNumeric[column]),
    };
    const names = source.columns.map((name, column) => name || `Unnamed: ${column}`);
    const twin = names.find((name, column) => names.indexOf(name) !== column);
    if (twin) refuse(source.label, `the column ${twin} appears twice. Remove or rename one.`);
    const texts = selection.cells.filter((column) => column !== id).map((column) => names[column]);
    if (texts.length > 0)
      inputFiles.diagnostics.warn("text-columns", `${source.label}: ${listed(texts)} kept as text.`);
    async function* batches(): AsyncGenerator<ColumnBatch> {
      for await (const { numbers, cells } of source.batches(selection)) {
        const [values, words] = [numbers.values(), cells.values()];
        yield isNumeric.map((numeric) =>
          numeric
            ? (values.next().value as Float64Array)
            : (words.next().value ?? []).map((cell) => (cell === null ? null : String(cell))),
        );
      }
    }
    return writeTable(
      out,
      { columns: names.map((name, column) => ({ name, isText: !isNumeric[column] })), batches: batches() },
      inputFiles,
    );
  });
}

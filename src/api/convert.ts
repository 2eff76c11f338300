import type { Host } from "../io/host.js";
import { InputFiles } from "../io/input-files.js";
import { idColumn } from "../io/scenarios/file-columns.js";
import { numericColumns } from "../io/table/kinds.js";
import { openTable } from "../io/table/open.js";
import { Headings } from "../io/table/records.js";
import type { Table } from "../io/table/table.js";
import { type ColumnBatch, tableWriter } from "../io/table/write.js";
import { listed, refuse } from "../model/faults.js";
import type { CommandContext } from "./command.js";
import type { TableOptions } from "./options.js";
import type { WrittenTable } from "./write-table.js";
import { writeTable } from "./write-table.js";

/** Opens a table, does some work with it, and closes it. */
export async function withTable<T>(
  host: Host,
  file: string,
  options: TableOptions,
  work: (table: Table, inputFiles: InputFiles) => Promise<T>,
): Promise<T> {
  const inputFiles = new InputFiles(host, options.onProgress);
  try {
    return await work(await openTable({ ...options, file }, inputFiles), inputFiles);
  } finally {
    inputFiles.close();
  }
}

/** Rewrites any table as Arrow, Parquet or CSV, a batch at a time. Numbers become float64; ids and other text stay text. */
export async function computeConvert(
  { host }: CommandContext<WrittenTable>,
  options: TableOptions,
  table: string,
  out: string,
): Promise<WrittenTable> {
  tableWriter(out);
  host.files.checkOutput(out, [table]);
  return withTable(host, table, options, async (source, inputFiles) => {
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

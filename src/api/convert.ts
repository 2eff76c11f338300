import type { Host } from "../io/host.js";
import { InputFiles } from "../io/input-files.js";
import { idColumn } from "../io/scenarios/file-columns.js";
import { scenarioRows } from "../io/scenarios/scenario-rows.js";
import { numericColumns } from "../io/table/kinds.js";
import { openTable } from "../io/table/open.js";
import { Headings } from "../io/table/records.js";
import type { Table } from "../io/table/table.js";
import { type ColumnBatch, tableWriter } from "../io/table/write.js";
import type { Diagnostics } from "../model/faults.js";
import { listed } from "../model/faults.js";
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

/** Arrow and Parquet need a name for each column, and no two alike. Twins are all numbered, so that none is taken unawares. */
function distinctNames({ label, columns }: Table, diagnostics: Diagnostics): string[] {
  const names = columns.map((name, column) => name || `Unnamed: ${column}`);
  const twins = new Set(names.filter((name, column) => names.indexOf(name) !== column));
  if (twins.size > 0)
    diagnostics.warn(
      "twin-columns",
      `${label}: ${listed([...twins])} heads several columns, so each has its position added, as in "${[...twins][0]} (2)".`,
    );
  return names.map((name, column) => (twins.has(name) ? `${name} (${column + 1})` : name));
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
    const names = distinctNames(source, inputFiles.diagnostics);
    const texts = selection.cells.filter((column) => column !== id).map((column) => names[column]);
    if (texts.length > 0)
      inputFiles.diagnostics.warn("text-columns", `${source.label}: ${listed(texts)} kept as text.`);
    // A run takes a table whose unused columns have gaps, and skips its notes. A table without numbers has neither.
    const rules = { labels: id ?? (isNumeric[0] ? undefined : 0), isCopy: true };
    const rows =
      selection.numbers.length > 0
        ? scenarioRows(source, selection, rules, inputFiles.diagnostics)
        : source.batches(selection);
    const withGaps = new Set<string>();
    async function* batches(): AsyncGenerator<ColumnBatch> {
      for await (const { numbers, cells } of rows) {
        for (const [k, column] of numbers.entries())
          if (column.some(Number.isNaN)) withGaps.add(names[selection.numbers[k]]);
        const [values, words] = [numbers.values(), cells.values()];
        yield isNumeric.map((numeric) =>
          numeric
            ? (values.next().value as Float64Array)
            : (words.next().value ?? []).map((cell) => (cell === null ? null : String(cell))),
        );
      }
      if (withGaps.size > 0)
        inputFiles.diagnostics.warn(
          "missing-values",
          `${source.label}: ${listed([...withGaps])} lacks some values. They stay missing, and a run refuses a column that it needs with a gap.`,
        );
    }
    return writeTable(
      out,
      { columns: names.map((name, column) => ({ name, isText: !isNumeric[column] })), batches: batches() },
      inputFiles,
    );
  });
}

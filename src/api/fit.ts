import { sheetsRead } from "../engine/results.js";
import { InputFiles } from "../io/input-files.js";
import { idColumn } from "../io/scenarios/file-columns.js";
import { numericColumns } from "../io/table/kinds.js";
import { memoryTable, type TableData } from "../io/table/memory.js";
import { openTable } from "../io/table/open.js";
import { Headings, isIndexName, numberColumns } from "../io/table/records.js";
import type { Table } from "../io/table/table.js";
import { counted, type Diagnostics, listed, refuse, shown } from "../model/faults.js";
import { NAME } from "../model/risk/parse.js";
import { coefficientColumns } from "../scenarios/fit/coefficients.js";
import { distinctPoints, type Points } from "../scenarios/fit/points.js";
import { fitProxies } from "../scenarios/fit/proxy.js";
import { VERSION } from "../version.js";
import type { CommandContext } from "./command.js";
import type { FitOptions, FitResult } from "./commands/fit.js";
import { writeTable } from "./write-table.js";

async function rolesOf(
  table: Table,
  options: FitOptions,
  diagnostics: Diagnostics,
): Promise<{ nodes: readonly string[]; factors: readonly string[] }> {
  const headings = new Headings(table.label, table.columns);
  // A factor may be called index or run, but then it does not hold whole numbers only.
  const sample = await table.sample();
  const id = idColumn(headings, {}, (column) => sample.some((row) => /\d[.,]\d*[1-9]/.test(String(row[column]))));
  const numeric = await numericColumns(table);
  const named = [...(options.nodes ?? []), ...(options.factors ?? [])].map((name) => headings.need(name));
  const others = table.columns.filter((name, i) => numeric[i] && i !== id && !isIndexName(name) && !named.includes(i));
  const nodes = options.nodes ?? (options.factors ? others.splice(0) : others.splice(-1));
  const factors = options.factors ?? others;
  if (new Set(named).size < named.length)
    refuse("--factors", "a column is named twice among the nodes and factors. Name each once.");
  if (nodes.length === 0 || factors.length === 0)
    refuse(
      table.label,
      `a fit needs a column of values and at least one of factors. The columns are ${listed(table.columns)}.`,
    );
  if (!options.nodes && !options.factors)
    diagnostics.warn(
      "roles-assumed",
      `The last column, ${nodes[0]}, is fitted to ${listed(factors)}. If that is not meant, name the columns with --nodes.`,
    );
  for (const name of factors)
    if (!NAME.test(name))
      refuse(
        table.label,
        `${shown(name)} cannot name a factor in a formula. Rename the column with letters, digits and _ only.`,
      );
  return { nodes, factors };
}

/** Fits least-squares polynomial proxies to calibration points, choosing the terms by an information criterion. */
export async function computeFit(
  { host }: CommandContext<FitResult>,
  options: FitOptions,
  table: string | TableData,
): Promise<FitResult> {
  const { degree = 3, criterion = "bic", validation, out, sheet, decimal, delimiter, encoding } = options;
  const inputFiles = new InputFiles(host, options.onProgress);
  const open = async (source: string | TableData): Promise<Table> =>
    typeof source === "string"
      ? openTable(
          {
            file: source,
            sheet: source === table ? sheet : undefined,
            decimal,
            delimiter,
            encoding,
            expected: [...(options.nodes ?? []), ...(options.factors ?? [])],
          },
          inputFiles,
        )
      : memoryTable(source, "table", inputFiles);
  try {
    const source = await open(table);
    const { nodes, factors } = await rolesOf(source, options, inputFiles.diagnostics);
    const pointsIn = async (one: Table): Promise<Points> => {
      const columns = await numberColumns(
        one,
        [...factors, ...nodes].map((name) => new Headings(one.label, one.columns).need(name)),
      );
      return { factors: columns.slice(0, factors.length), values: columns.slice(factors.length) };
    };
    const points = await pointsIn(source);
    const needed = Math.max(10, 4 * (factors.length + 1));
    const { count, ofRow } = distinctPoints(points);
    const repeats =
      count < ofRow.length ? ` The ${ofRow.length} rows repeat the same factor values, and repeats count once.` : "";
    if (count < needed)
      refuse(
        source.label,
        `${counted(count, "point")} cannot fit and test ${counted(factors.length, "factor")}. Supply at least ${needed}.${repeats}`,
      );
    const proxies = fitProxies(
      points,
      validation === undefined ? undefined : await pointsIn(await open(validation)),
      factors,
      nodes,
      { degree, criterion },
      inputFiles.diagnostics,
    );
    if (out)
      await writeTable(
        out,
        {
          columns: ["term", ...nodes].map((name, i) => ({ name, isText: i === 0 })),
          batches: [coefficientColumns(proxies)],
        },
        inputFiles,
      );
    return {
      version: VERSION,
      factors: [...factors],
      degree,
      criterion,
      proxies,
      ...sheetsRead(inputFiles.tables),
      warnings: inputFiles.diagnostics.warnings,
    };
  } finally {
    inputFiles.close();
  }
}

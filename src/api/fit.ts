import type { Result } from "../engine/results.js";
import { InputFiles } from "../io/input-files.js";
import { idColumn } from "../io/scenarios/file-columns.js";
import { numericColumns } from "../io/table/kinds.js";
import { memoryTable, type TableData } from "../io/table/memory.js";
import { openTable } from "../io/table/open.js";
import { Headings, isIndexName, numberColumns } from "../io/table/records.js";
import type { Table } from "../io/table/table.js";
import { counted, type Diagnostics, listed, refuse, shown } from "../model/faults.js";
import { choice, integer } from "../model/fields.js";
import { NAME } from "../model/risk/parse.js";
import { type FittedProxy, fitProxies, type Points } from "../scenarios/fit/proxy.js";
import { VERSION } from "../version.js";
import { TABLE_OPTIONS, type TableOptions, writeTable } from "./convert.js";
import { checkOptions, filePath, nameList, pathOrData } from "./options.js";

export interface FitOptions extends TableOptions {
  /** The columns to fit. The default is all numbers that are not `factors` or, without those, the last column. */
  nodes?: readonly string[];
  factors?: readonly string[];
  /** The highest degree of a term. The default is 3. */
  degree?: number;
  criterion?: "aic" | "bic";
  /** Points for the out-of-sample error. The default is a fifth of the table. */
  validation?: string | TableData;
  /** A table to write the coefficients to, in the form that `scenarios.proxies` reads. */
  out?: string;
}

export interface FitResult extends Result {
  factors: string[];
  degree: number;
  criterion: "aic" | "bic";
  proxies: FittedProxy[];
}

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

/** The coefficients as columns: the terms of all proxies, then a column for each. */
export function coefficientColumns(proxies: readonly FittedProxy[]): [string[], ...Float64Array[]] {
  const terms = [...new Set(proxies.flatMap((proxy) => proxy.terms.map(({ term }) => term)))];
  return [
    terms,
    ...proxies.map((proxy) =>
      Float64Array.from(terms, (wanted) => proxy.terms.find(({ term }) => term === wanted)?.coefficient ?? 0),
    ),
  ];
}

/** Fits least-squares polynomial proxies to calibration points, choosing the terms by an information criterion. */
export async function fit(table: string | TableData, options: FitOptions = {}): Promise<FitResult> {
  const checked = checkOptions(options, {
    ...TABLE_OPTIONS,
    nodes: nameList,
    factors: nameList,
    degree: integer(1, 8),
    criterion: choice(["aic", "bic"]),
    validation: pathOrData,
    out: filePath,
  });
  const { degree = 3, criterion = "bic", validation, out, sheet, decimal, delimiter, encoding } = checked;
  const inputFiles = new InputFiles(checked.onProgress);
  const open = async (source: string | TableData): Promise<Table> =>
    typeof source === "string"
      ? openTable(
          {
            file: source,
            sheet: source === table ? sheet : undefined,
            decimal,
            delimiter,
            encoding,
            expected: [...(checked.nodes ?? []), ...(checked.factors ?? [])],
          },
          inputFiles,
        )
      : memoryTable(source, "table", inputFiles);
  try {
    const source = await open(table);
    const { nodes, factors } = await rolesOf(source, checked, inputFiles.diagnostics);
    const pointsIn = async (one: Table): Promise<Points> => {
      const columns = await numberColumns(
        one,
        [...factors, ...nodes].map((name) => new Headings(one.label, one.columns).need(name)),
      );
      return { factors: columns.slice(0, factors.length), values: columns.slice(factors.length) };
    };
    const points = await pointsIn(source);
    const needed = Math.max(10, 4 * (factors.length + 1));
    if (points.values[0].length < needed)
      refuse(
        source.label,
        `${counted(points.values[0].length, "point")} cannot fit and test ${counted(factors.length, "factor")}. Supply at least ${needed}.`,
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
      warnings: inputFiles.diagnostics.warnings,
    };
  } finally {
    inputFiles.close();
  }
}

import { refuse } from "../../model/faults.js";
import { isMap, type Path } from "../../model/validate.js";
import type { InputFiles } from "../input-files.js";
import { numericColumns } from "../table/kinds.js";
import { Headings, isIndexName, numberColumns } from "../table/records.js";
import { type Table, textOf } from "../table/table.js";
import { readMatrix } from "./matrix-table.js";
import { type Source, tableNamed } from "./named-table.js";
import { readProxies } from "./proxy-table.js";

/** The column that is set, else the one named after the factor, else the only one that can be meant. */
async function valueColumn(table: Table, factor: string, set: unknown, taken?: number): Promise<number> {
  const headings = new Headings(table.label, table.columns);
  if (set !== undefined) return headings.need(String(set));
  const numeric = (await numericColumns(table)).flatMap((isNumeric, i) =>
    isNumeric && i !== taken && !isIndexName(table.columns[i]) ? [i] : [],
  );
  return (
    headings.find(factor) ??
    (numeric.length === 1 ? numeric[0] : refuse(table.label, `no column is named ${factor}. Give the factor a column.`))
  );
}

async function readPercentiles(table: Table, factor: string, column: unknown): Promise<number[][]> {
  const named = table.columns.findIndex((name) => /^(p|prob|probability|percentile|quantile|level)$/i.test(name));
  const level = named >= 0 ? named : table.columns.findIndex((name) => !isIndexName(name));
  const [probabilities, values] = await numberColumns(table, [level, await valueColumn(table, factor, column, level)]);
  return Array.from(probabilities, (p, i) => [p, values[i]]);
}

const namesTable = (value: unknown): boolean =>
  typeof value === "string" || (isMap(value) && typeof value.file === "string");

/**
 * The `scenarios` section with its matrices, samples, percentiles and proxies read in from the tables that it names.
 * `hierarchy` is as it was written, and tells the columns of nodes from others.
 */
export async function withRiskTables(source: Source, inputFiles: InputFiles, hierarchy: unknown): Promise<Source> {
  const section = { ...(source.value as Record<string, unknown>) };
  const factors = isMap(section.factors) ? { ...section.factors } : {};
  const places = new Map<string, string>();
  const open = async (value: unknown, path: Path, expected: string[], role: string): Promise<Table> => {
    const table = await tableNamed(
      { ...source, value, locate: (rest) => source.locate([...path, ...rest]) },
      role,
      { expected, role, ragged: role === "correlation" },
      inputFiles,
    );
    inputFiles.diagnostics.stopIfFaulty();
    return table as Table;
  };
  for (const key of ["simulate", "join"]) {
    const part = section[key];
    if (!isMap(part) || !isMap(part.copula) || !namesTable(part.copula.correlation)) continue;
    const expected = key === "simulate" ? Object.keys(factors) : [];
    const table = await open(part.copula.correlation, [key, "copula", "correlation"], expected, "correlation");
    const { matrix, places: rows } = await readMatrix(table, expected, inputFiles.diagnostics);
    places.set(`${key} undefined`, table.label);
    for (const [i, place] of rows.entries()) places.set(`${key} ${i}`, place);
    section[key] = { ...part, copula: { ...part.copula, correlation: matrix } };
  }
  for (const [name, factor] of Object.entries(factors)) {
    if (factor === null) factors[name] = {};
    for (const key of ["sample", "percentiles"]) {
      if (!isMap(factor) || !namesTable(factor[key])) continue;
      const table = await open(factor[key], ["factors", name, key], [String(factor.column ?? name)], name);
      factors[name] = {
        ...factor,
        [key]:
          key === "sample"
            ? (await numberColumns(table, [await valueColumn(table, name, factor.column)]))[0]
            : await readPercentiles(table, name, factor.column),
      };
    }
  }
  if (isMap(section.factors)) section.factors = factors;
  if (section.proxies !== undefined && [section.proxies].flat().every(namesTable)) {
    const proxies: [string, unknown][] = [];
    const ids = [hierarchy].flat().flatMap((node) => (isMap(node) ? [textOf(String(node.id))] : []));
    for (const value of [section.proxies].flat()) {
      const table = await open(value, ["proxies"], ["term"], "proxies");
      proxies.push(...(await readProxies(table, ids, places, inputFiles.diagnostics)));
    }
    const twin = proxies.find(([id], i) => proxies.findIndex(([other]) => other === id) !== i);
    if (twin) refuse(source.locate(["proxies"]), `${twin[0]} has two columns of coefficients. Keep one.`);
    section.proxies = Object.fromEntries(proxies);
  }
  const inTable = ([key, id, term, row]: Path): string | undefined =>
    key === "proxies"
      ? (places.get(`term ${String(term)}`) ?? places.get(`proxy ${String(id)}`))
      : term === "correlation"
        ? places.get(`${String(key)} ${String(row)}`)
        : undefined;
  return { ...source, value: section, locate: (path) => inTable(path) ?? source.locate(path) };
}

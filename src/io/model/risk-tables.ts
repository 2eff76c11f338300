import { refuse, shown } from "../../model/faults.js";
import { BrokenRule } from "../../model/fields.js";
import type { WrittenMatrix } from "../../model/risk/schema.js";
import { isMap, type Path } from "../../model/validate.js";
import type { InputFiles } from "../input-files.js";
import { isBlank } from "../table/header.js";
import { numericColumns } from "../table/kinds.js";
import { looksNumeric } from "../table/number-style.js";
import { allRows, Headings, isIndexName, numberColumns, type TableRow } from "../table/records.js";
import { CellFaults, columnName, nameKey, type Table, textOf } from "../table/table.js";
import type { Source } from "./named-table.js";
import { tableNamed } from "./named-table.js";

/** The numbers in some columns of a small table, with null for a blank. */
function numbersIn(table: Table, rows: readonly TableRow[], columns: readonly number[]): (number | null)[][] {
  const faults = new CellFaults(table.label);
  for (const { cells, place } of rows) for (const column of columns) table.style.observe(cells[column], () => place);
  const numbers = rows.map(({ cells, place }) =>
    columns.map((column) => {
      const value = isBlank(cells[column]) || cells[column] === "NA" ? null : table.style.read(cells[column], column);
      if (value instanceof BrokenRule) faults.add(place, `${columnName(table.columns, column)} ${value.rule}`);
      return value instanceof BrokenRule ? null : value;
    }),
  );
  faults.stopIfAny();
  return numbers;
}

/** The header labels the columns. A first column of text labels the rows, which may then be in another order. */
async function readMatrix(
  table: Table,
  factors: readonly string[],
  places: Map<string, string>,
): Promise<WrittenMatrix> {
  const rows = await allRows(table);
  const labelled = rows.some(({ cells }) => !isBlank(cells[0]) && !looksNumeric(cells[0])) || table.columns[0] === "";
  const columns = table.columns.map((_, i) => i).slice(labelled ? 1 : 0);
  if (rows.length !== columns.length)
    refuse(
      table.label,
      `the matrix has ${rows.length} rows and ${columns.length} columns. It needs a row for each column.`,
    );
  const ordered = !labelled
    ? rows
    : columns.map(
        (column) =>
          rows.find(({ cells }) => nameKey(textOf(cells[0])) === nameKey(table.columns[column])) ??
          refuse(
            table.label,
            `the column ${shown(table.columns[column])} has no row of that name. Label rows and columns alike.`,
          ),
      );
  for (const [i, { place }] of ordered.entries()) places.set(`correlation ${i}`, place);
  const labels = columns
    .map((column) => table.columns[column])
    .map((label) =>
      factors.includes(label) ? label : (factors.find((name) => nameKey(name) === nameKey(label)) ?? label),
    );
  return { labels, rows: numbersIn(table, ordered, columns) };
}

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

/** A column `term`, and a column of coefficients for each node. A blank leaves the term out. */
async function readProxies(table: Table, places: Map<string, string>): Promise<[string, Record<string, number>][]> {
  const term = new Headings(table.label, table.columns).need("term");
  const nodes = table.columns.flatMap((name, i) => (i === term || isIndexName(name) ? [] : [i]));
  const rows = await allRows(table);
  if (rows.length === 0)
    refuse(table.label, "the table has a header but no terms. It may be truncated: export it again.");
  const terms = rows.map(({ cells }) => textOf(cells[term]).replace(/^(\(?intercept\)?|const(ant)?)$/i, "1"));
  const twin = terms.findIndex((text, i) => terms.indexOf(text) !== i);
  if (twin >= 0) refuse(rows[twin].place, `the term ${shown(terms[twin])} appears twice. Keep one row.`);
  for (const [i, text] of terms.entries()) places.set(`term ${text}`, rows[i].place);
  const numbers = numbersIn(table, rows, nodes);
  return nodes.map((column, k) => {
    places.set(`proxy ${table.columns[column]}`, table.label);
    return [
      table.columns[column],
      Object.fromEntries(terms.flatMap((text, i) => (numbers[i][k] ? [[text, numbers[i][k]]] : []))),
    ];
  });
}

const namesTable = (value: unknown): boolean =>
  typeof value === "string" || (isMap(value) && typeof value.file === "string");

/** The `scenarios` section with its matrix, samples, percentiles and proxies read in from the tables that it names. */
export async function withRiskTables(source: Source, inputFiles: InputFiles): Promise<Source> {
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
  const { simulate } = section;
  if (isMap(simulate) && isMap(simulate.copula) && namesTable(simulate.copula.correlation)) {
    const table = await open(
      simulate.copula.correlation,
      ["simulate", "copula", "correlation"],
      Object.keys(factors),
      "correlation",
    );
    places.set("correlation undefined", table.label);
    section.simulate = {
      ...simulate,
      copula: { ...simulate.copula, correlation: await readMatrix(table, Object.keys(factors), places) },
    };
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
    for (const value of [section.proxies].flat())
      proxies.push(...(await readProxies(await open(value, ["proxies"], ["term"], "proxies"), places)));
    const twin = proxies.find(([id], i) => proxies.findIndex(([other]) => other === id) !== i);
    if (twin) refuse(source.locate(["proxies"]), `${twin[0]} has two columns of coefficients. Keep one.`);
    section.proxies = Object.fromEntries(proxies);
  }
  const inTable = ([key, id, term, row]: Path): string | undefined =>
    key === "proxies"
      ? (places.get(`term ${String(term)}`) ?? places.get(`proxy ${String(id)}`))
      : term === "correlation"
        ? places.get(`correlation ${String(row)}`)
        : undefined;
  return { ...source, value: section, locate: (path) => inTable(path) ?? source.locate(path) };
}

import { type Diagnostics, listed, refuse, shown } from "../../model/faults.js";
import { BrokenRule } from "../../model/fields.js";
import { allRows, Headings, isIndexName, type TableRow } from "../table/records.js";
import { type Table, textOf } from "../table/table.js";
import { formulaOfTerm } from "./proxy-terms.js";
import { holdsText, nameAmong, numbersIn } from "./table-numbers.js";

const TERM = /^(terms|variable|feature|parameter|regressor|predictor)$/i;
/** What R, broom, statsmodels and pandas call the coefficients, and what they print beside them. */
const ESTIMATE = /^(x|0|estimate|coefs?\.?|coefficients?|params)$/i;
const STATISTIC =
  /^(std\W*err(or)?\.?|se|statistic|[tzp](\W*value)?|pr?\W+[tz]\W*|conf\.(low|high)|\[0\.\d+|0\.\d+\])$/i;

/** The column `term`, else one of a like name, else the row names of R or pandas. */
function termColumn(table: Table, rows: readonly TableRow[]): number {
  const headings = new Headings(table.label, table.columns);
  const named = table.columns.findIndex((name) => TERM.test(name));
  const unnamed = table.columns.findIndex(
    (name, i) => isIndexName(name) && rows.some(({ cells }) => /\p{L}/u.test(textOf(cells[i]))),
  );
  return headings.find("term") ?? [named, unnamed].find((column) => column >= 0) ?? headings.need("term");
}

function nodeColumns(
  table: Table,
  rows: readonly TableRow[],
  term: number,
  ids: readonly string[],
  diagnostics: Diagnostics,
): number[] {
  const columns = [...table.columns.keys()].filter((i) => i !== term && !isIndexName(table.columns[i]));
  const strangers = columns.filter((i) => !ids.includes(nameAmong(table.columns[i], ids)));
  const estimate = strangers.find((i) => ESTIMATE.test(table.columns[i]));
  if (estimate !== undefined)
    refuse(
      table.label,
      `the coefficients stand under ${shown(table.columns[estimate])}, which does not say whose they are. Head the column with the id of its node.`,
    );
  // Beside a standard error, t is a statistic even if the group has a node T.
  const isSummary = strangers.some((i) => /^std/i.test(table.columns[i]) && STATISTIC.test(table.columns[i]));
  const unused = columns.filter((i) =>
    STATISTIC.test(table.columns[i])
      ? strangers.includes(i) || (isSummary && !ids.includes(table.columns[i]))
      : strangers.includes(i) && holdsText(rows, i),
  );
  if (unused.length > 0)
    diagnostics.warn(
      "unused-columns",
      `${table.label}: the model does not use ${listed(unused.map((i) => table.columns[i]))}.`,
    );
  if (unused.length === columns.length)
    refuse(table.label, "the table has no column of coefficients. Head one with the id of each node.");
  return columns.filter((i) => !unused.includes(i));
}

/**
 * A column of terms, and a column of coefficients for each node, of those with the `ids`. A blank leaves the term out.
 * `places` learns where each term and each node was written.
 */
export async function readProxies(
  table: Table,
  ids: readonly string[],
  places: Map<string, string>,
  diagnostics: Diagnostics,
): Promise<[string, Record<string, number>][]> {
  const rows = await allRows(table);
  const term = termColumn(table, rows);
  if (rows.length === 0)
    refuse(table.label, "the table has a header but no terms. It may be truncated: export it again.");
  const nodes = nodeColumns(table, rows, term, ids, diagnostics);
  const written = rows.map(({ cells }) => textOf(cells[term]));
  const terms = written.map((text, i) => {
    const formula = formulaOfTerm(text);
    return formula instanceof BrokenRule ? refuse(rows[i].place, `the term ${shown(text)} ${formula.rule}`) : formula;
  });
  const twin = terms.findIndex((text, i) => terms.indexOf(text) !== i);
  if (twin >= 0) refuse(rows[twin].place, `the term ${shown(written[twin])} appears twice. Keep one row.`);
  for (const [i, text] of terms.entries()) places.set(`term ${text}`, rows[i].place);
  const numbers = numbersIn(table, rows, nodes);
  return nodes.map((column, k) => {
    const id = nameAmong(table.columns[column], ids);
    places.set(`proxy ${id}`, table.label);
    const missing = written.filter((_, i) => rows[i].cells[column] === "NA");
    if (missing.length > 0)
      diagnostics.warn(
        "missing-coefficient",
        `${table.label}: ${id} has NA for ${listed(missing)}, and such a term is left out. R writes NA for a term that it could not estimate: check the fit.`,
      );
    return [id, Object.fromEntries(terms.flatMap((text, i) => (numbers[i][k] ? [[text, numbers[i][k]]] : [])))];
  });
}

import { type Diagnostics, shown } from "../../model/faults.js";
import { RULE_FIELD_NAMES } from "../../model/rule-fields.js";
import { NODE_FIELDS } from "../../model/schema.js";
import type { Table } from "../table/table.js";
import { settleTotals } from "./consolidated.js";
import type { Document } from "./document.js";
import { type Entry, type NodeTable, readNodeTable } from "./entries.js";
import { expectedHeadings, LEVEL_HEADINGS } from "./headings.js";
import { clearPlaceholders, entriesByLevel, withJointHoldings } from "./holdings.js";
import { warnOfNoRules } from "./no-rules.js";

const HIERARCHY_FIELDS = ["id", ...Object.keys(NODE_FIELDS)];
const RULE_TABLE_FIELDS = ["id", ...RULE_FIELD_NAMES];

/** The headings by which the header of a hierarchy is found. */
export const HIERARCHY_COLUMNS: string[] = [...expectedHeadings(HIERARCHY_FIELDS), ...LEVEL_HEADINGS];
/** The headings by which the header of a table of rules is found. */
export const RULE_COLUMNS: string[] = expectedHeadings(RULE_TABLE_FIELDS);

/** A nav is in its node's currency, which a heading such as "Own funds (EUR m)" may contradict. */
function checkCurrency(entries: readonly Entry[], { headings, fields }: NodeTable, diagnostics: Diagnostics): void {
  const heading = headings[fields.indexOf("nav")];
  const foreign = entries.find(
    ({ fields: { currency } }) => currency !== undefined && String(currency).toUpperCase() !== heading?.currency,
  );
  if (heading?.currency && foreign)
    diagnostics.fault(
      foreign.place,
      `${foreign.fields.id} is in ${foreign.fields.currency}, but ${shown(heading.text)} is in ${heading.currency}. State each nav in its node's currency under the heading nav, or remove the column of currencies if all figures are in ${heading.currency}.`,
    );
}

/** A row for each node or holding, as the list that a model would hold. */
export async function hierarchyTable(table: Table, diagnostics: Diagnostics): Promise<Document> {
  const read = await readNodeTable(table, HIERARCHY_FIELDS, diagnostics);
  const rows = read.levels.length > 0 ? entriesByLevel(read) : read.entries;
  clearPlaceholders(rows);
  const entries = withJointHoldings(rows, diagnostics);
  checkCurrency(entries, read, diagnostics);
  settleTotals(entries, read, diagnostics);
  return {
    value: entries.map(({ fields }) => fields),
    locate: ([row]) => entries[row as number]?.place ?? table.label,
  };
}

/** The row whose id is `defaults` holds the defaults. */
export async function rulesTable(table: Table, diagnostics: Diagnostics): Promise<Document> {
  const places = new Map<unknown, string>();
  const nodes: [unknown, unknown][] = [];
  let defaults: unknown;
  for (const {
    fields: { id, ...rule },
    place,
  } of (await readNodeTable(table, RULE_TABLE_FIELDS, diagnostics)).entries) {
    const key = /^defaults$/i.test(String(id)) ? "defaults" : id;
    if (key === undefined || key === "__proto__")
      diagnostics.fault(place, `the id is ${shown(key ?? null)}. Name a node, or write defaults.`);
    else if (places.has(key))
      diagnostics.fault(place, `${key} has a second rule (the first is at ${places.get(key)}). Merge the two rows.`);
    else if (key === "defaults") defaults = rule;
    else nodes.push([key, rule]);
    if (!places.has(key)) places.set(key, place);
  }
  const document: Document = {
    value: { defaults, nodes: Object.fromEntries(nodes) },
    locate: ([part, id]) => places.get(part === "defaults" ? part : id) ?? table.label,
  };
  warnOfNoRules(document, diagnostics);
  return document;
}

import { type Diagnostics, refuse, shown, suggestion } from "../../model/faults.js";
import { BrokenRule } from "../../model/fields.js";
import { isRuleField, RULE_FIELD_NAMES, RULE_FIELDS } from "../../model/rule-fields.js";
import { NODE_FIELDS } from "../../model/schema.js";
import { isBlank } from "../table/header.js";
import { looksNumeric } from "../table/number-style.js";
import { allRows, isIndexName } from "../table/records.js";
import { type Cell, columnName, Percentage, type Table, textOf } from "../table/table.js";
import type { Document } from "./document.js";
import { NAME_KEYS } from "./name-keys.js";

export const HIERARCHY_COLUMNS: string[] = ["id", ...Object.keys(NODE_FIELDS)];
export const RULE_COLUMNS: string[] = ["id", "node", ...RULE_FIELD_NAMES];

const NOTES = /^(notes?|comments?|remarks?|description|source)$/i;
const YES = /^(true|yes|y|t|1|wahr|vrai|verdadero|vero|waar|ja|oui)$/i;
const NO = /^(false|no|n|f|0|falsch|faux|falso|onwaar|nein|non)$/i;

export interface Entry {
  fields: Record<string, unknown>;
  place: string;
}

/** "F: 60%; G: 30%" as pairs. Braces and commas, as in YAML, do too. */
function pairsIn(text: string): string[][] {
  const inner = text.replace(/^\{|\}$/g, "");
  return inner
    .split(inner.includes(";") ? ";" : /,(?=[^,:=]*[:=])(?!\d+\s*%)/)
    .filter((pair) => pair.trim() !== "")
    .map((pair) => /^(.*)[:=](.*)$/.exec(pair)?.slice(1).map(textOf) ?? [pair.trim()]);
}

function fieldValue(field: string, cell: Cell, number: (cell: Cell) => unknown): unknown {
  const text = textOf(cell);
  if (NAME_KEYS.has(field)) return text;
  const unit = isRuleField(field) ? RULE_FIELDS[field].unit : undefined;
  if (field === "riskFree" || unit === "switch") return YES.test(text) || (NO.test(text) ? false : text);
  if (field === "owners") {
    const pairs = pairsIn(text);
    const owners = Object.fromEntries(pairs.map(([id, share]) => [id, number(share ?? null)]));
    return Object.keys(owners).length === pairs.length && pairs.every((pair) => pair.length === 2) ? owners : text;
  }
  if (unit !== "schedule" || /^none$/i.test(text)) return /^inf(inity)?$/i.test(text) ? Infinity : number(cell);
  if (!text.startsWith("[")) return pairsIn(text).map((point) => point.map(number));
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The rows of a table as maps of fields. A blank cell, or R's NA, leaves its field out. */
export async function entriesOf(table: Table, known: readonly string[], diagnostics: Diagnostics): Promise<Entry[]> {
  const squeezed = (name: string): string => name.replace(/[\s_.-]/g, "").toLowerCase();
  const rows = await allRows(table);
  const fields = table.columns.map((name, i) => {
    const field = known.find((candidate) => squeezed(candidate) === squeezed(name));
    if (field || (isIndexName(name) && (i === 0 || name !== "" || rows.every(({ cells }) => isBlank(cells[i])))))
      return field === "node" ? "id" : field;
    if (NOTES.test(name)) diagnostics.warn("unused-columns", `${table.label}: the model does not use ${name}.`);
    else
      diagnostics.fault(
        table.label,
        `the column ${shown(columnName(table.columns, i))} is unknown.${suggestion(name, known, ` The columns may be ${known.join(", ")}.`)}`,
      );
    return undefined;
  });
  const twin = fields.find((field, i) => field && fields.indexOf(field) !== i);
  if (twin) refuse(table.label, `the column ${twin} appears twice. Keep one.`);
  if (!fields.includes("id"))
    refuse(table.label, "the table has no id column. Name the column that holds the nodes id.");
  for (const { cells, place } of rows)
    fields.forEach((field, i) => {
      if (field && !NAME_KEYS.has(field)) table.style.observe(cells[i], () => place);
    });
  const namesNA = rows.some(({ cells }) => cells[fields.indexOf("id")] === "NA");
  return rows.map(({ cells, place }) => {
    const entry: Entry = { fields: {}, place };
    fields.forEach((field, i) => {
      const cell = cells[i];
      if (!field || isBlank(cell) || (cell === "NA" && field !== "id" && !(namesNA && NAME_KEYS.has(field)))) return;
      entry.fields[field] = fieldValue(field, cell, (part) => {
        // A percentage stays text, so that the field decides whether it may be one.
        if (part instanceof Percentage) return String(part);
        if (!looksNumeric(part) || String(part).endsWith("%"))
          return typeof part === "string" && part.endsWith("%") ? part.replace(",", ".") : part;
        const value = table.style.read(part, i);
        if (value instanceof BrokenRule) diagnostics.fault(place, `${field} ${value.rule}`);
        return value instanceof BrokenRule ? 1 : value;
      });
    });
    return entry;
  });
}

/** A row for each node, as the list that a model would hold. */
export async function hierarchyTable(table: Table, diagnostics: Diagnostics): Promise<Document> {
  const entries = await entriesOf(table, HIERARCHY_COLUMNS, diagnostics);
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
  } of await entriesOf(table, RULE_COLUMNS, diagnostics)) {
    const key = /^defaults$/i.test(String(id)) ? "defaults" : id;
    if (key === undefined || key === "__proto__")
      diagnostics.fault(place, `the id is ${shown(key ?? null)}. Name a node, or write defaults.`);
    else if (places.has(key))
      diagnostics.fault(place, `${key} has a second rule (the first is at ${places.get(key)}). Merge the two rows.`);
    else if (key === "defaults") defaults = rule;
    else nodes.push([key, rule]);
    if (!places.has(key)) places.set(key, place);
  }
  return {
    value: { defaults, nodes: Object.fromEntries(nodes) },
    locate: ([part, id]) => places.get(part === "defaults" ? part : id) ?? table.label,
  };
}

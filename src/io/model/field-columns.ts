import { distance } from "fastest-levenshtein";
import { type Diagnostics, listed, refuse, shown, suggestion } from "../../model/faults.js";
import { isRuleField, RULE_FIELD_NAMES, RULE_FIELDS } from "../../model/rule-fields.js";
import { looksNumeric } from "../table/number-style.js";
import { isIndexName, type TableRow } from "../table/records.js";
import { columnName, type Table, textOf } from "../table/table.js";
import { isSwitchWord } from "./field-values.js";
import { type Heading, headingOf, levelOf, USUAL_HEADINGS } from "./headings.js";

/** What the columns of a table of nodes hold. */
export interface FieldColumns {
  headings: Heading[];
  /** The field of each column that has one. */
  fields: (string | undefined)[];
  /** The columns that name a node at each level, from the top. Empty in a table of ids. */
  levels: number[];
}

const NOTES = /^(notes?|comments?|remarks?|description|source)$/i;
/** Words by which an unknown heading may stand for a field that changes the figures. */
const HINTS: Readonly<Record<string, RegExp>> = {
  nav: /nav|funds|asset|capital|equity|value|surplus|eigen|fonds/,
  ownership: /own(?!funds)|share|stake|held|holding|interest|minorit|anteil|beteilig|detention/,
  currency: /currency|ccy|wahrung|devise/,
};

const keysOfField = (field: string): string[] =>
  [field, ...(USUAL_HEADINGS[field] ?? [])].map((name) => headingOf(name).key);

/** Whether a field holds shares, so that its heading may say %. */
function holdsShares(field: string): boolean {
  return field === "ownership" || field === "owners" || (isRuleField(field) && RULE_FIELDS[field].unit === "share");
}

/** Short words lie too close together for more than a swap of letters or, in a field's own name, one slip. */
function isMisspelling(key: string, field: string): boolean {
  const letters = (word: string): string => [...word].sort().join("");
  return keysOfField(field).some((meant, i) => {
    const slips = meant.length > 6 ? 2 : meant.length > 5 || (i === 0 && meant.length > 2) ? 1 : 0;
    return key !== meant && (distance(key, meant) <= slips || letters(key) === letters(meant));
  });
}

/** Why an unknown column cannot be left unread, as the rest of a message. */
function doubtOf(
  { key, text, isPercent }: Heading,
  texts: readonly string[],
  known: readonly string[],
  found: readonly (string | undefined)[],
): string | undefined {
  const misspelt = known.find((field) => field !== "name" && isMisspelling(key, field));
  if (misspelt) return ` Did you mean ${misspelt}?`;
  const hasNumbers = texts.some(looksNumeric);
  if (known.some(isRuleField))
    return hasNumbers || texts.some((cell) => isSwitchWord(cell) || /^(none|inf|unlimited)|^\W*\d+\W+\d/i.test(cell))
      ? suggestion(text, known, ` The columns may be ${known.join(", ")}.`)
      : undefined;
  const rule = RULE_FIELD_NAMES.find((field) => key === field.toLowerCase() || isMisspelling(key, field));
  if (rule) return ` Put ${rule} in the table of rules.`;
  const lacks = (field: string): boolean =>
    known.includes(field) && !found.includes(field) && !(field === "ownership" && found.includes("owners"));
  const mayBeShares = (isPercent || texts.some((cell) => cell.endsWith("%"))) && !/ratio|solven|cover|scr/.test(key);
  const meant =
    Object.keys(HINTS).find(
      (field) => lacks(field) && HINTS[field].test(key) && hasNumbers !== (field === "currency"),
    ) ?? (mayBeShares && hasNumbers && lacks("ownership") ? "ownership" : undefined);
  return meant && ` If it holds the ${meant}, name it ${meant}. If not, remove it.`;
}

function levelColumns(table: Table, headings: readonly Heading[], fields: readonly (string | undefined)[]): number[] {
  if (fields.includes("parent") || fields.includes("owners")) return [];
  const levels = headings.flatMap((heading, column) => {
    const level = levelOf(heading);
    return level === undefined ? [] : [{ level, column }];
  });
  if (levels.length > 0 && fields.includes("id"))
    refuse(
      table.label,
      `both the level columns and ${shown(table.columns[fields.indexOf("id")])} name the nodes. Remove that column, or head it as the deepest level.`,
    );
  if (new Set(levels.map(({ level }) => level)).size < levels.length)
    refuse(table.label, "two columns have the same level. Keep one.");
  return levels.sort((a, b) => a.level - b.level).map(({ column }) => column);
}

/** Gives each column its field, of those that are `known`. */
export function fieldColumns(table: Table, headings: Heading[], known: readonly string[]): FieldColumns {
  const candidates = known.map((field) => ({ field, keys: keysOfField(field) }));
  const fields = headings.map(
    ({ key, isPercent }) =>
      candidates.find(({ field, keys }) => keys.includes(key) && (!isPercent || holdsShares(field)))?.field,
  );
  const levels = known.includes("parent") ? levelColumns(table, headings, fields) : [];
  if (levels.length === 0 && !fields.includes("id"))
    for (const [i, { key }] of headings.entries()) if (keysOfField("name").includes(key)) fields[i] = "id";
  const twin = fields.find((field, i) => field && fields.indexOf(field) !== i);
  if (twin) {
    const names = table.columns.filter((_, i) => fields[i] === twin).map(shown);
    refuse(table.label, `the column ${twin} appears twice, as ${names.join(" and ")}. Keep one, or rename the other.`);
  }
  return { headings, fields, levels };
}

/** Names the columns that are not read, and faults those whose neglect could change the figures. */
export function checkOtherColumns(
  table: Table,
  rows: readonly TableRow[],
  { headings, fields, levels }: FieldColumns,
  known: readonly string[],
  diagnostics: Diagnostics,
): void {
  const unused: string[] = [];
  const firstFilled = headings.findIndex(({ text }, i) => text || rows.some(({ cells }) => textOf(cells[i])));
  headings.forEach((heading, i) => {
    if (fields[i] || levels.includes(i)) return;
    const texts = rows.map(({ cells }) => textOf(cells[i])).filter(Boolean);
    if (isIndexName(heading.text) && (i === firstFilled || heading.text !== "" || texts.length === 0)) return;
    const doubt = NOTES.test(heading.text) ? undefined : doubtOf(heading, texts, known, fields);
    if (doubt) diagnostics.fault(table.label, `the column ${shown(columnName(table.columns, i))} is unknown.${doubt}`);
    else unused.push(columnName(table.columns, i));
  });
  if (unused.length > 0)
    diagnostics.warn("unused-columns", `${table.label}: the model does not use ${listed(unused, 20)}.`);
  if (levels.length === 0 && !fields.includes("id"))
    refuse(table.label, "the table has no id column. Give the column of the nodes the heading id.");
}

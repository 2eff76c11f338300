import { type Diagnostics, refuse, shown } from "../../model/faults.js";
import { textOf } from "../table/table.js";
import type { Entry, NodeTable } from "./entries.js";
import { isPlaceholder } from "./field-values.js";

/** The names on a row from the top level down, with those to the left of its first taken from the row above. */
function pathOf(texts: readonly string[], above: readonly string[], place: string): string[] {
  const first = texts.findIndex(Boolean);
  if (first < 0) refuse(place, "the row names no node at any level. Name one, or remove the row.");
  const own = texts.slice(first, texts.findLastIndex(Boolean) + 1);
  if (first > above.length || own.includes(""))
    refuse(
      place,
      `a level above ${shown(own.at(-1))} is empty, so its parent is in doubt. Fill in that level, or move the name to the left.`,
    );
  return [...above.slice(0, first), ...own];
}

/** A node for each name in the level columns. A row's fields belong to its deepest name. */
export function entriesByLevel({ entries, rows, levels }: NodeTable): Entry[] {
  const nodes = new Map<string, Entry>();
  const described = new Map<string, string>();
  // R writes NA for an empty level. In a table that leaves levels blank, NA is a name, such as North America.
  const hasBlanks = rows.some(({ cells }) => levels.some((column) => textOf(cells[column]) === ""));
  const isEmpty = (text: string): boolean => isPlaceholder(text) || (text === "NA" && !hasBlanks);
  let path: string[] = [];
  rows.forEach(({ cells, place }, row) => {
    const texts = levels.map((column) => textOf(cells[column])).map((text) => (isEmpty(text) ? "" : text));
    path = pathOf(texts, path, place);
    // A short branch is often padded by repeating its last name.
    const names = path.filter((name, i) => name !== path[i - 1]);
    names.forEach((id, i) => {
      const parent = names[i - 1];
      const node = nodes.get(id) ?? { fields: parent === undefined ? { id } : { id, parent }, place };
      if (node.fields.parent !== parent)
        refuse(
          place,
          `${shown(id)} stands under ${parent ?? "no parent"} here, and under ${node.fields.parent ?? "no parent"} at ${node.place}. Give two nodes two names. For one node with several owners, use the columns id, parent and ownership, with a row for each holding.`,
        );
      nodes.set(id, node);
    });
    const id = names[names.length - 1];
    if (Object.keys(entries[row].fields).length === 0) return;
    if (described.has(id))
      refuse(place, `${shown(id)} has a second row (the first is at ${described.get(id)}). Merge the two rows.`);
    described.set(id, place);
    nodes.set(id, { fields: { ...nodes.get(id)?.fields, ...entries[row].fields }, place });
  });
  return [...nodes.values()];
}

/** Clears a dash or "n/a" where nothing belongs: in the root's row, and as the nav of a parent. A root may own itself. */
export function clearPlaceholders(entries: readonly Entry[]): void {
  const ids = new Set(entries.map(({ fields }) => fields.id));
  const parents = new Set(entries.map(({ fields }) => fields.parent));
  const isNothing = (value: unknown): boolean => typeof value === "string" && isPlaceholder(value) && !ids.has(value);
  for (const { fields } of entries) {
    if (isNothing(fields.parent) || fields.parent === fields.id) delete fields.parent;
    if (isNothing(fields.owners)) delete fields.owners;
    if (parents.has(fields.id) && isNothing(fields.nav)) delete fields.nav;
    if (fields.parent === undefined)
      for (const field of ["ownership", "currency"]) if (isNothing(fields[field])) delete fields[field];
  }
}

function jointEntry(holdings: readonly Entry[], diagnostics: Diagnostics): Entry {
  const [{ place }] = holdings;
  const fields: Entry["fields"] = {};
  for (const holding of holdings) {
    const { parent: _parent, ownership: _ownership, ...own } = holding.fields;
    for (const [field, value] of Object.entries(own)) {
      fields[field] ??= value;
      if (fields[field] !== value)
        diagnostics.fault(
          holding.place,
          `the ${field} of ${own.id} is ${shown(value)} here, but ${shown(fields[field])} for another of its owners. State it once, for the whole of ${own.id}.`,
        );
    }
  }
  if (holdings.filter((holding) => holding.fields.nav !== undefined).length > 1)
    diagnostics.warn(
      "joint-holding",
      `${place}: ${fields.id} has a row for each owner. Its nav of ${fields.nav} is taken as that of the whole, and counted once.`,
    );
  const owners = Object.fromEntries(holdings.map(({ fields }) => [fields.parent, fields.ownership]));
  return { fields: { ...fields, owners }, place };
}

/** Rows of one id, each with another parent and its share, become one node with `owners`. Other twins stay twins. */
export function withJointHoldings(entries: readonly Entry[], diagnostics: Diagnostics): Entry[] {
  const byId = new Map<unknown, Entry[]>();
  for (const entry of entries) {
    const twins = byId.get(entry.fields.id ?? entry);
    if (twins) twins.push(entry);
    else byId.set(entry.fields.id ?? entry, [entry]);
  }
  return [...byId.values()].flatMap((twins) => {
    const isJoint =
      twins.length > 1 &&
      twins.every(({ fields }) => fields.parent !== undefined && fields.ownership !== undefined && !fields.owners) &&
      new Set(twins.map(({ fields }) => fields.parent)).size === twins.length;
    return isJoint ? [jointEntry(twins, diagnostics)] : twins;
  });
}

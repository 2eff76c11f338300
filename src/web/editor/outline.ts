// A model's text as the editor reads it: whatever is there, faults and all.
import { countValues } from "../../io/model/document-size.js";
import { type PartElsewhere, partsElsewhere } from "../../io/model/parts-elsewhere.js";
import { yamlDocument } from "../../io/model/yaml-document.js";
import type { YamlPath } from "../../io/model/yaml-edit.js";
import { InputError } from "../../model/faults.js";
import { isMap } from "../../model/validate.js";

/** A holding as it is written. `share` is undefined where a parent holds all. */
export interface WrittenHolding {
  id: string;
  share?: unknown;
}

export interface OutlineNode {
  /** In the list of the hierarchy. Ids may be missing or used twice while a model has faults. */
  position: number;
  id: string;
  written: Record<string, unknown>;
  owners: WrittenHolding[];
  /** All that it holds a share of. */
  children: OutlineNode[];
  depth: number;
  /** Its own, or the one that it inherits. */
  currency?: string;
}

export interface Outline {
  written: Record<string, unknown>;
  /** As they are listed. */
  nodes: OutlineNode[];
  /** Each below its first owner. */
  rows: OutlineNode[];
  byId: Map<string, OutlineNode>;
  currency?: string;
  elsewhere: PartElsewhere[];
}

/** A name as the engine takes it. Undefined if the value is none. */
export function nameIn(value: unknown): string | undefined {
  return (typeof value === "string" && value.trim().normalize()) || undefined;
}

/** The value at a path. Keys are the user's own words, such as "constructor". */
export function writtenAt({ written }: Outline, path: YamlPath): unknown {
  return path.reduce<unknown>((value, key) => {
    if (typeof value !== "object" || value === null) return undefined;
    const own = Object.hasOwn(value, key) ? key : Object.keys(value).find((other) => other.normalize() === key);
    return own === undefined ? undefined : (value as Record<string, unknown>)[own];
  }, written);
}

function holdingsOf({ parent, ownership, owners }: Record<string, unknown>): WrittenHolding[] {
  if (isMap(owners)) return Object.entries(owners).map(([id, share]) => ({ id: id.normalize(), share }));
  const id = nameIn(parent);
  return id ? [{ id, share: ownership }] : [];
}

/** Sets each node's depth and currency on the way. A cycle starts at its first node. */
function inTreeOrder({ nodes, byId, currency }: Omit<Outline, "rows" | "elsewhere">): OutlineNode[] {
  const ownerOf = ({ owners }: OutlineNode): OutlineNode | undefined => byId.get(owners[0]?.id);
  const rows = new Set<OutlineNode>();
  for (const top of [...nodes.filter((node) => !ownerOf(node)), ...nodes]) {
    const waiting = [top];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      if (rows.has(node)) continue;
      rows.add(node);
      const owner = node === top ? undefined : ownerOf(node);
      node.depth = owner ? owner.depth + 1 : 0;
      node.currency = nameIn(node.written.currency) ?? (owner ? owner.currency : currency);
      waiting.push(...node.children.filter((child) => ownerOf(child) === node).reverse());
    }
  }
  return [...rows];
}

function writtenIn(text: string): unknown {
  try {
    countValues(text, "");
    return yamlDocument(text, "").value ?? {};
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Undefined if the text is no YAML map, or its hierarchy no list of maps, so that only the text can be edited. */
export function outlineOf(text: string): Outline | undefined {
  const written = writtenIn(text);
  if (!isMap(written)) return undefined;
  const elsewhere = partsElsewhere(written);
  const listed = elsewhere[0]?.at[0] === "hierarchy" ? [] : (written.hierarchy ?? []);
  if (!Array.isArray(listed) || !listed.every(isMap)) return undefined;
  const nodes = listed.map(
    (own, position): OutlineNode => ({
      position,
      id: nameIn(own.id) ?? "",
      written: own,
      owners: holdingsOf(own),
      children: [],
      depth: 0,
    }),
  );
  const byId = new Map(nodes.toReversed().map((node) => [node.id, node]));
  for (const node of nodes) for (const { id } of node.owners) byId.get(id)?.children.push(node);
  const currency = nameIn(written.currency ?? nodes.find(({ owners }) => owners.length === 0)?.written.currency);
  const known = { written, nodes, byId, currency };
  return { ...known, elsewhere, rows: inTreeOrder(known) };
}

/** A node, and all that it holds directly or through others. */
export function branchOf(node: OutlineNode): Set<OutlineNode> {
  const branch = new Set([node]);
  for (const { children } of branch) for (const child of children) branch.add(child);
  return branch;
}

/** What gives a node's own balance sheet its scenarios. `none` is an inner node that only adds up those below it. */
export function feedOf(
  outline: Outline,
  { id, written, children }: OutlineNode,
): "valuation" | "riskFree" | "column" | "none" {
  if (["valuations", "proxies"].some((key) => writtenAt(outline, ["scenarios", key, id]) !== undefined))
    return "valuation";
  if (children.length > 0 && written.nav === undefined) return "none";
  return written.riskFree === true ? "riskFree" : "column";
}

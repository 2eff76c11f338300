import type { Warning } from "../model/faults.js";

/** What to call a node, by its id. A node that is called by its id is not listed. */
export type Names = ReadonlyMap<string, string>;

export interface Named {
  id: string;
  name?: string | null;
}

/** The fields of results whose items are nodes, so that their `id` is a node's and not a stress's or a year's. */
const NODE_LISTS = new Set([
  "group",
  "nodes",
  "owners",
  "entities",
  "legalEntities",
  "positions",
  "parts",
  "restrictions",
  "limits",
  "blockedBy",
  "heldBy",
  "failures",
  "others",
  "uncovered",
]);
/** The fields of results that hold a node's id, or a list of them. */
const NODE_FIELDS = new Set(["from", "to", "node", "root", "first", "coalition"]);

/** The nodes' names. The id follows in brackets where two nodes would be called the same, or always `withIds`. */
export function namesOf(nodes: readonly Named[], withIds = false): Names {
  const called = ({ id, name }: Named): string => name?.trim() || id;
  const uses = new Map<string, number>();
  for (const node of nodes) uses.set(called(node), (uses.get(called(node)) ?? 0) + 1);
  return new Map(
    nodes
      .filter((node) => called(node) !== node.id)
      .map((node) => [
        node.id,
        withIds || uses.get(called(node)) !== 1 ? `${called(node)} (${node.id})` : called(node),
      ]),
  );
}

/** A warning that starts with a list of nodes, such as "Life, US: …", with their names. */
function warningNamed({ code, message }: Warning, names: Names): Warning {
  const named = (ids: string): string =>
    ids
      .split(", ")
      .map((id) => names.get(id) ?? id)
      .join(", ");
  return { code, message: message.replace(/^.+?(?=( and \d+ more)?: )/, named) };
}

/**
 * A copy of any result with names in place of its nodes' ids, from which every view, sentence and chart shows names.
 * It is for reading only: JSON and CSV keep the ids.
 */
export function withNames<Outcome>(result: Outcome, names: Names): Outcome {
  const renamed = (value: unknown, field: string, isNode: boolean): unknown => {
    if (typeof value === "string") return isNode ? (names.get(value) ?? value) : value;
    if (Array.isArray(value))
      return value.map((item) => (field === "warnings" ? warningNamed(item, names) : renamed(item, field, isNode)));
    // A walk names the nodes of both its models itself.
    if (typeof value !== "object" || value === null || "disposals" in value) return value;
    const isOverFactors = "over" in value && value.over === "factors";
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [
        key,
        isOverFactors && key === "parts"
          ? inner
          : renamed(inner, key, key === "id" ? NODE_LISTS.has(field) : NODE_FIELDS.has(key)),
      ]),
    );
  };
  return names.size === 0 ? result : (renamed(result, "", false) as Outcome);
}

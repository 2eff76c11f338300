import { Diagnostics, shown, suggestion } from "../model/faults.js";
import type { Model } from "../model/model.js";

/** New ids by old ones, such as { Leben: "Life" }. */
export type Renames = Readonly<Record<string, string>>;

function checkedRenames(old: Model, next: Model, renames: Renames): Map<string, string> {
  const pairs = new Map(Object.entries(renames).map(([from, to]) => [from.normalize(), to.normalize()]));
  const [oldIds, newIds] = [old, next].map(({ nodes }) => nodes.map(({ id }) => id));
  const diagnostics = new Diagnostics();
  const fault = (message: string): void => diagnostics.fault("--rename", message);
  for (const [from, to] of pairs) {
    const twin = oldIds.find((id) => id !== from && (pairs.get(id) ?? id) === to);
    if (!oldIds.includes(from))
      fault(
        `${shown(from)} is not in the old model.${suggestion(from, oldIds, " Write OLD=NEW, with the old id first.")}`,
      );
    else if (!newIds.includes(to))
      fault(`${shown(to)} is not in the new model.${suggestion(to, newIds, " Write OLD=NEW, with the new id last.")}`);
    else if (twin !== undefined)
      fault(
        `both ${shown(from)} and ${shown(twin)} would be matched with ${shown(to)}. Match each node with one other.`,
      );
  }
  diagnostics.stopIfFaulty();
  return pairs;
}

/** The old model under the new one's ids, without the sections that a comparison does not read. */
export function renamed(old: Model, next: Model, renames: Renames): Model {
  const pairs = checkedRenames(old, next, renames);
  const idOf = (id: string): string => pairs.get(id) ?? id;
  const withNewId = <Item extends { id: string }>(item: Item): Item => ({ ...item, id: idOf(item.id) });
  const { nodes, instruments, solvency } = old;
  return {
    ...old,
    nodes: nodes.map((node) => ({ ...withNewId(node), owners: node.owners.map(withNewId) })),
    instruments: instruments.map((terms) => ({ ...terms, from: idOf(terms.from), to: idOf(terms.to) })),
    solvency: solvency && {
      ...solvency,
      entities: solvency.entities.map(withNewId),
      subordinated: solvency.subordinated.map(withNewId),
    },
    stresses: [],
    plan: undefined,
  };
}

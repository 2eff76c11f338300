import { Hierarchy } from "../model/hierarchy.js";
import type { Model, ModelNode } from "../model/model.js";
import type { Pair } from "./pair.js";
import { isSame, replaced, type Takes, withFittingSection } from "./steps.js";

function isOneGroup(nodes: readonly ModelNode[]): boolean {
  const ids = new Set(nodes.map(({ id }) => id));
  return (
    nodes.filter(({ owners }) => owners.length === 0).length === 1 &&
    nodes.every(({ owners }) => owners.every(({ id }) => ids.has(id))) &&
    new Hierarchy(nodes).cycles().length === 0
  );
}

/** An acquired entity or debt comes with its reported figures, as a sold one left with them. */
function withAcquiredEntries(model: Model, pair: Pair): Model {
  const [before, after] = [model.solvency, pair.next.solvency];
  if (!before || !after) return model;
  const isAcquired = ({ id }: { id: string }): boolean => pair.successor(id) === undefined;
  return {
    ...model,
    solvency: {
      ...before,
      entities: replaced(before.entities, after.entities, isAcquired),
      subordinated: replaced(before.subordinated, after.subordinated, isAcquired),
    },
  };
}

/**
 * The model with the new owners of the nodes that it takes, without those that are gone, and with those that are new.
 * It is undefined if that alone makes no group, as where a part's new owner is itself new and lies in another part.
 */
export function restructured(model: Model, pair: Pair, takes: Takes): Model | undefined {
  const taken = pair.next.nodes.filter(({ id }) => takes(id));
  const present = new Map(model.nodes.map((node) => [node.id, node]));
  const isAsBefore = (node: ModelNode): boolean => {
    const before = present.get(node.id);
    const hasNewSheet = node.sheet !== undefined && !pair.keepsSheet(node.id);
    return pair.successor(node.id) !== undefined && isSame(before?.owners, node.owners) && !hasNewSheet;
  };
  const others = model.nodes.filter(({ id }) => !takes(id));
  if (taken.every(isAsBefore) && others.length + taken.length === model.nodes.length) return model;
  const nodes = [...others, ...taken];
  if (!isOneGroup(nodes)) return undefined;
  const hasSheet = new Set(nodes.flatMap(({ id, sheet }) => (sheet && (takes(id) || pair.keepsSheet(id)) ? id : [])));
  const isRunning = ({ from, to }: Model["instruments"][number]): boolean => [from, to].every((id) => hasSheet.has(id));
  const instruments = pair.next.instruments.filter(isRunning);
  return withFittingSection(withAcquiredEntries({ ...model, nodes, instruments }, pair));
}

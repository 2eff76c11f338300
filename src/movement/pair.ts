import type { Model, ModelNode } from "../model/model.js";
import type { NamedNode } from "./results.js";

/** Gives the part of the walk that a node lies in, if any. */
export type PartOf = (id: string) => string | undefined;

/** Each node's nearest legal entity or, with none listed, child of the root. A joint holding goes with its largest owner. */
function partsIn(
  nodes: ReadonlyMap<string, ModelNode>,
  entities: ReadonlySet<string>,
): Map<string, string | undefined> {
  const partOf = (start: ModelNode): string | undefined => {
    for (let node: ModelNode | undefined = start; node; ) {
      const owner: ModelNode | undefined = node.owners.length > 0 ? nodes.get(node.owners[0].id) : undefined;
      if (entities.size > 0 ? entities.has(node.id) : owner?.owners.length === 0) return node.id;
      node = owner;
    }
    return undefined;
  };
  return new Map([...nodes].map(([id, node]) => [id, partOf(node)]));
}

/** Two models whose nodes match by id. */
export class Pair {
  readonly oldNodes: ReadonlyMap<string, ModelNode>;
  readonly newNodes: ReadonlyMap<string, ModelNode>;
  /** The legal entities of either model, or else the children of either root. */
  readonly parts: readonly string[];
  /** By the old hierarchy, which holds until the step `structure`, and for a new node by the new one. */
  readonly earlyPartOf: PartOf;
  /** By the new hierarchy, and for a node that is gone by the old one. */
  readonly latePartOf: PartOf;

  constructor(
    readonly old: Model,
    readonly next: Model,
  ) {
    [this.oldNodes, this.newNodes] = [old, next].map(({ nodes }) => new Map(nodes.map((node) => [node.id, node])));
    const entities = new Set([next, old].flatMap(({ solvency }) => solvency?.entities.map(({ id }) => id) ?? []));
    const [early, late] = [this.oldNodes, this.newNodes].map((nodes) => partsIn(nodes, entities));
    this.earlyPartOf = (id) => (early.has(id) ? early : late).get(id);
    this.latePartOf = (id) => (late.has(id) ? late : early).get(id);
    this.parts = [...new Set([...late, ...early].flatMap(([id, part]) => (id === part ? id : [])))];
  }

  /** The node as the new model has it, unless it is gone or its amounts are now in another currency. */
  successor(id: string): ModelNode | undefined {
    const [before, after] = [this.oldNodes.get(id), this.newNodes.get(id)];
    const isAlike = (before?.currency ?? this.old.currency) === (after?.currency ?? this.next.currency);
    const isUnnamed = before?.currency === this.old.currency && after?.currency === this.next.currency;
    return before && (isAlike || isUnnamed) ? after : undefined;
  }

  /** Whether both models have the node's balance sheet. */
  keepsSheet(id: string): boolean {
    return this.oldNodes.get(id)?.sheet !== undefined && this.successor(id)?.sheet !== undefined;
  }

  /** A node's id with its name, by the new model if that has it. */
  named(id: string): NamedNode {
    return { id, name: (this.newNodes.get(id) ?? this.oldNodes.get(id))?.name ?? null };
  }

  /** The balance sheets of one of the two models that the other lacks. */
  onlyIn({ nodes }: Model): NamedNode[] {
    return nodes.filter(({ id, sheet }) => sheet && !this.keepsSheet(id)).map(({ id }) => this.named(id));
  }
}

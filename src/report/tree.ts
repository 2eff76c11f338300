import { type HierarchyNode, stratify } from "d3-hierarchy";
import type { Row, Value } from "./view.js";

export interface TreeMember {
  id: string;
  owners: readonly { id: string }[];
}

/** The group as a tree, with each node under its largest owner. */
export function treeOf<T extends TreeMember>(nodes: readonly T[]): HierarchyNode<T> {
  return stratify<T>()
    .id(({ id }) => id)
    .parentId(({ owners }) => owners[0]?.id)([...nodes]);
}

/** The most levels below the root that fit in so many rows, and at least one. */
export function depthFitting<T>(root: HierarchyNode<T>, rows: number): number {
  const beyond = root.descendants()[rows];
  return beyond ? Math.max(beyond.depth - 1, 1) : root.height;
}

export interface TreeCells<T> {
  node(node: T, hidden: number): Value[];
  /** Further rows under an open node, before and after its children. */
  before?(node: T): Value[][];
  after?(node: T): Value[][];
  /** Chooses among too many children, and sums up the rest. */
  thin?(children: T[]): { shown: Set<T>; rest: Value[] } | undefined;
}

/**
 * A tree as rows, each node before its children, down to `depth` levels below the root. A node that is folded there is
 * told how many it hides.
 */
export function treeRows<T extends TreeMember>(root: HierarchyNode<T>, depth: number, cells: TreeCells<T>): Row[] {
  const rows: Row[] = [];
  const stack: { item: HierarchyNode<T> | Value[]; branches: boolean[] }[] = [{ item: root, branches: [] }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { item, branches } = next;
    if (Array.isArray(item)) {
      rows.push({ cells: item, branches });
      continue;
    }
    const open = item.depth < depth || !item.children;
    rows.push({
      cells: cells.node(item.data, open ? 0 : item.descendants().length - 1),
      branches,
      strong: item.depth === 0,
    });
    if (!open) continue;
    const children = item.children ?? [];
    const thinned = cells.thin?.(children.map(({ data }) => data));
    const below = [
      ...(cells.before?.(item.data) ?? []),
      ...(thinned ? [...children.filter(({ data }) => thinned.shown.has(data)), thinned.rest] : children),
      ...(cells.after?.(item.data) ?? []),
    ];
    for (let i = below.length - 1; i >= 0; i--)
      stack.push({ item: below[i], branches: [...branches, i < below.length - 1] });
  }
  return rows;
}

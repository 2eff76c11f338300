import { type HierarchyNode, hierarchy } from "d3-hierarchy";
import type { NodeFigures } from "../../engine/results.js";

/** A node in view, or what stands for `others` of its smaller siblings. */
export interface Shown {
  node: NodeFigures;
  /** The nodes folded under it. */
  hidden: number;
  others?: number;
  children?: Shown[];
}

/** Which nodes are unfolded, and which of those show even their smallest children. */
export interface Folding {
  open: ReadonlySet<string>;
  whole: ReadonlySet<string>;
}

const MOST_CHILDREN = 14;
/** What fits an A4 page. */
const MOST_ROWS = 26;
const MOST_LEVELS = 4;

/** Unfolds level by level while the tree still fits. */
export function fittingFolding(root: HierarchyNode<NodeFigures>, mostRows: number = MOST_ROWS): Folding {
  const open = new Set<string>();
  let rows = 1;
  for (let level = [root], depth = 0; level.length > 0 && depth < MOST_LEVELS; depth++) {
    const inner = level.filter(({ children }) => children);
    rows += inner.reduce((more, { children = [] }) => more + Math.min(children.length, MOST_CHILDREN) - 1, 0);
    if (rows > mostRows) break;
    for (const { data } of inner) open.add(data.id);
    level = inner.flatMap(({ children = [] }) => children);
  }
  return { open, whole: new Set() };
}

/** Of too many children, the largest by `size` are shown, and any on the way to `kept`. */
export function folded(
  root: HierarchyNode<NodeFigures>,
  { open, whole }: Folding,
  size: (node: NodeFigures) => number,
  kept?: string,
): HierarchyNode<Shown> {
  const onTheWay = new Set(root.find(({ data }) => data.id === kept)?.ancestors());
  const rank = (item: HierarchyNode<NodeFigures>): number => (onTheWay.has(item) ? Number.MAX_VALUE : size(item.data));
  const shown = (item: HierarchyNode<NodeFigures>): Shown => {
    const { data: node, children } = item;
    if (!children || !open.has(node.id)) return { node, hidden: item.descendants().length - 1 };
    const all = children.length <= MOST_CHILDREN || whole.has(node.id);
    const largest = new Set(
      all ? children : children.toSorted((a, b) => rank(b) - rank(a)).slice(0, MOST_CHILDREN - 1),
    );
    return {
      node,
      hidden: 0,
      children: [
        ...children.filter((child) => largest.has(child)).map(shown),
        ...(all ? [] : [{ node, hidden: 0, others: children.length - largest.size }]),
      ],
    };
  };
  return hierarchy(shown(root));
}

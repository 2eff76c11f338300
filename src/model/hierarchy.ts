import { DirectedGraph } from "graphology";
import { forEachNodeInTopologicalOrder, hasCycle } from "graphology-dag";
import type { Holding } from "./model.js";

export interface Owned {
  id: string;
  owners: readonly Holding[];
}

/** The holdings as a graph from owner to owned. Nodes are known by their position in the list that built it. */
export class Hierarchy {
  private readonly graph = new DirectedGraph();
  private readonly positions: Map<string, number>;
  readonly children: number[][];

  /** Holdings by unknown owners are left out. */
  constructor(private readonly nodes: readonly Owned[]) {
    this.positions = new Map(nodes.map(({ id }, i) => [id, i]));
    // Keys are made from positions: ids such as "constructor" or "7" are unsafe as graphology's keys.
    for (let i = 0; i < nodes.length; i++) this.graph.addNode(keyOf(i));
    this.children = nodes.map(() => []);
    nodes.forEach(({ owners }, i) => {
      for (const { id } of owners) {
        const owner = this.positions.get(id);
        if (owner === undefined) continue;
        this.graph.addEdgeWithKey(`${owner}>${i}`, keyOf(owner), keyOf(i));
        this.children[owner].push(i);
      }
    });
  }

  positionOf(id: string): number | undefined {
    return this.positions.get(id);
  }

  ownersOf(node: number): number[] {
    return this.graph.mapInNeighbors(keyOf(node), positionOf);
  }

  /** Each circle of holdings, from a node through its owners. */
  cycles(): number[][] {
    if (!hasCycle(this.graph)) return [];
    const found: number[][] = [];
    const done = new Set<number>();
    for (let start = 0; start < this.nodes.length; start++) {
      const path = done.has(start) ? [] : [{ node: start, owners: this.ownersOf(start) }];
      const open = new Map([[start, 0]]);
      while (path.length > 0) {
        const { node, owners } = path[path.length - 1];
        const next = owners.pop();
        if (next === undefined) {
          done.add(node);
          open.delete(node);
          path.pop();
        } else if (open.has(next)) found.push(path.slice(open.get(next)).map((step) => step.node));
        else if (!done.has(next)) {
          open.set(next, path.length);
          path.push({ node: next, owners: this.ownersOf(next) });
        }
      }
    }
    return found;
  }

  /** Owners before what they own. The graph must have no cycle. */
  downward(): number[] {
    const order: number[] = [];
    forEachNodeInTopologicalOrder(this.graph, (key) => {
      order.push(positionOf(key));
    });
    return order;
  }

  /**
   * Each node after all that it owns, one branch at a time, which keeps few partial sums alive. Siblings go by id,
   * so that the order in which they were written cannot change even the rounding.
   */
  upward(root: number): number[] {
    const sorted = (node: number): number[] =>
      this.children[node].toSorted((a, b) => (this.nodes[a].id < this.nodes[b].id ? 1 : -1));
    const order: number[] = [];
    const seen = new Set([root]);
    for (const path = [{ node: root, left: sorted(root) }]; path.length > 0; ) {
      const { node, left } = path[path.length - 1];
      const next = left.pop();
      if (next === undefined) {
        order.push(node);
        path.pop();
      } else if (!seen.has(next)) {
        seen.add(next);
        path.push({ node: next, left: sorted(next) });
      }
    }
    return order;
  }
}

function keyOf(position: number): string {
  return `n${position}`;
}

function positionOf(key: string): number {
  return Number(key.slice(1));
}

import { DirectedGraph } from "graphology";
import { forEachNodeInTopologicalOrder, hasCycle } from "graphology-dag";
import { bidirectional } from "graphology-shortest-path/unweighted.js";
import { dfsFromNode } from "graphology-traversal";
import type { Holding } from "./model.js";

/** A node as the hierarchy knows it. */
export interface Owned {
  id: string;
  owners: readonly Holding[];
}

/** The holdings as a graph from owner to owned. Nodes are known by their position in the list that built it. */
export class Hierarchy {
  private readonly graph: DirectedGraph;
  private readonly positions: Map<string, number>;
  readonly children: number[][];

  /** Holdings by unknown owners are left out. */
  constructor(private readonly nodes: readonly Owned[]) {
    this.positions = new Map(nodes.map(({ id }, i) => [id, i]));
    this.children = nodes.map(() => []);
    nodes.forEach(({ owners }, i) => {
      for (const { id } of owners) {
        const owner = this.positions.get(id);
        if (owner !== undefined) this.children[owner].push(i);
      }
    });
    // A graph keeps its edges in the order in which they were added, and its traversals follow that order.
    const byId = (a: number, b: number): number => (nodes[a].id < nodes[b].id ? -1 : 1);
    this.graph = graphOf(this.children.map((children) => children.toSorted(byId)));
  }

  positionOf(id: string): number | undefined {
    return this.positions.get(id);
  }

  ownersOf(node: number): number[] {
    return this.nodes[node].owners.flatMap(({ id }) => this.positions.get(id) ?? []);
  }

  /** Each circle of holdings, from a node through its owners. */
  cycles(): number[][] {
    if (!hasCycle(this.graph)) return [];
    // Holdings are added one by one, from the last node to the first. One that would close a circle is reported instead.
    const sound = this.graph.emptyCopy();
    const found: number[][] = [];
    for (let node = this.nodes.length - 1; node >= 0; node--) {
      for (const owner of this.ownersOf(node)) {
        const down: string[] | null = bidirectional(sound, keyOf(node), keyOf(owner));
        if (down) found.push([node, ...down.slice(1).reverse().map(positionOf)]);
        else sound.addEdge(keyOf(owner), keyOf(node));
      }
    }
    return found.reverse();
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
    const order: number[] = [];
    // The traversal takes a node before its children, and the last child first: just the reverse.
    dfsFromNode(this.spanningTree(), keyOf(root), (key) => {
      order.push(positionOf(key));
    });
    return order.reverse();
  }

  /** The graph with each jointly owned node under one owner only: the one through which a walk by id meets it first. */
  private spanningTree(): DirectedGraph {
    if (this.nodes.every(({ owners }) => owners.length <= 1)) return this.graph;
    const tree = this.graph.copy();
    const routes: string[] = [];
    for (const node of this.downward()) {
      const { id } = this.nodes[node];
      // NUL sorts before every character of an id, so routes compare level by level.
      const ways = this.ownersOf(node).map((owner) => ({ owner, route: `${routes[owner]}\0${id}` }));
      const [first, ...others] = ways.sort((a, b) => (a.route < b.route ? -1 : 1));
      routes[node] = first?.route ?? "";
      for (const { owner } of others) tree.dropEdge(keyOf(owner), keyOf(node));
    }
    return tree;
  }
}

function graphOf(children: readonly (readonly number[])[]): DirectedGraph {
  const graph = new DirectedGraph();
  for (let i = 0; i < children.length; i++) graph.addNode(keyOf(i));
  for (const [owner, owned] of children.entries())
    for (const child of owned) graph.addEdgeWithKey(`${owner}>${child}`, keyOf(owner), keyOf(child));
  return graph;
}

/** Keys are made from positions: ids such as "constructor" or "7" are unsafe as graphology's keys. */
function keyOf(position: number): string {
  return `n${position}`;
}

function positionOf(key: string): number {
  return Number(key.slice(1));
}

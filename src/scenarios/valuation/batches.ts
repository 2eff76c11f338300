import { MOST_TOGETHER, type Polynomial } from "../../numerics/polynomial.js";
import type { Valuation } from "./evaluator.js";

/** Nodes that an aggregation values one after another, whose polynomials are evaluated together. */
export interface Batch {
  nodes: number[];
  polynomials: Polynomial[];
  /** The inputs that any of them reads. */
  uses: Set<number>;
}

/** By node, the batch of each that has a polynomial. `nodes` are in the order in which they will be asked for. */
export function batchesOf(
  nodes: readonly number[],
  valuations: readonly (Valuation | undefined)[],
): Map<number, Batch> {
  const batches = new Map<number, Batch>();
  let batch: Batch | undefined;
  for (const node of nodes) {
    const { polynomial, uses = [] } = valuations[node] ?? {};
    if (!polynomial) continue;
    if (!batch || batch.nodes.length === MOST_TOGETHER) batch = { nodes: [], polynomials: [], uses: new Set() };
    batch.nodes.push(node);
    batch.polynomials.push(polynomial);
    for (const position of uses) batch.uses.add(position);
    batches.set(node, batch);
  }
  return batches;
}

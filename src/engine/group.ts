import type { Instrument, Model } from "../model/model.js";
import type { Piecewise } from "../numerics/piecewise.js";

/** From one currency to another, as positions in `Model.rates`; −1 is the model's own currency. */
export interface Exchange {
  from: number;
  to: number;
  base: number;
}

/** A holding. The owner gets `weight` of what the node passes up, converted. */
export interface Link {
  owner: number;
  weight: number;
  exchange: Exchange;
}

export interface GroupNode {
  id: string;
  hasSheet: boolean;
  links: Link[];
  children: number[];
  /** Into the model's currency. */
  exchange: Exchange;
  /** NAV ↦ TNAV */
  transfer: Piecewise;
  /** NAV ↦ what the group's owners get together: tax, transfer rule and ownership as one function. */
  passed: Piecewise;
  /** `own` is after instruments. */
  base: { own: number; nav: number; tnav: number; passed: number };
  /** The absolute base balance sheets at and below the node: the size against which rounding is judged. */
  scale: number;
}

export interface GroupInstrument {
  terms: Instrument;
  from: number;
  to: number;
  /** From the currency of `to`, in which it pays, to that of `from`. */
  exchange: Exchange;
  /** The base balance sheet of `to` after the earlier instruments, from which its loss is measured. */
  covered: number;
  basePayment: number;
}

/** A model compiled for aggregation. Nodes keep their positions in the model. It is plain data. */
export interface Group {
  model: Model;
  nodes: GroupNode[];
  root: number;
  /** Each node after all that it owns. */
  upward: number[];
  instruments: GroupInstrument[];
}

/** The nodes that a walk down from `top` reaches, in upward order. It does not go below a node where it stops. */
export function below(group: Group, top: number, stopsAt: (node: number) => boolean = () => false): number[] {
  const reached = new Uint8Array(group.nodes.length);
  reached[top] = 1;
  for (const node of group.upward.toReversed()) {
    if (reached[node] && !stopsAt(node)) for (const child of group.nodes[node].children) reached[child] = 1;
  }
  return group.upward.filter((node) => reached[node]);
}

/** The root's share of each node, through every chain of ownership. */
export function effectiveShares({ model, nodes, root, upward }: Group): number[] {
  const shares = nodes.map((_, i): number => (i === root ? 1 : 0));
  for (const i of upward.toReversed())
    for (const [k, { owner }] of nodes[i].links.entries()) shares[i] += model.nodes[i].owners[k].share * shares[owner];
  return shares;
}

/** Whether what a node passes up is converted at a rate that varies with the scenario. */
export function passesAtMovingRate({ model, nodes }: Group, node: number): boolean {
  const moves = (rate: number): boolean => model.rates[rate]?.input !== undefined;
  return nodes[node].links.some(({ exchange: { from, to } }) => from !== to && (moves(from) || moves(to)));
}

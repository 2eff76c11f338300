import { Hierarchy } from "../model/hierarchy.js";
import type { Model } from "../model/model.js";
import { ownershipStep, transferFunction } from "../model/rule.js";
import { compose, evaluate, IDENTITY } from "../numerics/piecewise.js";
import { withScratch } from "../numerics/scratch.js";
import { baseBlock } from "../scenarios/block.js";
import { Aggregation } from "./aggregation.js";
import type { Exchange, Group, GroupNode } from "./group.js";

/** The share of a node that the group's members hold together. */
export function heldShare(model: Model, node: number): number {
  return model.nodes[node].owners.reduce((held, { share }) => held + share, 0);
}

function layOut(model: Model): Group {
  const hierarchy = new Hierarchy(model.nodes);
  const position = (id: string): number => hierarchy.positionOf(id) as number;
  const rates = model.nodes.map((node) => model.rates.findIndex(({ currency }) => currency === node.currency));
  const exchange = (from: number, to: number): Exchange => ({
    from,
    to,
    base: (model.rates[from]?.base ?? 1) / (model.rates[to]?.base ?? 1),
  });
  const nodes = model.nodes.map(
    ({ id, sheet, owners }, i): GroupNode => ({
      id,
      hasSheet: sheet !== undefined,
      links: owners.map(({ id: owner, share }) => ({
        owner: position(owner),
        weight: share / heldShare(model, i),
        exchange: exchange(rates[i], rates[position(owner)]),
      })),
      children: hierarchy.children[i],
      exchange: exchange(rates[i], -1),
      transfer: IDENTITY,
      passed: IDENTITY,
      base: { own: 0, nav: 0, tnav: 0, passed: 0 },
      scale: Math.abs(sheet?.nav ?? 0),
    }),
  );
  const instruments = model.instruments.map((terms) => {
    const from = position(terms.from);
    const to = position(terms.to);
    return { terms, from, to, exchange: exchange(rates[to], rates[from]), covered: 0, basePayment: 0 };
  });
  const root = nodes.findIndex(({ links }) => links.length === 0);
  return { model, nodes, root, upward: hierarchy.upward(root), instruments };
}

/** The nodes that `model` changes, with all their owners, if it has the holdings, rates and instruments of `before`. */
function changedInPlace(before: Group, model: Model): Set<number> | undefined {
  const old = before.model;
  const isAlike =
    old.rates === model.rates &&
    old.nodes.length === model.nodes.length &&
    old.instruments.length === model.instruments.length &&
    old.instruments.every((terms, k) => terms === model.instruments[k]) &&
    old.nodes.every(({ id, owners, currency }, i) => {
      const node = model.nodes[i];
      return id === node.id && owners === node.owners && currency === node.currency;
    }) &&
    before.instruments.every(({ from, to }) => [from, to].every((i) => old.nodes[i].sheet === model.nodes[i].sheet));
  if (!isAlike) return undefined;
  const changed = new Set([before.root]);
  for (const i of before.upward) {
    if (old.nodes[i] !== model.nodes[i]) changed.add(i);
    if (changed.has(i)) for (const { owner } of before.nodes[i].links) changed.add(owner);
  }
  return changed;
}

/** The group before, with the changed nodes as `layOut` leaves them. The others are shared, and never written to. */
function reopened(before: Group, model: Model, changed: ReadonlySet<number>): Group {
  const nodes = before.nodes.map((node, i): GroupNode => {
    if (!changed.has(i)) return node;
    const { sheet } = model.nodes[i];
    return { ...node, hasSheet: sheet !== undefined, scale: Math.abs(sheet?.nav ?? 0) };
  });
  return { ...before, model, nodes, instruments: before.instruments.map((instrument) => ({ ...instrument })) };
}

/**
 * Aggregates the base case, compiling each rule as the way up reaches it: a tax step depends on the base NAV. Given the
 * group `before` a change, it compiles only what the change reaches, with the same result.
 */
export function compile(model: Model, before?: Group): Group {
  const changed = before && changedInPlace(before, model);
  const group = before && changed ? reopened(before, model, changed) : layOut(model);
  const isKnown = (node: number): boolean => changed !== undefined && !changed.has(node);
  withScratch(() => {
    const pass = new Aggregation(group, 1, {
      known: { has: isKnown, navs: (node, spare) => spare.fill(group.nodes[node].base.nav) },
      onCover: (instrument, sheet) => {
        instrument.covered = sheet[0];
      },
    });
    pass.run(baseBlock(model), (i, navs, owns) => {
      const node = group.nodes[i];
      if (!isKnown(i)) settle(group, i, navs[0], owns?.[0] ?? 0);
      for (const { owner, weight, exchange } of node.links)
        if (!isKnown(owner)) group.nodes[owner].scale += weight * exchange.base * node.scale;
    });
    group.instruments.forEach((instrument, i) => {
      instrument.basePayment = pass.payments[i][0];
    });
  });
  return group;
}

/** Compiles a node's rule, now that its base NAV is known. */
function settle({ model, nodes, root }: Group, i: number, nav: number, own: number): void {
  const node = nodes[i];
  if (i !== root) {
    const { rule } = model.nodes[i];
    node.transfer = transferFunction(rule, nav);
    node.passed = compose(ownershipStep(rule, heldShare(model, i)), node.transfer);
  }
  node.base = { own, nav, tnav: evaluate(node.transfer, nav), passed: evaluate(node.passed, nav) };
}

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

/** Aggregates the base case, compiling each rule as the way up reaches it: a tax step depends on the base NAV. */
export function compile(model: Model): Group {
  const group = layOut(model);
  withScratch(() => {
    const pass = new Aggregation(group, 1, {
      onCover: (instrument, sheet) => {
        instrument.covered = sheet[0];
      },
    });
    pass.run(baseBlock(model), (i, navs, owns) => {
      const node = group.nodes[i];
      const nav = navs[0];
      if (i !== group.root) {
        const { rule } = model.nodes[i];
        node.transfer = transferFunction(rule, nav);
        node.passed = compose(ownershipStep(rule, heldShare(model, i)), node.transfer);
      }
      node.base = { own: owns?.[0] ?? 0, nav, tnav: evaluate(node.transfer, nav), passed: evaluate(node.passed, nav) };
      for (const { owner, weight, exchange } of node.links)
        group.nodes[owner].scale += weight * exchange.base * node.scale;
    });
    group.instruments.forEach((instrument, i) => {
      instrument.basePayment = pass.payments[i][0];
    });
  });
  return group;
}

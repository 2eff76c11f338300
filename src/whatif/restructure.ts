import { compile, heldShare } from "../engine/compile.js";
import type { Group, GroupInstrument } from "../engine/group.js";
import { checkNodeName } from "../model/check-rules.js";
import { listed } from "../model/faults.js";
import { Hierarchy } from "../model/hierarchy.js";
import { type Instrument, type Model, type ModelNode, withCash } from "../model/model.js";
import type { Checker } from "../model/validate.js";
import { tolerance } from "../numerics/ranking.js";
import { totalOf } from "../numerics/statistics.js";

function ownedNode(model: Model, id: string, key: string, checker: Checker): number | undefined {
  const node = model.nodes.findIndex((candidate) => candidate.id === id.normalize());
  const names = new Map(model.nodes.map((one) => [one.id, one]));
  if (!checkNodeName(id.normalize(), [key, id], names, checker)) return undefined;
  if (model.nodes[node].owners.length > 0) return node;
  checker.fault([key, id], `${id} is the root, which has no owner to ${key} it. Name a node below it.`);
  return undefined;
}

/** What a node receives in the base case under some instruments, less what it pays, in its own currency. */
function baseReceipts(instruments: readonly GroupInstrument[], node: number): number {
  return totalOf(instruments, ({ from, to, exchange, basePayment }) =>
    node === to ? basePayment : node === from ? -basePayment * exchange.base : 0,
  );
}

/** The instruments that stay, each blind to the base payments of those after it that end, as it was before. */
function staying(all: readonly GroupInstrument[], ended: readonly GroupInstrument[]): Instrument[] {
  return all.flatMap((instrument, k) => {
    if (ended.includes(instrument)) return [];
    const { terms } = instrument;
    const later = ended.filter((other) => all.indexOf(other) > k);
    const [from, to] = (["from", "to"] as const).map(
      (party) => baseReceipts(later, instrument[party]) + (terms.settledLater?.[party] ?? 0),
    );
    return [from === 0 && to === 0 && !terms.settledLater ? terms : { ...terms, settledLater: { from, to } }];
  });
}

/** The price is cash on a balance sheet, so a guarantee that stays may pay more or less, and own funds may move. */
function warnOfResponses(id: string, before: Group, after: Group, { diagnostics }: Checker): void {
  const paid = new Map(before.instruments.map(({ terms, basePayment }) => [terms.id, basePayment]));
  const moved = after.instruments.flatMap(({ terms, to, basePayment }) => {
    const old = paid.get(terms.id) ?? 0;
    return Math.abs(basePayment - old) > tolerance(old, after.nodes[to].scale + Math.abs(basePayment))
      ? [`${terms.id} (${Number(old.toPrecision(6))} to ${Number(basePayment.toPrecision(6))})`]
      : [];
  });
  if (moved.length > 0)
    diagnostics.warn(
      "guarantee-responds",
      `The price of ${id} reaches a party to a guarantee, and so changes the base payment of ${listed(moved)}.`,
    );
}

/**
 * The model without a node and all that only it owns. Its owners share the price, which is in the node's currency. The
 * instruments that end have made their base payments, which are part of the NAV that is sold, so those stay paid.
 */
export function sold(model: Model, id: string, price: number | "nav", checker: Checker): Model {
  const node = ownedNode(model, id, "sell", checker);
  if (node === undefined) return model;
  const group = compile(model);
  const { links, base } = group.nodes[node];
  const proceeds = price === "nav" ? heldShare(model, node) * base.nav : price;
  const gone = new Set([model.nodes[node].id]);
  for (const i of group.upward.toReversed().slice(1))
    if (model.nodes[i].owners.every((owner) => gone.has(owner.id))) gone.add(model.nodes[i].id);
  const ended = model.instruments.filter(({ from, to }) => gone.has(from) || gone.has(to));
  const settled = group.instruments.filter(({ terms }) => ended.includes(terms));
  const nodes = model.nodes.map((kept, i): ModelNode => {
    const link = links.find(({ owner }) => owner === i);
    const cash = (link ? link.weight * link.exchange.base * proceeds : 0) + baseReceipts(settled, i);
    const paid = link || cash !== 0 ? withCash(kept, cash) : kept;
    return { ...paid, owners: kept.owners.filter((owner) => !gone.has(owner.id)) };
  });
  if (ended.length > 0)
    checker.diagnostics.warn(
      "instruments-ended",
      `The sale of ${id} ends ${listed(ended.map((instrument) => instrument.id))}.${settled.some(({ basePayment }) => basePayment !== 0) ? " What was paid in the base case stays paid." : ""}`,
    );
  const after = {
    ...model,
    nodes: nodes.filter((kept) => !gone.has(kept.id)),
    instruments: staying(group.instruments, settled),
  };
  if (after.instruments.some(({ type }) => type === "guarantee")) warnOfResponses(id, group, compile(after), checker);
  return after;
}

/** The group's whole holding in a node passes to another parent, for no payment. The node keeps its rule and currency. */
export function moved(model: Model, id: string, parent: string, checker: Checker): Model {
  const node = ownedNode(model, id, "move", checker);
  if (
    node === undefined ||
    !checkNodeName(parent, ["move", id], new Map(model.nodes.map((one) => [one.id, one])), checker)
  )
    return model;
  const nodes = model.nodes.with(node, {
    ...model.nodes[node],
    owners: [{ id: parent, share: Math.min(heldShare(model, node), 1) }],
  });
  if (new Hierarchy(nodes).cycles().length === 0) return { ...model, nodes };
  checker.fault(
    ["move", id],
    `${id} cannot move under ${parent}, since it would then own itself. Name a parent outside it.`,
  );
  return model;
}

// Each step gives one kind of thing its new value. It copies only what it changes, and returns the same model if that is nothing.

import { debtFault } from "../model/check-solvency.js";
import { type Instrument, type Model, type ModelNode, riskFreeSheet } from "../model/model.js";
import type { Pair } from "./pair.js";
import { NO_SPREAD, type Spread } from "./spreads.js";

/** Whether a step is to change a node, or under `fx` a currency. What belongs to the whole group has the id "". */
export type Takes = (id: string) => boolean;

/** Whether two plain values are the same. */
export function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function withNodes(model: Model, takes: Takes, change: (node: ModelNode) => ModelNode): Model {
  const nodes = model.nodes.map((node) => (takes(node.id) ? change(node) : node));
  return nodes.every((node, i) => node === model.nodes[i]) ? model : { ...model, nodes };
}

/** The model with these instruments. */
export function withInstruments(model: Model, instruments: Instrument[]): Model {
  return isSame(model.instruments, instruments) ? model : { ...model, instruments };
}

/** The model without the entities and debts that its `solvency` section cannot have on this hierarchy. */
export function withFittingSection(model: Model, stays: Takes = () => true): Model {
  const { solvency } = model;
  if (!solvency) return model;
  const nodes = new Map(model.nodes.map((node) => [node.id, node]));
  const entities = solvency.entities.filter(({ id }) => nodes.has(id) && stays(id));
  const subordinated = solvency.subordinated.filter(({ id }) => {
    const node = nodes.get(id);
    return node && !debtFault(node);
  });
  const isWhole = entities.length === solvency.entities.length && subordinated.length === solvency.subordinated.length;
  return isWhole ? model : { ...model, solvency: { ...solvency, entities, subordinated } };
}

/** What only the old model has becomes zero and risk-free. Its instruments end, and so do a sold entity's reported figures. */
export function disposed(model: Model, pair: Pair, takes: Takes): Model {
  const isSold = (id: string): boolean => takes(id) && !pair.keepsSheet(id);
  const emptied = withNodes(model, isSold, (node) => (node.sheet ? { ...node, sheet: riskFreeSheet(0) } : node));
  const running = model.instruments.filter(({ from, to }) => !isSold(from) && !isSold(to));
  return withFittingSection(withInstruments(emptied, running), (id) => !takes(id) || pair.successor(id) !== undefined);
}

/** The new base rates, with each scenario's rate moved in proportion. A valuation that reads the same factor stays. */
export function atNewRates(model: Model, { next }: Pair, takes: Takes): Model {
  const rates = model.rates.map((rate) => {
    const base = next.rates.find(({ currency }) => currency === rate.currency)?.base ?? rate.base;
    return takes(rate.currency) && base !== rate.base ? { ...rate, base, scale: base / rate.base } : rate;
  });
  return rates.every((rate, k) => rate === model.rates[k]) ? model : { ...model, rates };
}

/** The new base NAVs, with each scenario shifted by as much. */
export function atNewNavs(model: Model, pair: Pair, takes: Takes): Model {
  const moved = withNodes(model, takes, (node) => {
    const nav = pair.successor(node.id)?.sheet?.nav;
    return !node.sheet || nav === undefined || nav === node.sheet.nav
      ? node
      : { ...node, sheet: { ...node.sheet, nav } };
  });
  return withFittingSection(moved);
}

/** Each balance sheet's distances from its base, scaled to its new standard deviation. */
export function atNewExposures(
  model: Model,
  spreads: ReadonlyMap<string, readonly [before: Spread, after: Spread]>,
  takes: Takes,
): Model {
  return withNodes(model, takes, (node) => {
    const [{ deviation: before }, { deviation: after }] = spreads.get(node.id) ?? [NO_SPREAD, NO_SPREAD];
    if (!node.sheet || before === 0 || before === after) return node;
    return { ...node, sheet: { ...node.sheet, exposure: (node.sheet.exposure * after) / before } };
  });
}

/** The old group on the new model's scenarios and rates. A currency that only the old one has stays at its base. */
export function onNewScenarios(model: Model, pair: Pair): Model {
  const { next } = pair;
  const { nodes, instruments, solvency } = withNodes(
    model,
    (id) => pair.keepsSheet(id),
    (node) => ({ ...node, sheet: pair.successor(node.id)?.sheet }),
  );
  const gone = model.rates.filter((rate) => !next.rates.some(({ currency }) => currency === rate.currency));
  const rates = [...next.rates, ...gone.map(({ currency, base }) => ({ currency, base }))];
  return withFittingSection({ ...next, nodes, instruments, solvency, rates });
}

/** The new rules, and the new instruments between balance sheets that both models have. One goes with the party it covers. */
export function underNewRules(model: Model, pair: Pair, takes: Takes): Model {
  const ruled = withNodes(model, takes, (node) => {
    const rule = pair.successor(node.id)?.rule ?? node.rule;
    return isSame(rule, node.rule) ? node : { ...node, rule };
  });
  const begun = pair.next.instruments.filter(({ from, to }) => pair.keepsSheet(from) && pair.keepsSheet(to));
  return withInstruments(
    ruled,
    replaced(model.instruments, begun, ({ to }) => takes(to)),
  );
}

/** The old list, with the items that `isTaken` chooses from the new one instead. If those are the same, it stays. */
export function replaced<Item>(old: Item[], next: readonly Item[], isTaken: (item: Item) => boolean): Item[] {
  if (isSame(old.filter(isTaken), next.filter(isTaken))) return old;
  return [...old.filter((item) => !isTaken(item)), ...next.filter(isTaken)];
}

/** The new `solvency` section. */
export function asNewlyReported(model: Model, { next }: Pair, takes: Takes): Model {
  const [before, after] = [model.solvency, next.solvency];
  if (!before || !after) return model;
  const isTaken = ({ id }: { id: string }): boolean => takes(id);
  const solvency = {
    ...(takes("") ? after : before),
    entities: replaced(before.entities, after.entities, isTaken),
    subordinated: replaced(before.subordinated, after.subordinated, isTaken),
  };
  return isSame(solvency, before) ? model : { ...model, solvency };
}

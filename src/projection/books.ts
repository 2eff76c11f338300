import { compile } from "../engine/compile.js";
import { below, type Group } from "../engine/group.js";
import { cashAtRoot } from "../entities/cash.js";
import { isRisky, type Model, type Stress, withCash } from "../model/model.js";
import { totalOf } from "../numerics/statistics.js";
import { stressed } from "../scenarios/stress.js";
import type { Setting } from "./setting.js";

/** A group at some moment of a path. */
export interface Books {
  group: Group;
  /**
   * By node, in its own currency. For the root and a holding company it is their cash, which is kept apart since their
   * balance sheet may be risky or net of debt. For any other node it is what it was paid and has not handed on.
   */
  purses: readonly number[];
  /** By node, in its own currency: what a cash or debt node has lost below zero, and the holding has paid. At most 0. */
  overdrafts: readonly number[];
}

function keepsCash({ roles }: Setting, node: number): boolean {
  return roles[node] === "root" || roles[node] === "holding";
}

/** A node's own balance sheet if that is risk-free, and otherwise 0. */
function sureSheet({ model }: Group, node: number): number {
  const { sheet } = model.nodes[node];
  const nav = sheet?.nav ?? 0;
  return isRisky(sheet) ? 0 : nav;
}

/** The books today, whose cash is `holdingCash`. */
export function openingBooks(setting: Setting): Books {
  const { group } = setting;
  const purses = group.nodes.map((_, node) => (keepsCash(setting, node) ? Math.max(sureSheet(group, node), 0) : 0));
  return { group, purses, overdrafts: purses.map(() => 0) };
}

/** A loss or interest is paid in cash even where the balance sheet has none. A debt that shrinks brings no cash in. */
function overdraftsAfter(setting: Setting, { group, purses, overdrafts }: Books, next: Group): number[] {
  return overdrafts.map((overdraft, node) => {
    if (keepsCash(setting, node) || !setting.cashNodes.has(node)) return 0;
    const [before, after] = [group, next].map((one) => Math.min(sureSheet(one, node) - purses[node], 0));
    const isDebt = sureSheet(setting.group, node) < 0;
    return isDebt && after > before ? overdraft : Math.min(overdraft + after - before, 0);
  });
}

/** The cash on one node's own balance sheet, in the model's currency. */
export function cashAt(setting: Setting, { group, purses, overdrafts }: Books, node: number): number {
  const own = keepsCash(setting, node) ? 0 : Math.max(sureSheet(group, node) - purses[node], 0);
  return group.nodes[node].exchange.base * (own + purses[node] + overdrafts[node]);
}

/** The holding's cash, in the model's currency. */
export function cashIn(setting: Setting, books: Books): number {
  return totalOf([...setting.cashNodes], (node) => cashAt(setting, books, node));
}

/** The part of the holding's cash that the root has, or could have paid up to it. See `cashAtRoot` for `declared`. */
export function reachableIn(setting: Setting, books: Books, declared?: (node: number) => number): number {
  const cash = new Map([...setting.cashNodes].map((node) => [node, cashAt(setting, books, node)]));
  return cashAtRoot(books.group, cash, declared);
}

/** The books once some stresses have struck, one after another. */
export function struck(setting: Setting, books: Books, stresses: readonly Stress[]): Books {
  if (stresses.length === 0) return books;
  const group = compile(stresses.reduce((model, stress) => stressed(model, stress), books.group.model));
  const purses = books.purses.map((purse, node) =>
    keepsCash(setting, node) ? purse + sureSheet(group, node) - sureSheet(books.group, node) : purse,
  );
  return { group, purses, overdrafts: overdraftsAfter(setting, books, group) };
}

/** The valuation date a year on. It only chooses the statement's rules, so 29 February may become the 28th. */
function yearAfter(date: string): string {
  return `${Number(date.slice(0, 4)) + 1}${date.slice(4).replace("-02-29", "-02-28")}`;
}

/** The books with a year's earnings and growth. `year` counts from 0. */
export function traded(setting: Setting, books: Books, year: number): Books {
  const { group, purses } = books;
  const { model } = group;
  const positions = new Map(model.nodes.map(({ id }, node) => [id, node]));
  const earned = new Map(setting.projection.earnings.map(({ id, values }) => [positions.get(id), values[year]]));
  const factors = model.nodes.map(() => 1);
  for (const { id, values } of setting.projection.growth)
    for (const node of below(group, positions.get(id) as number)) factors[node] *= 1 + values[year];
  const grown = (id: string, amount?: number): number | undefined =>
    amount && amount * factors[positions.get(id) as number];
  const next: Model = {
    ...model,
    date: model.date && yearAfter(model.date),
    nodes: model.nodes.map((before, i) => {
      const node = earned.get(i) ? withCash(before, earned.get(i) as number) : before;
      if (factors[i] === 1 || !isRisky(node.sheet)) return node;
      return { ...node, sheet: { ...node.sheet, exposure: node.sheet.exposure * factors[i] } };
    }),
    solvency: model.solvency && {
      ...model.solvency,
      entities: model.solvency.entities.map((one) => ({
        ...one,
        scr: grown(one.id, one.scr),
        mcr: grown(one.id, one.mcr),
      })),
    },
  };
  const after = compile(next, group);
  return {
    group: after,
    overdrafts: overdraftsAfter(setting, books, after),
    purses: purses.map((purse, node) => {
      if (keepsCash(setting, node)) return purse + (earned.get(node) ?? 0);
      // What an insurer was paid in earlier years has become its own capital.
      return setting.roles[node] === "conduit" ? purse : 0;
    }),
  };
}

import { heldShare } from "../engine/compile.js";
import type { Group } from "../engine/group.js";
import { FUNGIBLE, ownershipStep, type Rule, TRANSFER_FIELDS, transferStep } from "../model/rule.js";
import { minus, type Program, plus, type Sum, times } from "./program.js";

/** A group's base case as terms of a program, in the program's unit. */
export interface BaseCase {
  navs: Sum[];
  /** What a node could still pay out after its dividend; negative if the dividend is more than its TNAV. */
  headroom: Sum[];
}

export function passesAll(rule: Rule): boolean {
  return !rule.schedule && TRANSFER_FIELDS.every((field) => rule[field] === FUNGIBLE[field]);
}

/** The TNAV under the planned rule, in the node's currency. Tax is nil in the base case. */
function transferred(
  program: Program,
  rule: Rule,
  nav: Sum,
  dividend: Sum,
  isPaidFrom: boolean,
): { tnav: Sum; headroom: Sum } {
  if (passesAll(rule)) return { tnav: nav, headroom: nav };
  if (rule.schedule) {
    const tnav = minus(program.apply(transferStep(rule), plus(nav, dividend)), dividend);
    return { tnav, headroom: tnav };
  }
  const { profitShare, lossShare, maxTransfer, maxSupport, retain } = rule;
  const headroom = minus(program.min(times(profitShare, plus(nav, dividend, -retain)), maxTransfer), dividend);
  // A node that is never below what it retains has no headroom below zero, once its dividend is held to its TNAV.
  const isAlwaysFree = isPaidFrom && program.range(nav)[0] >= retain;

  return {
    tnav: plus(
      isAlwaysFree ? program.named(headroom, 0) : program.max(headroom, 0),
      program.max(times(lossShare, program.min(nav, 0)), -maxSupport),
    ),
    headroom,
  };
}

function inUnits(rule: Rule, rate: number): Rule {
  const { maxTransfer, maxSupport, retain, schedule } = rule;
  return {
    ...rule,
    maxTransfer: rate * maxTransfer,
    maxSupport: rate * maxSupport,
    retain: rate * retain,
    schedule: schedule?.map(([nav, tnav]) => [rate * nav, rate * tnav]) ?? null,
  };
}

/** States the base case exactly, given what moves add to each balance sheet and the dividend that each node declares. */
export function baseCase(
  program: Program,
  group: Group,
  unit: number,
  added: readonly Sum[],
  dividends: readonly Sum[],
  isStressed: boolean,
): BaseCase {
  const { model } = group;
  const rates = group.nodes.map(({ exchange }) => exchange.base / unit);
  const navs = model.nodes.map(({ sheet }, i) => plus(rates[i] * (sheet?.nav ?? 0), added[i]));
  // The other instruments pay on a loss against the base case, so here they pay nothing.
  for (const { terms, from, to } of group.instruments) {
    if (terms.type !== "guarantee") continue;
    const due = program.min(
      program.max(minus(rates[to] * (terms.trigger ?? 0), navs[to]), 0),
      rates[to] * (terms.limit ?? Infinity),
    );
    const paid = program.min(due, program.max(navs[from], 0));
    navs[to] = plus(navs[to], paid);
    navs[from] = minus(navs[from], paid);
  }
  const headroom: Sum[] = [];
  for (const i of group.upward.slice(0, -1)) {
    const { rule } = model.nodes[i];
    navs[i] = program.named(navs[i]);
    const out = transferred(program, inUnits(rule, rates[i]), navs[i], dividends[i], !isStressed);
    const held = heldShare(model, i);
    const passed =
      rule.fullDeficit && held < 1 ? program.apply(ownershipStep(rule, held), out.tnav) : times(held, out.tnav);
    headroom[i] = out.headroom;
    for (const { owner, weight } of group.nodes[i].links) navs[owner] = plus(navs[owner], times(weight, passed));
  }
  return { navs, headroom };
}

import { heldShare } from "../engine/compile.js";
import type { Group } from "../engine/group.js";
import { convertedRule, ownershipStep, passesAll, retainedBy, throughChain, transferStep } from "../model/rule.js";
import type { Handling } from "../model/rule-fields.js";
import type { Arithmetic } from "../model/rule-steps.js";
import type { Program } from "./program.js";
import { minus, plus, type Sum, times } from "./sums.js";

/** A group's base case as terms of a program, in the program's unit. */
export interface BaseCase {
  navs: Sum[];
  /** What a node could still pay out after its dividend; negative if the dividend is more than its TNAV. */
  headroom: Sum[];
}

function onSums(program: Program): Arithmetic<Sum> {
  return {
    minus: (amount, value) => plus(amount, -value),
    times: (amount, value) => times(value, amount),
    atMost: (amount, value) => program.min(amount, value),
    atLeast: (amount, value) => program.max(amount, value),
  };
}

/** The TNAV under the planned rule, in the node's currency. Tax is nil in the base case. */
function transferred(
  program: Program,
  rule: Handling<"schedule" | "fullDeficit">,
  nav: Sum,
  dividend: Sum,
  isPaidFrom: boolean,
): { tnav: Sum; headroom: Sum } {
  if (passesAll(rule)) return { tnav: nav, headroom: nav };
  if (rule.schedule) {
    const tnav = minus(program.apply(transferStep(rule), plus(nav, dividend)), dividend);
    return { tnav, headroom: tnav };
  }
  const headroom = minus(throughChain(onSums(program), rule, "surplus", plus(nav, dividend)), dividend);
  // A node that is never below what it retains has no headroom below zero, once its dividend is held to its TNAV.
  const isAlwaysFree = isPaidFrom && program.range(nav)[0] >= retainedBy(rule);
  const surplus = isAlwaysFree ? program.bounded(headroom, 0) : program.max(headroom, 0);
  return {
    tnav: plus(surplus, throughChain(onSums(program), rule, "deficit", program.min(nav, 0))),
    headroom: isAlwaysFree ? surplus : headroom,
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
    const out = transferred(program, convertedRule(rule, rates[i]), navs[i], dividends[i], !isStressed);
    const held = heldShare(model, i);
    const passed =
      rule.fullDeficit && held < 1 ? program.apply(ownershipStep(rule, held), out.tnav) : times(held, out.tnav);
    headroom[i] = out.headroom;
    for (const { owner, weight } of group.nodes[i].links) navs[owner] = plus(navs[owner], times(weight, passed));
  }
  return { navs, headroom };
}

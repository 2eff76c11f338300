import type { Aggregation } from "../engine/aggregation.js";
import { below, type Group, passesAtMovingRate } from "../engine/group.js";
import { holdingLoss, passedLoss } from "../engine/losses.js";
import { ownSharesByScenario } from "../engine/pathwise.js";
import { counted, refuse } from "../model/faults.js";
import { LIMITS } from "../model/limits.js";
import type { Vector } from "../numerics/scratch.js";
import { sharedArray } from "../numerics/shared-memory.js";
import { addScaled, affine } from "../numerics/vectors.js";

export type Over = "children" | "leaves";

/** Values in every scenario, in shared memory. Losses are positive, in the currency of the node that is cut. */
export interface Columns {
  total: Float64Array;
  losses: Float64Array[];
  /** Only over leaves: balance sheets after instruments and the NAVs of owners, by node, and the rates that move. */
  sheets?: Map<number, Float64Array>;
  navs?: Map<number, Float64Array>;
  rates?: Map<number, Float64Array>;
}

/** The loss of `top`, cut into parts that add up to it in every scenario. It is plain data. */
export interface Parts {
  ids: string[];
  top: number;
  over: Over | "factors";
  /** Without them, each pass works the parts out afresh. The terms of factors always have them. */
  held?: Columns;
}

/** What is needed to aggregate again with some balance sheets held at base. */
export interface Rules {
  /** It has no instruments, since the sheets that it is given are after them. */
  group: Group;
  top: number;
  /** For each part, its node. */
  nodes: number[];
  /** Whether the exchange rates are a part too, after the last of those. */
  translates: boolean;
}

/** How the loss of `top` is cut up. `read` needs a pass that keeps its vectors. */
export interface Cut {
  top: number;
  ids: string[];
  nodes: number[];
  read(pass: Aggregation, visit: (part: number, loss: Vector) => void): void;
}

function byChildren(group: Group, top: number): Cut {
  const { children, hasSheet, base } = group.nodes[top];
  const nodes = hasSheet ? [top, ...children] : children;
  const read: Cut["read"] = (pass, visit) => {
    const [local, translation] = [pass.pool.take(), pass.pool.take()];
    nodes.forEach((i, part) => {
      const node = group.nodes[i];
      const link = node.links.find(({ owner }) => owner === top);
      if (!link) {
        visit(part, affine(local, -1, pass.own[top] ?? pass.zero, base.own, pass.length));
        return;
      }
      const loss = passedLoss(pass, node, pass.nav[i]);
      holdingLoss(pass, node, link, loss, local, translation);
      pass.pool.give(loss);
      visit(part, addScaled(local, local, 1, translation, pass.length));
    });
  };
  return { top, nodes, ids: nodes.map((i) => group.nodes[i].id), read };
}

function byLeaves(group: Group, top: number): Cut {
  const inside = below(group, top).sort((a, b) => a - b);
  const nodes = inside.filter((i) => group.nodes[i].hasSheet);
  const parts = new Map(nodes.map((node, part) => [node, part]));
  const translates = inside.some((i) => i !== top && passesAtMovingRate(group, i));
  const read: Cut["read"] = (pass, visit) => {
    const moved = pass.pool.take().fill(0);
    ownSharesByScenario(pass, top, (node, { own, translation }) => {
      const part = parts.get(node);
      if (part !== undefined) visit(part, own);
      if (translation) addScaled(moved, moved, 1, translation, pass.length);
    });
    if (translates) visit(nodes.length, moved);
  };
  return { top, nodes, ids: [...nodes.map((i) => group.nodes[i].id), ...(translates ? ["(translation)"] : [])], read };
}

/**
 * The parts of the loss of `top`: its own balance sheet and its `children`, or as `leaves` every balance sheet at or
 * below it, with one more part for translation if a rate moves.
 */
export function cutOf(group: Group, top: number, over: Over): Cut {
  return over === "children" ? byChildren(group, top) : byLeaves(group, top);
}

/** Room for some columns of all scenarios, within the limit. */
export function columnsFor(columns: number, count: number): Float64Array[] {
  if (columns * count > LIMITS.heldValues) {
    refuse(
      "allocation",
      `this needs ${counted(columns, "column")} of ${counted(count, "scenario")} in memory, beyond the limit of ${counted(LIMITS.heldValues, "value")}. Choose a lower --node, fewer parts or fewer scenarios.`,
    );
  }
  return Array.from({ length: columns }, () => sharedArray(count));
}

/** The parts of the loss of `top`. No scenario is read. */
export function partsOf(group: Group, top: number, over: Over): Parts {
  return { ids: cutOf(group, top, over).ids, top, over };
}

/** Undefined unless the parts are leaves: others have passed the rules, and simply add up. */
export function rulesOf(group: Group, { ids, top, over }: Parts): Rules | undefined {
  if (over !== "leaves") return undefined;
  const { nodes } = byLeaves(group, top);
  return { group: { ...group, instruments: [] }, top, nodes, translates: ids.length > nodes.length };
}

/** The positions in `Model.rates` of the moving rates that an aggregation up to `top` uses. */
export function ratesBelow(group: Group, top: number): number[] {
  const used = [...below(group, top).flatMap((node) => group.nodes[node].links), ...group.instruments].flatMap(
    ({ exchange: { from, to } }) => (from === to ? [] : [from, to]),
  );
  return [...new Set(used)].filter((position) => group.model.rates[position]?.input !== undefined);
}

/** The nodes whose balance sheets are held, those whose NAVs are, and the positions of the rates. */
function heldBeside(group: Group, parts: Parts): number[][] {
  const rules = rulesOf(group, parts);
  if (!rules) return [];
  const owners = below(group, parts.top).filter((node) => group.nodes[node].children.length > 0);
  return [rules.nodes, owners, ratesBelow(group, parts.top)];
}

/** The number of columns that it takes to hold the parts. */
export function widthOf(group: Group, parts: Parts): number {
  return 1 + parts.ids.length + heldBeside(group, parts).flat().length;
}

/** Room to hold the parts in `count` scenarios, within the limit. */
export function roomFor(group: Group, parts: Parts, count: number): Columns {
  const [total, ...columns] = columnsFor(widthOf(group, parts), count);
  const [sheets, navs, rates] = heldBeside(group, parts).map(
    (keys) => new Map(keys.map((key) => [key, columns.pop() as Float64Array])),
  );
  return { total, losses: columns, sheets, navs, rates };
}

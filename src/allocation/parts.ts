import type { Aggregation } from "../engine/aggregation.js";
import { below, type Group, passesAtMovingRate } from "../engine/group.js";
import { holdingLoss, passedLoss } from "../engine/losses.js";
import { pathwiseByScenario } from "../engine/pathwise.js";
import { eachBlock } from "../engine/stream.js";
import { counted, refuse } from "../model/faults.js";
import { LIMITS } from "../model/limits.js";
import type { Vector } from "../numerics/scratch.js";
import { sharedArray } from "../numerics/shared-memory.js";
import { addScaled, affine } from "../numerics/vectors.js";
import type { Scenarios } from "../scenarios/scenarios.js";

export type Over = "children" | "leaves";

/** What is needed to aggregate again with some balance sheets held at base. Sheets are after instruments. */
export interface Rules {
  group: Group;
  top: number;
  /** For each part, its node; the part after the last is the exchange rates. */
  nodes: number[];
  sheets: Map<number, Float64Array>;
  navs: Map<number, Float64Array>;
  rates: (Float64Array | undefined)[];
}

/** A node's loss in every scenario, cut into parts that add up to it. It is plain data in shared memory. */
export interface Parts {
  ids: string[];
  losses: Float64Array[];
  total: Float64Array;
  /** The size against which rounding is judged. */
  scale: number;
  rules?: Rules;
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
    pathwiseByScenario(pass, top, (node, { own, translation }) => {
      const part = parts.get(node);
      if (part !== undefined) visit(part, own);
      addScaled(moved, moved, 1, translation, pass.length);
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

/** Works out each part's loss in every scenario, in one pass. Losses are positive, in the currency of `top`. */
export function partsOf(group: Group, scenarios: Scenarios, top: number, over: Over): Parts {
  const cut = cutOf(group, top, over);
  const { base, scale } = group.nodes[top];
  const leaves = over === "leaves" ? cut.nodes : [];
  const inner = over === "leaves" ? below(group, top).filter((i) => group.nodes[i].children.length > 0) : [];
  const columns = columnsFor(1 + cut.ids.length + leaves.length + inner.length, scenarios.count);
  const [total] = columns.splice(0, 1);
  const losses = columns.splice(0, cut.ids.length);
  const [sheets, navs] = [leaves, inner].map(
    (nodes) => new Map(nodes.map((node) => [node, columns.pop() as Float64Array])),
  );
  const rates = group.model.rates.map(({ input }) =>
    input === undefined || over !== "leaves" ? undefined : sharedArray(scenarios.count),
  );
  eachBlock(
    group,
    scenarios,
    ({ pass, block, start, length }) => {
      const keep = (into: Float64Array | undefined, values: Vector): void =>
        into?.set(values.subarray(0, length), start);
      pass.run(block);
      keep(total, affine(pass.pool.take(), -1, pass.nav[top], base.nav, length));
      for (const [node, into] of sheets) keep(into, pass.own[node] ?? pass.zero);
      for (const [node, into] of navs) keep(into, pass.nav[node]);
      for (const [position, into] of rates.entries()) if (into) keep(into, block.rate(position) as Vector);
      cut.read(pass, (part, loss) => keep(losses[part], loss));
    },
    { top, keep: true },
  );
  const rules =
    over === "leaves"
      ? { group: { ...group, instruments: [] }, top, nodes: cut.nodes, sheets, navs, rates }
      : undefined;
  return { ids: cut.ids, losses, total, scale, rules };
}

import { Aggregation } from "../engine/aggregation.js";
import { shareCommonNodes } from "../engine/common-nodes.js";
import type { Group } from "../engine/group.js";
import { nextBlock, type OnBlock, type Pass, type SharedBlocks, shareTaken } from "../engine/pass.js";
import type { Study } from "../engine/study.js";
import type { Position } from "../entities/position.js";
import { newVector } from "../numerics/scratch.js";
import { affine } from "../numerics/vectors.js";
import { InputBlock } from "../scenarios/block.js";
import { InputReader } from "../scenarios/input-reader.js";
import type { EntityBreach, Prudent } from "./results.js";

/** The two ways to set the needs against the means. */
export type BothWays<T> = readonly [stated: T, prudent: T];

/** An entity on the way through the scenarios. Amounts are in the model's currency at the base rate. */
export interface Watched {
  position: Position;
  /** The node of the members side by side that has its NAV after tax. */
  carrier: number;
  /** A shortfall this small is rounding. */
  rounding: number;
  canSpare: boolean;
  /** The own funds that it has today above its SCR, and above whichever of its SCR and its MCR leaves less. */
  surplus: BothWays<number>;
}

/** A pass over some consecutive blocks, for what the entities need of the holding. */
export interface CallTask extends SharedBlocks {
  /** The members side by side. */
  apart: Group;
  entities: readonly Watched[];
  cash: BothWays<number>;
  /** A call this little beyond the means is rounding. */
  rounding: number;
  /** The scenarios of a block, and the first of the pass. */
  rows: number;
  first: number;
  /** The call in every scenario, which the pass fills in. */
  calls: Float64Array;
}

/** Counts of scenarios. */
export interface CallCounts {
  entities: Record<keyof EntityBreach["sampling"], number>[];
  holding: BothWays<Record<keyof Prudent["sampling"], number>>;
}

/** One thread's share of such a pass. */
export interface CallPart extends CallCounts {
  /** By the first scenario of a block, and by entity: its needs where it has any, in the order of the scenarios. */
  needs: Map<number, Float64Array[]>;
}

/** The counts before any scenario. */
export function noCounts(entities: readonly Watched[]): CallCounts {
  return {
    entities: entities.map(() => ({ belowScr: 0, belowMcr: 0, belowMcrByTiers: 0 })),
    holding: [
      { beyondCash: 0, beyondTransfers: 0 },
      { beyondCash: 0, beyondTransfers: 0 },
    ],
  };
}

/** The group's share of what an entity can spare. Its NAV after tax and its TNAV are in its own currency. */
export function spareOf({ nav, rate, share }: Position, surplus: number, afterTax: number, tnav: number): number {
  return share * Math.max(Math.min(surplus - (nav - rate * afterTax), rate * tnav), 0);
}

/** Counts an entity's breaches in a block of its NAVs after tax, adds its needs to the calls, and lists them in `found`. */
function addNeeds(
  { position, rounding, surplus: [, surplus] }: Watched,
  navs: Float64Array,
  [calls, prudentCalls]: readonly Float64Array[],
  counts: CallCounts["entities"][number],
  found: Float64Array,
): Float64Array {
  const { nav, rate, eligibleOwnFunds, eligibleForMcr, scr, mcr } = position;
  let count = 0;
  for (let row = 0; row < calls.length; row++) {
    const loss = nav - rate * navs[row];
    const need = scr - (eligibleOwnFunds - loss);
    if (need > rounding) {
      found[count++] = need;
      calls[row] += need;
    }
    if (loss - surplus > rounding) prudentCalls[row] += loss - surplus;
    if (eligibleOwnFunds - loss < mcr - rounding) counts.belowMcr++;
    if (eligibleForMcr - loss < mcr - rounding) counts.belowMcrByTiers++;
  }
  counts.belowScr += count;
  return found.slice(0, count);
}

/** The scenarios whose call is beyond the cash, and by how much. */
function beyondCash(calls: Float64Array, cash: number, rounding: number): { rows: number[]; unmet: number[] } {
  const rows: number[] = [];
  for (let row = 0; row < calls.length; row++) if (calls[row] > cash + rounding) rows.push(row);
  return { rows, unmet: rows.map((row) => calls[row] - cash) };
}

function callBlocks({ group, scenarios }: Study, task: CallTask, onBlock?: OnBlock): CallPart {
  const { apart, entities, rounding, rows: size, first } = task;
  const part: CallPart = { ...noCounts(entities), needs: new Map() };
  const capacity = Math.min(size, scenarios.count);
  const reader = new InputReader(group.model, scenarios, capacity);
  // The members side by side have the group's own balance sheets, so one block serves both.
  const block = new InputBlock(apart.model, reader);
  const afterTax = new Map(entities.map(({ carrier }) => [carrier, newVector(capacity)]));
  const givers = new Map(entities.filter(({ canSpare }) => canSpare).map((one) => [one.position.node, one]));
  const turns = [
    { group: apart, nodes: [...afterTax.keys()] },
    { group, nodes: [...givers.keys()] },
  ];
  const [earlier, later] = shareCommonNodes(turns, capacity, scenarios.count);
  const sideBySide = new Aggregation(apart, capacity);
  const underRules = new Aggregation(group, capacity, { known: later.known(), pool: sideBySide.pool });
  const [found, ...bothCalls] = [0, 1, 2].map(() => newVector(capacity));
  for (let index = nextBlock(task, scenarios); index !== undefined; index = nextBlock(task, scenarios)) {
    const start = first + index * size;
    const length = Math.min(size, scenarios.count - start);
    reader.seek(start, length);
    sideBySide.run(block, (node, navs) => {
      earlier.keep(node, navs, length);
      const into = afterTax.get(node);
      if (into) affine(into, 1, navs, 0, length);
    });
    const calls = bothCalls.map((values) => values.subarray(0, length).fill(0));
    const navsOf = ({ carrier }: Watched): Float64Array => afterTax.get(carrier) as Float64Array;
    part.needs.set(
      start,
      entities.map((entity, k) => addNeeds(entity, navsOf(entity), calls, part.entities[k], found)),
    );
    task.calls.set(calls[0], start);
    const short = calls.map((values, way) => beyondCash(values, task.cash[way], rounding));
    if (short.some(({ rows }) => rows.length > 0))
      underRules.run(block, (node, navs) => {
        const giver = givers.get(node);
        if (!giver) return;
        const [own, tnavs] = [navsOf(giver), underRules.apply(group.nodes[node].transfer, navs)];
        for (const [way, { rows, unmet }] of short.entries())
          for (let k = 0; k < rows.length; k++)
            unmet[k] -= spareOf(giver.position, giver.surplus[way], own[rows[k]], tnavs[rows[k]]);
        underRules.pool.give(tnavs);
      });
    for (const [way, { rows, unmet }] of short.entries()) {
      part.holding[way].beyondCash += rows.length;
      part.holding[way].beyondTransfers += unmet.filter((amount) => amount > rounding).length;
    }
    onBlock?.(Math.min((first + shareTaken(task) * task.blocks * size) / scenarios.count, 1));
  }
  return part;
}

export const CALL_PASS: Pass<CallTask, CallPart> = {
  name: "calls",
  work: callBlocks,
  transfer: ({ needs }) => [...needs.values()].flat().map(({ buffer }) => buffer as ArrayBuffer),
  effort: () => 2,
};

import type { Group } from "../engine/group.js";
import { type PassRunner, sharedBlocks } from "../engine/pass.js";
import { headlineWeights, type Study } from "../engine/study.js";
import { holdingCash, reachableCash } from "../entities/cash.js";
import type { Position } from "../entities/position.js";
import { type Solo, soloOf } from "../entities/solo.js";
import { lowestOf } from "../numerics/lowest.js";
import { proportionInterval } from "../numerics/proportion.js";
import { endOf, weightedDrop } from "../numerics/rank-weights.js";
import { tolerance } from "../numerics/ranking.js";
import { sharedArray } from "../numerics/shared-memory.js";
import { deviation, mean } from "../numerics/statistics.js";
import { blockRows } from "../scenarios/input-reader.js";
import {
  type BothWays,
  CALL_PASS,
  type CallCounts,
  type CallPart,
  noCounts,
  spareOf,
  type Watched,
} from "./call-pass.js";
import type { Frequency, Shortfalls } from "./results.js";
import { entityCover, isSupervised } from "./standing.js";

/** For the NAVs of all entities in one block. */
const BLOCK_BYTES = 8 * 2 ** 20;
const LEAST_ROWS = 512;
/** For their needs in one pass, even if all are short in every scenario. Further scenarios wait for another pass. */
const NEED_BYTES = 64 * 2 ** 20;

/** What the scenarios say. As a run does, it has one number for each of them: the call. */
interface Found extends CallCounts {
  calls: Float64Array;
  /** By entity. */
  totalNeeds: number[];
}

/** The nodes above one, through every chain of ownership. */
export function nodesAbove({ nodes }: Group, node: number): number[] {
  const above = new Set(nodes[node].links.map(({ owner }) => owner));
  for (const one of above) for (const { owner } of nodes[one].links) above.add(owner);
  return [...above];
}

function watchedIn(group: Group, { variant }: Solo, positions: readonly Position[]): Watched[] {
  const supervised = new Set(positions.filter(isSupervised).map(({ node }) => node));
  return positions.flatMap((position, k) => {
    if (!supervised.has(position.node)) return [];
    const carrier = variant.nodes[k];
    const size = Math.abs(position.eligibleOwnFunds) + position.rate * variant.group.nodes[carrier].scale;
    return {
      position,
      carrier,
      rounding: tolerance(position.scr, size),
      canSpare: !nodesAbove(group, position.node).some((node) => supervised.has(node)),
      surplus: [aboveScr(position), aboveBoth(position)] as const,
    };
  });
}

/** The own funds that an entity has above its SCR today. */
function aboveScr({ eligibleOwnFunds, scr }: Position): number {
  return eligibleOwnFunds - scr;
}

/** The same above whichever of its SCR and its MCR leaves less. */
function aboveBoth(position: Position): number {
  const { mcr, eligibleForMcr } = position;
  return Math.min(aboveScr(position), mcr > 0 ? eligibleForMcr - mcr : Infinity);
}

function addCounts<Key extends string>(
  sums: readonly Record<Key, number>[],
  more: readonly Record<Key, number>[],
): void {
  for (const [k, counts] of sums.entries()) for (const key of Object.keys(counts) as Key[]) counts[key] += more[k][key];
}

/** Needs are added in the order of the scenarios, so that their sums have the same bits on any number of threads. */
function addParts(found: Found, parts: readonly CallPart[]): void {
  for (const { entities, holding } of parts) {
    addCounts(found.entities, entities);
    addCounts(found.holding, holding);
  }
  for (const [, block] of parts.flatMap(({ needs }) => [...needs]).sort(([a], [b]) => a - b))
    for (const [k, needs] of block.entries())
      found.totalNeeds[k] = needs.reduce((sum, need) => sum + need, found.totalNeeds[k]);
}

/** Reads each scenario once. */
async function callsIn(
  study: Study,
  pass: PassRunner,
  apart: Group,
  entities: readonly Watched[],
  cash: BothWays<number>,
): Promise<Found> {
  const { count } = study.scenarios;
  const calls = sharedArray(count);
  const found: Found = { ...noCounts(entities), calls, totalNeeds: entities.map(() => 0) };
  const rounding = entities.reduce((most, one) => Math.max(most, one.rounding), tolerance(cash[0], 0));
  const fitting = 2 ** (31 - Math.clz32(BLOCK_BYTES / 8 / entities.length));
  const rows = Math.min(blockRows(apart.model, count), Math.max(fitting, LEAST_ROWS));
  const stretch = rows * Math.ceil(NEED_BYTES / 8 / entities.length / rows);
  for (let first = 0; first < count; first += stretch) {
    const blocks = sharedBlocks(Math.min(stretch, count - first), rows);
    const task = { ...blocks, apart, entities, cash, rounding, rows, first, calls };
    await pass(study, CALL_PASS, task, (parts) => addParts(found, parts));
  }
  return found;
}

/** Each entity's chance of a breach within the year, and the call on the holding. `positions` are today's, by member. */
export async function shortfallsOf(
  study: Study,
  pass: PassRunner,
  positions: readonly Position[],
): Promise<Shortfalls> {
  const { group } = study;
  const total = study.scenarios.count;
  const solo = soloOf(group);
  const [cash, reachable] = [holdingCash(group, solo.perimeter), reachableCash(group, solo.perimeter)];
  const entities = watchedIn(group, solo, positions);
  const found = await callsIn(study, pass, solo.variant.group, entities, [cash, reachable]);
  const { calls } = found;
  const [stated, prudent] = found.holding;
  const counts = { call: calls.reduce((count, call) => count + (call > 0 ? 1 : 0), 0), ...stated };
  const spareToday = (position: Position, surplus: number): number =>
    spareOf(position, surplus, position.nav / position.rate, group.nodes[position.node].base.tnav);
  const samplingOf = <Key extends string>(found: Record<Key, number>): Record<Key, Frequency> =>
    Object.fromEntries(
      Object.entries<number>(found).map(([key, count]) => [key, { count, interval: proportionInterval(count, total) }]),
    ) as Record<Key, Frequency>;
  const moments = { mean: mean(calls), standardError: deviation(calls) / Math.sqrt(total) };
  // The estimators weigh the lowest values, so the calls become what they do to the holding.
  for (let row = 0; row < total; row++) calls[row] = -calls[row];
  const weights = headlineWeights(study);
  return {
    entities: entities.map(({ position, canSpare, surplus }, k) => ({
      ...entityCover(position),
      mcr: position.mcr,
      belowScr: found.entities[k].belowScr / total,
      belowMcr: found.entities[k].belowMcr / total,
      belowMcrByTiers: found.entities[k].belowMcrByTiers / total,
      meanNeed: found.totalNeeds[k] / total,
      spare: canSpare ? spareToday(position, surplus[0]) : null,
      prudentSpare: canSpare ? spareToday(position, surplus[1]) : null,
      sampling: samplingOf(found.entities[k]),
    })),
    cash,
    call: {
      probability: counts.call / total,
      ...moments,
      atConfidence: weightedDrop(weights, 0, lowestOf(calls, 0, endOf(weights))),
    },
    beyondCash: counts.beyondCash / total,
    beyondTransfers: counts.beyondTransfers / total,
    sampling: samplingOf(counts),
    prudent: {
      cash: reachable,
      beyondCash: prudent.beyondCash / total,
      beyondTransfers: prudent.beyondTransfers / total,
      sampling: samplingOf(prudent),
    },
  };
}

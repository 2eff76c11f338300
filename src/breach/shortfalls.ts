import { Aggregation } from "../engine/aggregation.js";
import type { Group } from "../engine/group.js";
import { eachBlock } from "../engine/stream.js";
import { headlineWeights, type Study } from "../engine/study.js";
import { holdingCash } from "../entities/cash.js";
import type { Position } from "../entities/position.js";
import { type Solo, soloOf } from "../entities/solo.js";
import { lowestOf } from "../numerics/lowest.js";
import { proportionInterval } from "../numerics/proportion.js";
import { endOf, weightedDrop } from "../numerics/rank-weights.js";
import { tolerance } from "../numerics/ranking.js";
import { deviation, mean } from "../numerics/statistics.js";
import type { EntityBreach, Frequency, Shortfalls } from "./results.js";
import { entityCover, isSupervised } from "./standing.js";

/** An entity on the way through the scenarios. Amounts are in the model's currency at the base rate. */
interface Watched {
  position: Position;
  /** The node of the members side by side that has its NAV after tax. */
  carrier: number;
  /** A shortfall this small is rounding. */
  rounding: number;
  canSpare: boolean;
  counts: Record<keyof EntityBreach["sampling"], number>;
  totalNeed: number;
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
      counts: { belowScr: 0, belowMcr: 0, belowMcrByTiers: 0 },
      totalNeed: 0,
    };
  });
}

/** Counts an entity's breaches in a block of its NAVs after tax, and adds its needs to the calls. */
function addNeeds(entity: Watched, navs: Float64Array, calls: Float64Array): void {
  const { position, rounding, counts } = entity;
  const { nav, rate, eligibleOwnFunds, eligibleForMcr, scr, mcr } = position;
  for (let row = 0; row < calls.length; row++) {
    const loss = nav - rate * navs[row];
    const need = scr - (eligibleOwnFunds - loss);
    if (need > rounding) {
      counts.belowScr++;
      entity.totalNeed += need;
      calls[row] += need;
    }
    if (eligibleOwnFunds - loss < mcr - rounding) counts.belowMcr++;
    if (eligibleForMcr - loss < mcr - rounding) counts.belowMcrByTiers++;
  }
}

/** The group's share of what an entity can spare. Its NAV after tax and its TNAV are in its own currency. */
function spareOf({ nav, rate, eligibleOwnFunds, scr, share }: Position, afterTax: number, tnav: number): number {
  return share * Math.max(Math.min(eligibleOwnFunds - (nav - rate * afterTax) - scr, rate * tnav), 0);
}

/** One pass, which fills in the entities' counts. As a run does, it keeps one number for each scenario: the call. */
function callsIn(
  { group, scenarios }: Study,
  apart: Group,
  entities: readonly Watched[],
  cash: number,
): { calls: Float64Array; counts: Record<keyof Shortfalls["sampling"], number> } {
  const calls = new Float64Array(scenarios.count);
  const counts = { call: 0, beyondCash: 0, beyondTransfers: 0 };
  const givers = new Map(entities.filter(({ canSpare }) => canSpare).map((one) => [one.position.node, one]));
  const rounding = entities.reduce((most, one) => Math.max(most, one.rounding), tolerance(cash, 0));
  let underRules: Aggregation | undefined;
  eachBlock(
    apart,
    scenarios,
    ({ pass, block, reader, start, length }) => {
      const here = calls.subarray(start, start + length);
      pass.run(block);
      for (const entity of entities) addNeeds(entity, pass.nav[entity.carrier], here);
      const shortRows: number[] = [];
      for (let row = 0; row < length; row++) {
        if (here[row] > 0) counts.call++;
        if (here[row] > cash + rounding) shortRows.push(row);
      }
      counts.beyondCash += shortRows.length;
      if (shortRows.length === 0) return;
      // The members side by side have the group's own balance sheets, so one block serves both.
      underRules ??= new Aggregation(group, reader.capacity);
      const rules = underRules;
      const unmet = shortRows.map((row) => here[row] - cash);
      rules.run(block, (node, navs) => {
        const giver = givers.get(node);
        if (!giver) return;
        const [afterTax, tnavs] = [pass.nav[giver.carrier], rules.apply(group.nodes[node].transfer, navs)];
        for (const [k, row] of shortRows.entries()) unmet[k] -= spareOf(giver.position, afterTax[row], tnavs[row]);
        rules.pool.give(tnavs);
      });
      counts.beyondTransfers += unmet.filter((amount) => amount > rounding).length;
    },
    { keep: true },
  );
  return { calls, counts };
}

/** Each entity's chance of a breach within the year, and the call on the holding. `positions` are today's, by member. */
export function shortfallsOf(study: Study, positions: readonly Position[]): Shortfalls {
  const { group } = study;
  const total = study.scenarios.count;
  const solo = soloOf(group);
  const cash = holdingCash(group, solo.perimeter);
  const entities = watchedIn(group, solo, positions);
  const { calls, counts } = callsIn(study, solo.variant.group, entities, cash);
  const samplingOf = <Key extends string>(found: Record<Key, number>): Record<Key, Frequency> =>
    Object.fromEntries(
      Object.entries<number>(found).map(([key, count]) => [key, { count, interval: proportionInterval(count, total) }]),
    ) as Record<Key, Frequency>;
  const moments = { mean: mean(calls), standardError: deviation(calls) / Math.sqrt(total) };
  // The estimators weigh the lowest values, so the calls become what they do to the holding.
  for (let row = 0; row < total; row++) calls[row] = -calls[row];
  const weights = headlineWeights(study);
  return {
    entities: entities.map(({ position, canSpare, counts: own, totalNeed }) => ({
      ...entityCover(position),
      mcr: position.mcr,
      belowScr: own.belowScr / total,
      belowMcr: own.belowMcr / total,
      belowMcrByTiers: own.belowMcrByTiers / total,
      meanNeed: totalNeed / total,
      spare: canSpare ? spareOf(position, position.nav / position.rate, group.nodes[position.node].base.tnav) : null,
      sampling: samplingOf(own),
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
  };
}

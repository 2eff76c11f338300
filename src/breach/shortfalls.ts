import { Aggregation } from "../engine/aggregation.js";
import type { Group } from "../engine/group.js";
import { eachBlock } from "../engine/stream.js";
import { headlineWeights, type Study } from "../engine/study.js";
import { holdingCash, reachableCash } from "../entities/cash.js";
import type { Position } from "../entities/position.js";
import { type Solo, soloOf } from "../entities/solo.js";
import { lowestOf } from "../numerics/lowest.js";
import { proportionInterval } from "../numerics/proportion.js";
import { endOf, weightedDrop } from "../numerics/rank-weights.js";
import { tolerance } from "../numerics/ranking.js";
import { deviation, mean } from "../numerics/statistics.js";
import type { EntityBreach, Frequency, Prudent, Shortfalls } from "./results.js";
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

/** The own funds that an entity has above its SCR today. */
function aboveScr({ eligibleOwnFunds, scr }: Position): number {
  return eligibleOwnFunds - scr;
}

/** The same above whichever of its SCR and its MCR leaves less. */
function aboveBoth(position: Position): number {
  const { mcr, eligibleForMcr } = position;
  return Math.min(aboveScr(position), mcr > 0 ? eligibleForMcr - mcr : Infinity);
}

/** One way to set the needs against the means, with the scenarios counted so far. */
interface Tally {
  cash: number;
  surplusOf: (position: Position) => number;
  counts: Record<keyof Prudent["sampling"], number>;
}

/** Counts an entity's breaches in a block of its NAVs after tax, and adds its needs to the calls of each tally. */
function addNeeds(entity: Watched, navs: Float64Array, calls: Float64Array, prudentCalls: Float64Array): void {
  const { position, rounding, counts } = entity;
  const { nav, rate, eligibleOwnFunds, eligibleForMcr, scr, mcr } = position;
  const surplus = aboveBoth(position);
  for (let row = 0; row < calls.length; row++) {
    const loss = nav - rate * navs[row];
    const need = scr - (eligibleOwnFunds - loss);
    if (need > rounding) {
      counts.belowScr++;
      entity.totalNeed += need;
      calls[row] += need;
    }
    if (loss - surplus > rounding) prudentCalls[row] += loss - surplus;
    if (eligibleOwnFunds - loss < mcr - rounding) counts.belowMcr++;
    if (eligibleForMcr - loss < mcr - rounding) counts.belowMcrByTiers++;
  }
}

/** The group's share of what an entity can spare. Its NAV after tax and its TNAV are in its own currency. */
function spareOf({ nav, rate, share }: Position, surplus: number, afterTax: number, tnav: number): number {
  return share * Math.max(Math.min(surplus - (nav - rate * afterTax), rate * tnav), 0);
}

/** One pass, which fills in all counts. As a run does, it keeps one number for each scenario: the call. */
function callsIn(
  { group, scenarios }: Study,
  apart: Group,
  entities: readonly Watched[],
  tallies: readonly [stated: Tally, prudent: Tally],
): Float64Array {
  const calls = new Float64Array(scenarios.count);
  const givers = new Map(entities.filter(({ canSpare }) => canSpare).map((one) => [one.position.node, one]));
  const rounding = entities.reduce((most, one) => Math.max(most, one.rounding), tolerance(tallies[0].cash, 0));
  let underRules: Aggregation | undefined;
  eachBlock(
    apart,
    scenarios,
    ({ pass, block, reader, start, length }) => {
      const needs = [calls.subarray(start, start + length), new Float64Array(length)];
      pass.run(block);
      for (const entity of entities) addNeeds(entity, pass.nav[entity.carrier], needs[0], needs[1]);
      const short = tallies.map((tally, t) => {
        const rows: number[] = [];
        for (let row = 0; row < length; row++) if (needs[t][row] > tally.cash + rounding) rows.push(row);
        tally.counts.beyondCash += rows.length;
        return { ...tally, rows, unmet: rows.map((row) => needs[t][row] - tally.cash) };
      });
      if (short.every(({ rows }) => rows.length === 0)) return;
      // The members side by side have the group's own balance sheets, so one block serves both.
      underRules ??= new Aggregation(group, reader.capacity);
      const rules = underRules;
      rules.run(block, (node, navs) => {
        const giver = givers.get(node);
        if (!giver) return;
        const [afterTax, tnavs] = [pass.nav[giver.carrier], rules.apply(group.nodes[node].transfer, navs)];
        for (const { rows, unmet, surplusOf } of short) {
          const surplus = surplusOf(giver.position);
          for (const [k, row] of rows.entries())
            unmet[k] -= spareOf(giver.position, surplus, afterTax[row], tnavs[row]);
        }
        rules.pool.give(tnavs);
      });
      for (const { counts, unmet } of short)
        counts.beyondTransfers += unmet.filter((amount) => amount > rounding).length;
    },
    { keep: true },
  );
  return calls;
}

/** Each entity's chance of a breach within the year, and the call on the holding. `positions` are today's, by member. */
export function shortfallsOf(study: Study, positions: readonly Position[]): Shortfalls {
  const { group } = study;
  const total = study.scenarios.count;
  const solo = soloOf(group);
  const cash = holdingCash(group, solo.perimeter);
  const entities = watchedIn(group, solo, positions);
  const stated: Tally = { cash, surplusOf: aboveScr, counts: { beyondCash: 0, beyondTransfers: 0 } };
  const prudent: Tally = {
    cash: reachableCash(group, solo.perimeter),
    surplusOf: aboveBoth,
    counts: { ...stated.counts },
  };
  const calls = callsIn(study, solo.variant.group, entities, [stated, prudent]);
  const counts = { call: calls.reduce((count, call) => count + (call > 0 ? 1 : 0), 0), ...stated.counts };
  const spareToday = (position: Position, { surplusOf }: Tally): number =>
    spareOf(position, surplusOf(position), position.nav / position.rate, group.nodes[position.node].base.tnav);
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
      spare: canSpare ? spareToday(position, stated) : null,
      prudentSpare: canSpare ? spareToday(position, prudent) : null,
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
    prudent: {
      cash: prudent.cash,
      beyondCash: prudent.counts.beyondCash / total,
      beyondTransfers: prudent.counts.beyondTransfers / total,
      sampling: samplingOf(prudent.counts),
    },
  };
}

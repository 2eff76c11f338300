import { positionOf } from "../entities/position.js";
import { soloOf } from "../entities/solo.js";
import { Bracket, risingRoot } from "../numerics/roots.js";
import { legalCovers } from "../planning/law.js";
import { roundingAt } from "./moves.js";
import type { LevelDividend } from "./results.js";
import type { Setting } from "./setting.js";
import type { Measured } from "./standing.js";
import type { Year } from "./years.js";

/** Every year, by path. */
export type Paths = readonly (Year & Measured)[][];

/** How much more the root could have paid out by a year's end, as far as one limit goes. */
type Room = [heldBy: LevelDividend["heldBy"], amount: number];

/** A level dividend that leaves one year with nothing to spare. It is negative if the year lacks something anyway. */
type Bound = LevelDividend & { amount: number };

/** Whole projections that the search may make where the root's cash changes an SCR. */
const MOST_TRIALS = 20;
/** That search ends within so many times the rounding of the group's own funds. */
const CLOSE_ENOUGH = 10;

/** By year of a path: what the root has paid out so far, less what it raised in earlier years. */
function paidOut(years: readonly Year[]): number[] {
  let paid = 0;
  return years.map(({ policy }, k) => {
    paid += policy.dividend - (years[k - 1]?.raise ?? 0);
    return paid;
  });
}

/** The rooms in the statement at a year's end. Under the tier limits, a payment can cost more than its amount. */
function roomsInStatement({ end: { group }, measurement }: Measured): Room[] {
  if (!measurement) return [];
  const { balances } = soloOf(group);
  const coversAfter = (paid: number): ReturnType<typeof legalCovers> => {
    const positions = measurement.positions.map((one, k) =>
      one.node === group.root ? positionOf({ ...balances[k], nav: balances[k].nav - paid }, one.simulatedScr) : one,
    );
    return legalCovers(group, { ...measurement, positions }).filter(({ node }) => node === group.root);
  };
  return coversAfter(0).map(({ kind, funds, required }): Room => {
    const lack = (paid: number): number => {
      const cover = coversAfter(paid).find((one) => one.kind === kind);
      return (cover?.required ?? 0) - (cover?.funds ?? 0);
    };
    const size = Math.abs(funds) + Math.abs(required) || 1;
    return [kind, risingRoot(lack, 0, size, Infinity) ?? funds - required];
  });
}

/** A year's rooms before its raise. */
function roomsOf(year: Year & Measured): Room[] {
  const { spare, raise, reachableCash, policy, scrs, end } = year;
  const { nodes, root } = end.group;
  const afterRaise: Room[] = [
    ["reachableCash", reachableCash - policy.minimumCash],
    ["economic", nodes[root].base.nav - Math.max(scrs.economic[root], 0)],
    ...roomsInStatement(year),
  ];
  return [
    ["cash", spare.cash],
    ["target", spare.target],
    ...afterRaise.map(([heldBy, amount]): Room => [heldBy, amount - raise]),
  ];
}

/**
 * The tightest bound, if what the root pays and raises changes nothing but its own balance sheet. Below zero, it is
 * named after the earliest year that falls short.
 */
function boundOf(paths: Paths, close: number): Bound {
  const bounds = paths.flatMap((years) => {
    const paid = paidOut(years);
    return years.flatMap((year, k) =>
      roomsOf(year).map(([heldBy, room]) => ({
        amount: (room + paid[k]) / year.number,
        path: year.path,
        year: String(year.number),
        heldBy,
      })),
    );
  });
  const tightest = bounds.reduce((least, bound) => (bound.amount < least.amount - close ? bound : least));
  const [earliest] = bounds.filter(({ amount }) => amount < -close).sort((a, b) => Number(a.year) - Number(b.year));
  return { ...(earliest ?? tightest), amount: tightest.amount };
}

/** A root that gives or gets a guarantee changes SCRs by paying out, so each level is tried by a whole projection. */
async function searched(paying: (level: number) => Promise<Paths>, guess: number, close: number): Promise<Bound> {
  let borne: Bound | undefined;
  let last: { level: number; gap: number } | undefined;
  let bracket: Bracket | undefined;
  let level = Math.max(guess, 0);
  for (let trial = 0; ; trial++) {
    const bound = boundOf(await paying(level), close);
    const gap = bound.amount - level;
    if (Math.abs(gap) <= close) return { ...bound, amount: Math.min(level, bound.amount) };
    if (level === 0 && gap < 0) return bound;
    if (gap > 0 && level >= (borne?.amount ?? 0)) borne = { ...bound, amount: level };
    if (bracket) bracket.tell(gap);
    else if (last && last.gap > 0 !== gap > 0) bracket = new Bracket(last.level, level, last.gap, gap);
    if (borne && (bracket?.done || trial >= MOST_TRIALS)) return borne;
    last = { level, gap };
    level = bracket?.x ?? Math.max(level + (1 << trial) * gap, 0);
    if (trial >= MOST_TRIALS) level = 0;
  }
}

/** The level dividend, from the paths as planned. `paying` projects them again with a level dividend and no raise. */
export async function levelDividendOf(
  { group, guaranteed }: Setting,
  paths: Paths,
  paying: (level: number) => Promise<Paths>,
): Promise<LevelDividend> {
  const close = CLOSE_ENOUGH * roundingAt(group, group.root);
  const direct = boundOf(paths, close);
  const bound = guaranteed.has(group.root) ? await searched(paying, direct.amount, close) : direct;
  return { ...bound, amount: bound.amount < -close ? null : Math.max(bound.amount, 0) };
}

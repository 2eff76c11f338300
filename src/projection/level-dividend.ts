import { Bracket } from "../numerics/roots.js";
import { roundingAt } from "./moves.js";
import type { LevelDividend } from "./results.js";
import { type Projector, type Year, yearsOf } from "./years.js";

/** A level dividend that leaves one year with nothing to spare. It is negative if the year lacks something anyway. */
type Bound = LevelDividend & { amount: number };

/** Whole projections that the search may make where the root's cash changes an SCR. */
const MOST_TRIALS = 20;
/** That search ends within so many times the rounding of the group's own funds. */
const CLOSE_ENOUGH = 10;

/** By year of a path: what the root has paid out so far, less what it raised in earlier years. */
export function paidOut(years: readonly Year[]): number[] {
  let paid = 0;
  return years.map(({ policy }, k) => {
    paid += policy.dividend - (years[k - 1]?.raise ?? 0);
    return paid;
  });
}

/** The tightest bound, if what the root pays and raises changes nothing but its own balance sheet. */
function boundOf(paths: readonly Year[][]): Bound {
  const bounds = paths.flatMap((years) => {
    const paid = paidOut(years);
    return years.flatMap(({ path, number, spare }, k) =>
      (["cash", "target"] as const).map((heldBy) => ({
        amount: (spare[heldBy] + paid[k]) / number,
        path,
        year: String(number),
        heldBy,
      })),
    );
  });
  return bounds.reduce((least, bound) => (bound.amount < least.amount ? bound : least));
}

/** A root that gives or gets a guarantee changes SCRs by paying out, so each level is tried by a whole projection. */
async function searched(projector: Projector, guess: number, close: number): Promise<Bound> {
  let borne: Bound | undefined;
  let last: { level: number; gap: number } | undefined;
  let bracket: Bracket | undefined;
  let level = Math.max(guess, 0);
  for (let trial = 0; ; trial++) {
    const bound = boundOf(await yearsOf(projector, level));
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

/** The largest dividend that the root could pay in every year of every path without raising. */
export async function levelDividendOf(projector: Projector, paths: readonly Year[][]): Promise<LevelDividend> {
  const { group, guaranteed } = projector.setting;
  const close = CLOSE_ENOUGH * roundingAt(group, group.root);
  const direct = boundOf(paths);
  const bound = guaranteed.has(group.root) ? await searched(projector, direct.amount, close) : direct;
  return { ...bound, amount: bound.amount < -close ? null : Math.max(bound.amount, 0) };
}

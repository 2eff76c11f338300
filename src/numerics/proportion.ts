import betainc from "@stdlib/math-base-special-betainc";
import { rootBetween } from "./roots.js";

/** The error on each side of a 95% interval. */
const ONE_SIDE = 0.025;

/** Clopper and Pearson's (1934) 95% interval for the chance of what happened `count` times in `trials`. */
export function proportionInterval(count: number, trials: number): [low: number, high: number] {
  const chanceAt = (level: number, atLeast: number): number =>
    rootBetween((chance) => betainc(chance, atLeast, trials - atLeast + 1) - level, 0, 1, -level, 1 - level);
  return [count === 0 ? 0 : chanceAt(ONE_SIDE, count), count === trials ? 1 : chanceAt(1 - ONE_SIDE, count + 1)];
}

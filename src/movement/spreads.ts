import { eachBlock } from "../engine/stream.js";
import type { Study } from "../engine/study.js";
import { isRisky } from "../model/model.js";
import { log, square } from "../numerics/elementary.js";
import { normalQuantile } from "../numerics/normal.js";

/** How widely a balance sheet varies over the scenarios. */
export interface Spread {
  /** Its standard deviation, dividing by the number of scenarios. */
  deviation: number;
  /** The sampling variance of the logarithm of that. */
  logVariance: number;
}

/** The spread of a balance sheet that does not vary. */
export const NO_SPREAD: Spread = { deviation: 0, logVariance: 0 };

/** Sums of powers of the distances from the first value, which is near enough to the mean to lose no digits. */
class Moments {
  private origin: number | undefined;
  private readonly sums = [0, 0, 0, 0];

  add(values: Float64Array, length: number): void {
    this.origin ??= values[0];
    const { origin, sums } = this;
    let [first, second, third, fourth] = [0, 0, 0, 0];
    for (let row = 0; row < length; row++) {
      const distance = values[row] - origin;
      const squared = distance * distance;
      first += distance;
      second += squared;
      third += squared * distance;
      fourth += squared * squared;
    }
    for (const [power, sum] of [first, second, third, fourth].entries()) sums[power] += sum;
  }

  spread(count: number): Spread {
    const [mean, second, third, fourth] = this.sums.map((sum) => sum / count);
    const variance = second - square(mean);
    if (!(variance > 0)) return NO_SPREAD;
    const central = fourth - 4 * mean * third + 6 * square(mean) * second - 3 * square(square(mean));
    return { deviation: Math.sqrt(variance), logVariance: (central / square(variance) - 1) / (4 * count) };
  }
}

/** By id, the spread of each risky balance sheet before instruments, in its own currency. It takes one pass. */
export function spreadsOf({ group, scenarios }: Study): Map<string, Spread> {
  const risky = group.model.nodes.flatMap(({ id, sheet }, node) =>
    isRisky(sheet) ? [{ id, node, moments: new Moments() }] : [],
  );
  eachBlock(group, scenarios, ({ pass, block, length }) => {
    const spare = pass.pool.take();
    for (const { node, moments } of risky) moments.add(block.sheet(node, spare), length);
    pass.pool.give(spare);
  });
  return new Map(risky.map(({ id, moments }) => [id, moments.spread(scenarios.count)]));
}

/** Whether sampling alone explains all these changes of spread, by a test that errs in 5% of comparisons. */
export function differByNoise(changes: readonly (readonly [before: Spread, after: Spread])[]): boolean {
  const changed = changes.filter(([before, after]) => before.deviation > 0 && before.deviation !== after.deviation);
  if (changed.length === 0) return false;
  const bound = normalQuantile(1 - 0.025 / changed.length);
  return changed.every(
    ([before, after]) =>
      Math.abs(log(after.deviation / before.deviation)) <= bound * Math.sqrt(before.logVariance + after.logVariance),
  );
}

import { type PassRunner, sharedBlocks } from "../engine/pass.js";
import type { Study } from "../engine/study.js";
import { isRisky } from "../model/model.js";
import { log, square } from "../numerics/elementary.js";
import { normalQuantile } from "../numerics/normal.js";
import { sharedArray } from "../numerics/shared-memory.js";
import { blockRows } from "../scenarios/input-reader.js";
import { MOMENT_PASS, POWERS } from "./moment-pass.js";

/** How widely a balance sheet varies over the scenarios. */
export interface Spread {
  /** Its standard deviation, dividing by the number of scenarios. */
  deviation: number;
  /** The sampling variance of the logarithm of that. */
  logVariance: number;
}

/** The spread of a balance sheet that does not vary. */
export const NO_SPREAD: Spread = { deviation: 0, logVariance: 0 };

/** From the means of the first four powers of the distances from any origin. */
function spreadFrom([mean, second, third, fourth]: Float64Array, count: number): Spread {
  const variance = second - square(mean);
  if (!(variance > 0)) return NO_SPREAD;
  const central = fourth - 4 * mean * third + 6 * square(mean) * second - 3 * square(square(mean));
  return { deviation: Math.sqrt(variance), logVariance: (central / square(variance) - 1) / (4 * count) };
}

/** By id, the spread of each risky balance sheet before instruments, in its own currency. It takes one pass. */
export async function spreadsOf(study: Study, pass: PassRunner): Promise<Map<string, Spread>> {
  const { model } = study.group;
  const { count } = study.scenarios;
  const nodes = model.nodes.flatMap(({ sheet }, node) => (isRisky(sheet) ? node : []));
  const rows = blockRows(model, count);
  const blocks = sharedBlocks(count, rows);
  const totals = new Float64Array(POWERS * nodes.length);
  const sums = sharedArray(blocks.blocks * totals.length);
  await pass(study, MOMENT_PASS, { ...blocks, nodes, rows, sums }, () => {
    for (let at = 0; at < sums.length; at++) totals[at % totals.length] += sums[at];
  });
  const means = totals.map((total) => total / count);
  return new Map(nodes.map((node, k) => [model.nodes[node].id, spreadFrom(means.subarray(POWERS * k), count)]));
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

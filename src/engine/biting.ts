import type { Diagnostics } from "../model/faults.js";
import { tolerance } from "../numerics/ranking.js";
import { shareBelow } from "../numerics/statistics.js";
import { wholeColumn } from "../scenarios/scenarios.js";
import { moved } from "../scenarios/stress.js";
import type { Attributed } from "./attribute.js";
import type { BitingScenario } from "./results.js";
import type { Study } from "./study.js";

/** The gap to the smoothed SCR beyond which the biting scenario does not stand for the tail. */
const FAR = 0.1;

/** Describes the biting scenario's factors, and warns if its loss is more than a tenth away from the smoothed SCR. */
export function bitingScenario(
  { group, scenarios }: Study,
  { survey, losses }: Attributed,
  supplied: boolean,
  diagnostics: Diagnostics,
): BitingScenario {
  const { model, root } = group;
  const valued = model.nodes.some(({ sheet }) => sheet?.valuation);
  const averaged = model.nodes.some(({ sheet }) => sheet?.input !== undefined);
  const [biting, smoothed] = [losses.biting[root].nav, losses.smoothed[root].nav];
  if (Math.abs(biting - smoothed) > FAR * Math.abs(smoothed) + tolerance(smoothed, group.nodes[root].scale)) {
    const why = supplied
      ? "Check the supplied NAVs and their unit"
      : valued
        ? "That happens when losses come from both tails of a factor, or from different risks in turn"
        : "That happens when different limits bind in different scenarios of the tail";
    diagnostics.warn(
      "biting-far",
      `The biting scenario loses ${Number(biting.toPrecision(5))}, against a smoothed SCR of ${Number(smoothed.toPrecision(5))}, so it does not stand for the tail. ${why}.`,
    );
  }
  const factors = model.factors.map((factor) => {
    const value = survey.inputs[factor.input];
    const column = scenarios.columns[factor.input];
    return {
      id: factor.name,
      base: moved(factor.base, model.inputs[factor.input]),
      value: moved(value, model.inputs[factor.input]),
      percentile: column
        ? shareBelow(wholeColumn(column, scenarios.count), value)
        : (scenarios.simulator?.percentile(factor, value) as number),
    };
  });
  return { basis: supplied ? "supplied" : !valued ? "columns" : averaged ? "both" : "factors", factors };
}

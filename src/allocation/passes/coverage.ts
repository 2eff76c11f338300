import type { Passing } from "../../engine/pass.js";
import type { Study } from "../../engine/study.js";
import { leastReaching, TRIALS } from "../../numerics/least-reaching.js";
import { withScratch } from "../../numerics/scratch.js";
import { totalOf } from "../../numerics/statistics.js";
import { type Parts, rulesOf } from "../parts.js";
import { ThroughRules } from "./gains.js";
import { aloneSeries } from "./risks.js";
import { onePass } from "./steps.js";

/** For each part and each of its amounts, the share of scenarios in which it alone loses no more, give or take `noise`. */
export function* coverage(
  study: Study,
  parts: Parts,
  amounts: readonly number[][],
  noise: number,
): Passing<number[][]> {
  const rules = rulesOf(study.group, parts);
  const counts = amounts.map((own, part) => {
    const series = aloneSeries(parts, rules, part);
    const gains = own.map((amount) => -(amount + noise));
    const bounds =
      rules && "sheet" in series
        ? withScratch(() => leastReaching(new ThroughRules(rules, TRIALS * own.length).aloneAt(part), gains))
        : gains;
    return { series, bounds };
  });
  const { count } = study.scenarios;
  let shares: number[][] = [];
  yield* onePass(study, parts, { counts }, (found) => {
    shares = amounts.map((own, part) =>
      own.map((_, k) => (count - totalOf(found, (share) => share.counts[part][k])) / count),
    );
  });
  return shares;
}

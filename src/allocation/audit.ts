import { total } from "../numerics/statistics.js";
import { allBut, allCoalitions, type Coalition, everyone, pairsOf } from "./coalitions.js";
import { type Answer, merged, NoAnswer, type Portfolio } from "./portfolio.js";
import { EXACT_PARTS } from "./principles/shapley.js";
import type { Principle } from "./principles/table.js";
import type { Audit, Verdict } from "./results.js";

const MOST_PAIRS = 300;
const MOST_MERGERS = 66;

/** Every coalition of a few parts; of many, each alone, each left out, and the first pairs. */
export function auditedCoalitions(size: number): Coalition[] {
  if (size <= EXACT_PARTS) return allCoalitions(size).slice(1, -1);
  return [...everyone(size).flatMap((part) => [[part], allBut(size, part)]), ...pairsOf(size, MOST_PAIRS)];
}

/** The coalition with the largest gap, if that is more than rounding. */
function verdict({ ids, noise, capital }: Portfolio, gaps: readonly (readonly [Coalition, number])[]): Verdict {
  const [members, gap] = gaps.reduce((worst, next) => (next[1] > worst[1] ? next : worst), [[], 0]);
  const holds = gap <= noise + 1e-8 * Math.abs(capital);
  return {
    holds: gaps.length === 0 ? null : holds,
    tested: gaps.length,
    coalition: holds ? [] : members.map((part) => ids[part]),
    gap: holds ? 0 : gap,
  };
}

/** Pairs of parts that add the same to every coalition that was examined. */
function twinsIn({ ids, risk, noise }: Portfolio): [number, number][] {
  const same = (others: Coalition, a: number, b: number): boolean =>
    Math.abs(risk([...others, a]) - risk([...others, b])) <= noise;
  return pairsOf(ids.length).filter(
    ([a, b]) =>
      same([], a, b) &&
      auditedCoalitions(ids.length).every((others) => others.includes(a) || others.includes(b) || same(others, a, b)),
  );
}

/** Valdez's (2012) criteria of fairness, tried on the portfolio itself. */
export function audit(
  portfolio: Portfolio,
  { allocate, needs }: Principle,
  { values, capital = portfolio.capital, standardErrors }: Answer,
): Audit {
  const size = values.length;
  const held = (members: Coalition): number => total(members.map((part) => values[part]));
  // A sampled value is blamed only for what its own error cannot explain.
  const slack = (members: Coalition): number => 3 * total(members.map((part) => standardErrors?.[part] ?? 0));
  const mergers = (size < 3 ? [] : pairsOf(size, standardErrors ? 3 : MOST_MERGERS)).flatMap((pair) => {
    const smaller = merged(portfolio, pair);
    if (needs) smaller.sample?.foresee(needs(size - 1));
    const answer = allocate(smaller);
    return answer instanceof NoAnswer
      ? []
      : [
          [
            pair,
            Math.abs(answer.values[0] - held(pair)) - slack(pair) - 3 * (answer.standardErrors?.[0] ?? 0),
          ] as const,
        ];
  });
  return {
    fullAllocation: verdict(portfolio, [[everyone(size), Math.abs(total(values) - capital)]]),
    noUndercut: verdict(
      portfolio,
      auditedCoalitions(size).map((members) => [members, held(members) - portfolio.risk(members) - slack(members)]),
    ),
    symmetry: verdict(
      portfolio,
      twinsIn(portfolio).map(([a, b]) => [[a, b], Math.abs(values[a] - values[b]) - slack([a, b])]),
    ),
    consistency: verdict(portfolio, mergers),
  };
}

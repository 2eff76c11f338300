import type { Measure } from "../model/model.js";
import type { RankWeights } from "../numerics/rank-weights.js";
import { type Ranking, rankLowest, tolerance } from "../numerics/ranking.js";
import { covariance, mean } from "../numerics/statistics.js";
import type { TailCount } from "../numerics/tail-count.js";
import { type Coalition, type CoalitionRisks, everyone } from "./coalitions.js";
import type { Parts } from "./parts.js";

/** The scenarios behind a portfolio. */
export interface Sample {
  losses: Float64Array[];
  total: Float64Array;
  measure: Measure;
  tail: TailCount;
  weights: RankWeights;
  /** The worst scenarios of the total, worst first, as gains. */
  ranking(depth: number): Ranking;
  /** Keeps what depends on the total alone, which stays the same when parts are merged. */
  once<T>(key: string, work: () => T): T;
}

/** Why a principle has no answer here. */
export class NoAnswer {
  constructor(readonly reason: string) {}
}

export interface Answer {
  values: number[];
  /** What the values add up to, where the principle estimates that itself. */
  capital?: number;
  /** Of a sampled Shapley value. */
  standardErrors?: number[];
  /** The principle did not suit the data, and the values are Euler's. */
  fellBack?: true;
}

/** Parts among which capital is shared, whether from scenarios or in closed form. */
export interface Portfolio {
  ids: string[];
  /** K: the measure of the total, unless the user gives another amount. */
  capital: number;
  /** Amounts below this are rounding. */
  noise: number;
  risk(members: Coalition): number;
  means: number[];
  /** With the total. */
  covariances: number[];
  /** Missing when the portfolio is multivariate normal. */
  sample?: Sample;
  mainFactor(): Answer | NoAnswer;
}

/** What the figures beside the allocations need. */
export interface FullPortfolio extends Portfolio {
  deviations: number[];
  /** The probability that a part alone loses no more than each amount. */
  confidenceOf(part: number, amounts: readonly number[]): number[];
}

/**
 * A portfolio whose moments and risks come from the scenarios. Without `capital`, it shares the measure of the total.
 */
export function samplePortfolio(
  { ids, losses, total, scale }: Parts,
  risks: CoalitionRisks,
  basis: Pick<Sample, "measure" | "tail" | "weights">,
  capital: number | undefined,
  mainFactor: Portfolio["mainFactor"],
): FullPortfolio {
  const kept = new Map<string, unknown>();
  const once = <T>(key: string, work: () => T): T => {
    if (!kept.has(key)) kept.set(key, work());
    return kept.get(key) as T;
  };
  const whole = risks.of(everyone(ids.length));
  const noise = 100 * tolerance(whole, scale);
  return {
    ids,
    capital: capital ?? whole,
    noise,
    mainFactor,
    risk: (members) => risks.of(members),
    means: losses.map(mean),
    covariances: losses.map((loss) => covariance(loss, total)),
    deviations: losses.map((loss) => Math.sqrt(covariance(loss, loss))),
    sample: {
      ...basis,
      losses,
      total,
      once,
      ranking: (depth) =>
        once(`ranking ${depth}`, () =>
          rankLowest(
            total.map((loss) => -loss),
            depth,
            scale,
          ),
        ),
    },
    confidenceOf(part, amounts) {
      const gain = risks.gainOf([part]);
      return amounts.map((amount) => {
        let covered = 0;
        for (let i = 0; i < gain.length; i++) if (-gain[i] <= amount + noise) covered++;
        return covered / gain.length;
      });
    },
  };
}

/** The portfolio with two of its parts made into one, which comes first. */
export function merged(portfolio: Portfolio, [a, b]: readonly [number, number]): Portfolio {
  const sets = [
    [a, b],
    ...everyone(portfolio.ids.length)
      .filter((part) => part !== a && part !== b)
      .map((part) => [part]),
  ];
  const added = (values: readonly number[]): number[] =>
    sets.map((set) => set.reduce((sum, part) => sum + values[part], 0));
  const { sample } = portfolio;
  return {
    ...portfolio,
    ids: sets.map((set) => set.map((part) => portfolio.ids[part]).join(" + ")),
    risk: (members) => portfolio.risk(members.flatMap((part) => sets[part])),
    means: added(portfolio.means),
    covariances: added(portfolio.covariances),
    sample: sample && {
      ...sample,
      losses: sets.map(([part], i) =>
        i === 0 ? sample.losses[a].map((loss, row) => loss + sample.losses[b][row]) : sample.losses[part],
      ),
    },
    mainFactor() {
      // The estimator weighs the same roots of the total whatever the parts are.
      const answer = portfolio.mainFactor();
      return answer instanceof NoAnswer ? answer : { ...answer, values: added(answer.values) };
    },
  };
}

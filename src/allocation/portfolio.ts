import type { Measure } from "../model/model.js";
import type { RankWeights } from "../numerics/rank-weights.js";
import type { Ranking } from "../numerics/ranking.js";
import type { TailCount } from "../numerics/tail-count.js";
import { type Coalition, everyone } from "./coalitions.js";

/** Sees each part's losses in a stretch of some rows, which starts at `offset` among them. They are valid meanwhile. */
export type VisitLosses = (losses: readonly Float64Array[], offset: number) => void;

/** The scenarios behind a portfolio. */
export interface Sample {
  /** The loss of the whole in every scenario. */
  total: Float64Array;
  /** Goes through the parts' losses in some ascending rows, in order. Beyond the tail, that may take a pass. */
  lossesAt(rows: Uint32Array, visit: VisitLosses): void;
  measure: Measure;
  tail: TailCount;
  weights: RankWeights;
  /** The worst scenarios of the total, worst first, as gains. */
  ranking(depth: number): Ranking;
  /** Measures coalitions whose risks will be asked for, in one pass rather than one each. */
  foresee(coalitions: readonly Coalition[]): void;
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
  const apart = (members: Coalition): Coalition => members.flatMap((part) => sets[part]);
  const { sample } = portfolio;
  return {
    ...portfolio,
    ids: sets.map((set) => set.map((part) => portfolio.ids[part]).join(" + ")),
    risk: (members) => portfolio.risk(apart(members)),
    means: added(portfolio.means),
    covariances: added(portfolio.covariances),
    sample: sample && {
      ...sample,
      lossesAt: (rows, visit) =>
        sample.lossesAt(rows, (losses, offset) =>
          visit(
            sets.map(([part], i) => (i === 0 ? losses[a].map((loss, row) => loss + losses[b][row]) : losses[part])),
            offset,
          ),
        ),
      foresee: (coalitions) => sample.foresee(coalitions.map(apart)),
    },
    mainFactor() {
      // The estimator weighs the same roots of the total whatever the parts are.
      const answer = portfolio.mainFactor();
      return answer instanceof NoAnswer ? answer : { ...answer, values: added(answer.values) };
    },
  };
}

import type { Basis, Result } from "../engine/results.js";
import type { ByPrinciple, PrincipleName } from "./principles/names.js";

/** Whether a principle met one criterion of fairness on this portfolio. It proves nothing about other portfolios. */
export interface Verdict {
  /**
   * Whether every case passed; null when the data offer no case to test, such as no two parts that contribute alike.
   */
  holds: boolean | null;
  /** The number of coalitions or pairs that were tried. Of many parts, only some are. */
  tested: number;
  /** The ids of the parts that break the criterion most. It is empty unless `holds` is false. */
  coalition: string[];
  /**
   * The amount by which they break it, less three standard errors for a sampled value. It is 0 unless `holds` is false.
   */
  gap: number;
}

/** Valdez's (2012) criteria of a fair allocation, for one principle. */
export interface Audit {
  /** The allocations add up to the capital. */
  fullAllocation: Verdict;
  /** No part, and no coalition of parts, is allocated more than it would need alone. */
  noUndercut: Verdict;
  /** Two parts that add the same risk to every coalition are allocated the same. */
  symmetry: Verdict;
  /** Two parts that are merged into one are allocated the sum of what they had apart. */
  consistency: Verdict;
}

/**
 * One part's share of the capital. Amounts are in the currency of the node whose capital is shared, and a loss is
 * positive. Under a principle that has no answer, every figure is null.
 */
export interface PartFigures {
  /**
   * A node's id, which for an inner node over `leaves`, or the shared node itself, means its own balance sheet; or
   * `(translation)`. Over factors: `cash`, a factor or group, a pair such as `equity:rate`, or `residual`.
   */
  id: string;
  /** The part's mean loss over all scenarios. It is negative for an expected gain. */
  mean: number;
  /** The standard deviation of its loss over all scenarios, dividing by their number. */
  deviation: number;
  /** The capital that it needs alone, under the same measure and method as the total. */
  standalone: number;
  /**
   * Panjer's internal beta, Cov(part, total) / Var(total). The betas sum to 1, and are null if the total does not vary.
   */
  beta: number | null;
  /** The capital that each principle gives it. It can be negative, for a part that offsets the others' losses. */
  allocations: ByPrinciple<number | null>;
  /** Only with `repeat`: the standard deviation of each allocation between the sets, which is the error of one set. */
  deviations?: ByPrinciple<number | null>;
  /**
   * Only where Shapley values are sampled: their error from the sampling of orders. It is null for other principles.
   */
  standardErrors?: ByPrinciple<number | null>;
  /** `standalone` less the allocation: what the part saves by being in the whole. */
  diversification: ByPrinciple<number | null>;
  /**
   * The return on risk-adjusted capital: −`mean` / allocation. It is null unless the allocation is above zero, by more
   * than 1% of `deviation`.
   */
  rorac: ByPrinciple<number | null>;
  /** (allocation − `mean`) / `deviation`. It is null if the part's loss does not vary. */
  priceOfRisk: ByPrinciple<number | null>;
  /** The probability that the allocation covers the part's loss when it stands alone. */
  confidence: ByPrinciple<number | null>;
}

/** The allocations on one set of scenarios, in the currency of the node whose capital is shared. */
export interface Allocated {
  /** The amount to share: the node's SCR before its own rule, unless the option `capital` gives another. */
  capital: number;
  /**
   * The sum of the standalone values less the capital. It is positive where the parts need less together than apart.
   */
  diversification: number;
  /** The pieces into which the node's loss is cut. In every scenario, their losses add up to the node's. */
  parts: PartFigures[];
  /** Doubts about the input or the figures. Those of one set are about its tail. */
  warnings: Result["warnings"];
  /** For each principle that has no answer here, why its values are null. */
  reasons: ByPrinciple<string>;
  /** What the `main-factor` principle used; null if it was not asked for, or has no answer. */
  mainFactor: {
    /** The risk factor that it solved for; null under `analytic`, which needs none. */
    id: string | null;
    /** What its parts add up to. Unless a capital was given it is estimated afresh, and so may differ from the SCR. */
    capital: number;
  } | null;
  /** Only with `local-linear`: in how many sets of scenarios no line fitted, so that it gave Euler's allocation. */
  eulerFallbacks?: number;
  /**
   * Only with the option `audit`: the verdicts on each principle that has an answer. With `repeat`, on the first set.
   */
  audit?: ByPrinciple<Audit>;
}

/** A node's capital, shared among its parts or its risk factors by several principles side by side. */
export interface AllocationResult extends Result, Basis, Allocated {
  /** The id of the node whose capital is shared. Every amount is in its currency. */
  node: string;
  /**
   * The parts: its `children` and its own balance sheet, all balance sheets at or below it (`leaves`), or risk
   * `factors`.
   */
  over: "children" | "leaves" | "factors";
  /** The principles that were asked for, in that order. They are the keys of each part's `allocations`. */
  principles: PrincipleName[];
  /** Whether the figures come from the multivariate normal closed forms, and not from scenarios. */
  analytic: boolean;
  /**
   * It is null for a single set of scenarios. Otherwise, the capital and every part's figures are means over the sets.
   */
  repeat: {
    /** The number of independent sets of simulated scenarios. */
    sets: number;
    /** The standard deviation of the capital between the sets, which is the error of one set. */
    capitalDeviation: number;
  } | null;
  /**
   * Only over factors: `switch-off` holds the other factors at base, and `hoeffding` takes conditional expectations.
   */
  decomposition?: "switch-off" | "hoeffding";
  /** Only over factors: 1 for a term for each factor, or 2 for a term for each pair as well. */
  order?: number;
}

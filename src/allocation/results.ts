import type { Basis, Result } from "../engine/results.js";
import type { ByPrinciple, PrincipleName } from "./principles/names.js";

export interface Verdict {
  /** null when the data offer no case to test, such as no two parts that contribute alike. */
  holds: boolean | null;
  tested: number;
  /** The parts that break the criterion most, and by how much. */
  coalition: string[];
  gap: number;
}

export interface Audit {
  fullAllocation: Verdict;
  noUndercut: Verdict;
  symmetry: Verdict;
  consistency: Verdict;
}

export interface PartFigures {
  id: string;
  /** Of the part's loss. */
  mean: number;
  deviation: number;
  standalone: number;
  /** Panjer's internal beta. */
  beta: number | null;
  allocations: ByPrinciple<number | null>;
  /** With `repeat`, the standard deviation of each allocation over the sets. */
  deviations?: ByPrinciple<number | null>;
  /** Of a sampled Shapley value, from the sampling of orders. */
  standardErrors?: ByPrinciple<number | null>;
  /** standalone − allocation */
  diversification: ByPrinciple<number | null>;
  /** Expected gain / allocation, where the allocation is above zero. */
  rorac: ByPrinciple<number | null>;
  /** (allocation − mean) / deviation */
  priceOfRisk: ByPrinciple<number | null>;
  /** The probability that the allocation covers the part's loss when it stands alone. */
  confidence: ByPrinciple<number | null>;
}

/** The allocations on one set of scenarios. */
export interface Allocated {
  capital: number;
  /** The sum of the standalone values less the capital. */
  diversification: number;
  parts: PartFigures[];
  /** Why a principle's values are null. */
  reasons: ByPrinciple<string>;
  /** The factor that the main-factor estimator solves for, and the capital that its parts add up to. */
  mainFactor: { id: string | null; capital: number } | null;
  audit?: ByPrinciple<Audit>;
}

export interface AllocationResult extends Result, Basis, Allocated {
  node: string;
  over: "children" | "leaves" | "factors";
  principles: PrincipleName[];
  analytic: boolean;
  /** With `repeat`, every figure is a mean over the sets. */
  repeat: { sets: number; capitalDeviation: number } | null;
  decomposition?: "switch-off" | "hoeffding";
  order?: number;
}

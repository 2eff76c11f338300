import type { Factor, Simulate } from "../model/model.js";
import type { Square } from "../numerics/correlation.js";
import type { SharedIds } from "./ids.js";

/** In the order of `Simulate.joined`. `loadings` are the rows of the matrix's Cholesky factor. */
export interface Copula {
  matrix: Square;
  loadings: Float64Array[];
}

/** What the draws need of the scenario file that they are added to. It is worked out once, and lies in shared memory. */
export interface FileRows {
  count: number;
  ids?: SharedIds;
  /** For each of the file's factors in the copula, the independent shock that its rank stands for. */
  shocks: Float64Array[];
  /** Under Sobol points, the number of each row's point. */
  points?: Uint32Array;
}

/** With the model, all that fixes the scenarios. It is plain data. */
export interface SimulationPlan extends Pick<Simulate, "seed" | "sampler"> {
  copula: Copula;
  /** Names a further, independent set from the same seed. */
  set?: string;
  /** Present if the simulated factors are added to the rows of a file. */
  file?: FileRows;
}

/** Writes the simulated factors of some rows into `inputs`, by position, and the copula's variables into `latents`. */
export type Draw = (
  start: number,
  length: number,
  inputs: readonly Float64Array[],
  latents?: readonly Float64Array[],
) => void;

/** The engine's view of simulation/, which is loaded only for a model that simulates. */
export interface Simulator {
  readonly plan: SimulationPlan;
  /** The factors of the copula, those from a file first. */
  readonly joined: Factor[];
  /** The result is valid within the current `withScratch` call. */
  open(): Draw;
  another(set: number | string): Simulator;
  /** A simulated factor's value as a function of its variable in the copula. */
  valueAt(member: number): (latent: number) => number;
  percentile(factor: Factor, value: number): number;
}

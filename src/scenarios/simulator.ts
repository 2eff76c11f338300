import type { Factor, Simulate } from "../model/model.js";
import type { Square } from "../numerics/correlation.js";
import type { Scenarios } from "./scenarios.js";

/** In the order of `Simulate.joined`. `loadings` are the rows of the matrix's Cholesky factor. */
export interface Copula {
  matrix: Square;
  loadings: Float64Array[];
}

/** With the model, all that fixes the scenarios. It is plain data. */
export interface SimulationPlan extends Pick<Simulate, "seed" | "sampler"> {
  copula: Copula;
  /** Names a further, independent set from the same seed. */
  set?: string;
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
  readonly file?: Scenarios;
  /** The result is valid within the current `withScratch` call. */
  open(): Draw;
  another(set: number | string): Simulator;
  /** A simulated factor's value as a function of its variable in the copula. */
  valueAt(member: number): (latent: number) => number;
  percentile(factor: Factor, value: number): number;
}

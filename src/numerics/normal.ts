import erfc from "@stdlib/math-base-special-erfc";
import { exp } from "./elementary.js";
import { kernels } from "./scratch.js";

/** Φ(z): the probability that a standard normal variable is at most z. */
export function normalCdf(z: number): number {
  return erfc(-z * Math.SQRT1_2) / 2;
}

/** φ(z): the density of the standard normal law. */
export function normalDensity(z: number): number {
  return exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ⁻¹(u): 0.995 gives 2.5758, and 0 and 1 give −Infinity and Infinity. */
export function normalQuantile(u: number): number {
  return kernels.normalScore(u);
}

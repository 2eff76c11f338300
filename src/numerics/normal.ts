import erfc from "@stdlib/math-base-special-erfc";
import { kernels } from "./scratch.js";

export function normalCdf(z: number): number {
  return erfc(-z * Math.SQRT1_2) / 2;
}

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

export function normalQuantile(u: number): number {
  return kernels.normalScore(u);
}

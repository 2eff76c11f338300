import type { Measure } from "../model/model.js";

export const METHODS = ["quantile", "smoothed", "biting"] as const;
export const ATTRIBUTIONS = ["ratio", "pathwise"] as const;
export const KERNELS = ["harrell-davis", "triangle", "gaussian", "window"] as const;

export type Method = (typeof METHODS)[number];
export type Attribution = (typeof ATTRIBUTIONS)[number];

/** How the tail is estimated and attributed. */
export interface Settings {
  confidence: number;
  measure: Measure;
  /** The method of the headline figures. */
  method: Method;
  attribution: Attribution;
  kernel: (typeof KERNELS)[number];
  /** In ranks. */
  bandwidth?: number;
}

import type { Measure } from "../model/model.js";

export const METHODS = ["quantile", "smoothed", "biting"] as const;
export const ATTRIBUTIONS = ["ratio", "pathwise"] as const;
export const KERNELS = ["harrell-davis", "triangle", "gaussian", "window"] as const;

export type Method = (typeof METHODS)[number];
export type Attribution = (typeof ATTRIBUTIONS)[number];

/** How the tail is estimated and attributed. */
export interface Settings {
  /** The level of the SCR, as a fraction: 0.995 looks at the worst 0.5% of scenarios. */
  confidence: number;
  /** `var` is the loss at the quantile, and `tvar` the mean loss from there to the worst. */
  measure: Measure;
  /**
   * The method of the headline figures: the scenario at the `quantile`, a `smoothed` mean of those around it, or one
   * `biting` scenario made from their mean inputs.
   */
  method: Method;
  /** `ratio` shares out the tail's mean losses; `pathwise` shares out each scenario's loss, and averages afterwards. */
  attribution: Attribution;
  /** The shape of the smoothing weights around the quantile. It plays no part under TVaR. */
  kernel: (typeof KERNELS)[number];
  /** In ranks. */
  bandwidth?: number;
}

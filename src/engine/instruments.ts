import type { Instrument } from "../model/model.js";

/**
 * What `from` pays `to`, in the currency of `to`. `sheet` is the balance sheet of `to` and `covered` its base value;
 * `means` is the balance sheet of `from`, converted.
 */
export function payment(terms: Instrument, covered: number, sheet: number, means: number): number {
  switch (terms.type) {
    case "quotaShare":
      return terms.share * (covered - sheet);
    case "stopLoss":
      return Math.min(Math.max(covered - sheet - terms.attachment, 0), terms.limit ?? Infinity);
    case "guarantee":
      return Math.min(Math.max((terms.trigger ?? 0) - sheet, 0), terms.limit ?? Infinity, Math.max(means, 0));
  }
}

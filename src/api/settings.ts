import type { Settings } from "../engine/settings.js";
import type { Diagnostics } from "../model/faults.js";
import type { Model } from "../model/model.js";
import type { TailOptions } from "./options.js";

/** How the tail is estimated: by the options, and else by the model and the defaults. */
export function settingsOf(model: Model, options: TailOptions, diagnostics: Diagnostics): Settings {
  const {
    method = "smoothed",
    attribution = "ratio",
    kernel = "harrell-davis",
    bandwidth,
    measure = model.measure,
  } = options;
  if (measure === "tvar" && (options.kernel || bandwidth))
    diagnostics.warn(
      "kernel-unused",
      "Under tvar the smoothed method is the mean of the tail, so the kernel and bandwidth do nothing.",
    );
  else if (bandwidth !== undefined && kernel === "harrell-davis")
    diagnostics.fault(
      "--bandwidth",
      "the Harrell-Davis weights have no bandwidth. Add --kernel triangle, gaussian or window.",
    );
  return {
    confidence: (options.confidence as number | undefined) ?? model.confidence,
    measure,
    method,
    attribution,
    kernel,
    bandwidth,
  };
}

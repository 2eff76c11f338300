import type { Passes } from "../engine/all-passes.js";
import type { Distribution } from "../engine/distribution.js";
import { distributionOf } from "../engine/distribution.js";
import { headlineOf } from "../engine/headline.js";
import type { Study } from "../engine/study.js";
import type { Waterfall } from "./waterfall.js";
import { leavesOf, waterfallOf } from "./waterfall.js";

/** Where the SCR comes from: the steps from standalone capital to it, and the losses behind it. */
export interface CapitalOrigin {
  waterfall: Waterfall;
  distribution: Distribution;
}

/** `scr` is the group's, where it is known already. */
export async function capitalOf(study: Study, passes: Passes, scr?: number): Promise<CapitalOrigin> {
  const scanned = await passes.scan(study, [...new Set([...leavesOf(study.group), study.group.root])]);
  return {
    distribution: distributionOf(study, scanned),
    waterfall: await waterfallOf(study, passes, scanned, scr ?? headlineOf(study, scanned).figures.scr),
  };
}

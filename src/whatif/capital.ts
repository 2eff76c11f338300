import type { Distribution } from "../engine/distribution.js";
import { distributionOf } from "../engine/distribution.js";
import { headlineOf } from "../engine/headline.js";
import type { Scanner } from "../engine/scan.js";
import type { Study } from "../engine/study.js";
import type { Waterfall } from "./waterfall.js";
import { waterfallOf } from "./waterfall.js";

/** Where the SCR comes from: the steps from standalone capital to it, and the losses behind it. */
export interface CapitalOrigin {
  waterfall: Waterfall;
  distribution: Distribution;
}

/** `scr` is the group's, where it is known already. */
export async function capitalOf(study: Study, scanner: Scanner, scr?: number): Promise<CapitalOrigin> {
  const scanned = await scanner(study, [study.group.root]);
  return {
    distribution: distributionOf(study, scanned),
    waterfall: await waterfallOf(study, scanner, scr ?? headlineOf(study, scanned).figures.scr),
  };
}

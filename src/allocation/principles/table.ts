import { allBut, type Coalition, everyone } from "../coalitions.js";
import type { Answer, NoAnswer, Portfolio } from "../portfolio.js";
import { euler } from "./euler.js";
import { localLinear } from "./local-linear.js";
import { beta, covariance } from "./moments.js";
import type { PrincipleName } from "./names.js";
import { marginal, proRata, scaledMarginal, standalone } from "./proportional.js";
import { shapley, shapleyCoalitions } from "./shapley.js";
import { esscher, proportionalHazard, wang } from "./tilted.js";

/** A way to share capital. */
export interface Principle {
  allocate(portfolio: Portfolio): Answer | NoAnswer;
  /** The coalitions that it will ask for beyond the single parts, so that they can share a pass. */
  needs?(size: number): Coalition[];
  /** A capital given by the user does not change it. */
  ignoresCapital?: true;
}

const complements = (size: number): Coalition[] => everyone(size).map((part) => allBut(size, part));

/** Every principle, under the name that `--by` takes. */
export const PRINCIPLES: Record<PrincipleName, Principle> = {
  standalone: { allocate: standalone, ignoresCapital: true },
  "pro-rata": { allocate: proRata },
  marginal: { allocate: marginal, needs: complements, ignoresCapital: true },
  "scaled-marginal": { allocate: scaledMarginal, needs: complements },
  euler: { allocate: euler, ignoresCapital: true },
  "local-linear": { allocate: localLinear },
  "main-factor": { allocate: (portfolio) => portfolio.mainFactor() },
  covariance: { allocate: covariance },
  beta: { allocate: (portfolio) => beta(portfolio) },
  esscher: { allocate: esscher },
  wang: { allocate: wang },
  "proportional-hazard": { allocate: proportionalHazard },
  shapley: { allocate: shapley, needs: shapleyCoalitions, ignoresCapital: true },
};

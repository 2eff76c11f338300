import { Diagnostics } from "../model/faults.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { headlineOf } from "./headline.js";
import type { GroupFigures } from "./results.js";
import { groupFigures } from "./run.js";
import type { Study } from "./study.js";
import { headlineWeights } from "./study.js";
import type { Variant } from "./variants.js";

/**
 * The group's figures in a variant, from the lowest NAVs of its root. The biting scenario needs the rows behind them
 * too, so under that method the variant gets a pass of its own.
 */
export function variantFigures(study: Study, { group }: Variant, sorted: Float64Array): GroupFigures {
  const changed = { ...study, group };
  if (study.settings.method === "biting") return headlineOf(changed).figures;
  const scr = weightedDrop(headlineWeights(study), group.nodes[group.root].base.nav, sorted);
  return groupFigures(changed, scr, sorted, new Diagnostics());
}

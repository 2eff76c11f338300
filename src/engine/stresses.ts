import { Diagnostics, type Warning } from "../model/faults.js";
import type { Stress } from "../model/model.js";
import { baseBlock } from "../scenarios/block.js";
import { stressed } from "../scenarios/stress.js";

import { pointFrames } from "./frames.js";
import { lossesIn } from "./losses.js";
import type { StressFigures } from "./results.js";
import { type Study, withModel } from "./study.js";
import { ownedTail, warnOfSmoothingIn } from "./tail-warnings.js";
import { variantFigures } from "./variant-figures.js";
import type { Variant, VariantTails } from "./variants.js";
import { scanVariants, variantOf } from "./variants.js";

/** The study with its base case and every scenario moved by the stress. Its model has no stresses of its own. */
export function underStress(study: Study, stress: Stress): Study {
  return withModel(study, stressed(study.group.model, stress));
}

function stressFigures(study: Study, id: string, after: Variant, sorted: Float64Array): StressFigures {
  const { group } = study;
  const { ownFunds, scr, surplus, ratio } = variantFigures(study, after, sorted);
  // A stress may give a balance sheet to a node that had none.
  const unstressed = {
    ...group,
    nodes: group.nodes.map((node, i) => ({ ...node, hasSheet: after.group.nodes[i].hasSheet })),
  };
  const loss = lossesIn(
    unstressed,
    pointFrames(unstressed, () => baseBlock(after.group.model)),
  )[group.root].nav;
  return { id, ownFunds, scr, surplus, ratio, ownFundsAsScenario: group.nodes[group.root].base.nav - loss };
}

/** The group under each of the model's stresses, for one pass that serves them all. */
export function stressVariants(study: Study): Variant[] {
  const { model } = study.group;
  return model.stresses.map((stress) => variantOf(study, stressed(model, stress)));
}

/** Every stress of the model. Without the tails of its variants, they are found on this thread. */
export function allStresses(
  study: Study,
  variants: readonly Variant[] = stressVariants(study),
  { sorted }: VariantTails = scanVariants(study, variants),
): StressFigures[] {
  return study.group.model.stresses.map(({ name }, k) => stressFigures(study, name, variants[k], sorted[k][0]));
}

/** A warning of the stresses under which the smoothed SCR is far from its quantile, if there are any. */
export function stressWarnings(study: Study, variants: readonly Variant[], { sorted }: VariantTails): Warning[] {
  const diagnostics = new Diagnostics();
  const tails = variants.map(({ group }, k) =>
    ownedTail(study.group.model.stresses[k].name, group, group.root, sorted[k][0]),
  );
  warnOfSmoothingIn(study, "under", tails, diagnostics);
  return diagnostics.warnings;
}

import type { Stress } from "../model/model.js";
import { baseBlock } from "../scenarios/block.js";
import { stressed } from "../scenarios/stress.js";
import { lossesIn } from "./attribute.js";
import { pointFrames } from "./frames.js";
import { headlineOf } from "./headline.js";
import type { StressFigures } from "./results.js";
import type { Scan } from "./scan.js";
import { type Study, withModel } from "./study.js";

/** The study with its base case and every scenario moved by the stress. Its model has no stresses of its own. */
export function underStress(study: Study, stress: Stress): Study {
  return withModel(study, stressed(study.group.model, stress));
}

/** `after` is the study under the stress. */
export function stressFigures({ group }: Study, id: string, after: Study, scanned?: Scan): StressFigures {
  const { ownFunds, scr, surplus, ratio } = headlineOf(after, scanned).figures;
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

/** Every stress of the model, on this thread. */
export function allStresses(study: Study): StressFigures[] {
  return study.group.model.stresses.map((stress) => stressFigures(study, stress.name, underStress(study, stress)));
}

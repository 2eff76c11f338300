import type { Group } from "../engine/group.js";
import { type Solvency, solvencyOf } from "../engine/results.js";
import type { Member } from "../entities/perimeter.js";
import type { Position } from "../entities/position.js";
import { amountOf } from "../entities/tiers.js";
import { tolerance } from "../numerics/ranking.js";
import type { Measurement } from "../solvency/measure.js";
import { coverOf, methodsOf } from "../solvency/methods.js";
import { rulesOf } from "../solvency/rule-sets.js";
import type { EntityCover, RatioView, Standing } from "./results.js";

/** Own funds against one requirement, in the model's currency. */
export interface Requirement {
  id: string;
  view: RatioView;
  ownFunds: number;
  required: number;
  /** The absolute balance sheets behind it: the size against which rounding is judged. */
  scale: number;
}

/** A group, today or under a multiple of a stress. The lists have the same order under every stress. */
export interface Assessment {
  standing: Standing;
  scrs: Requirement[];
  /** The MCRs that are stated, and the group's floor. */
  minimums: Requirement[];
}

/** Whether a member has a requirement to meet. A holding's SCR is notional. */
export function isSupervised({ kind }: Member): boolean {
  return kind === "insurer" || kind === "sectoral";
}

/** The part of a position that a result shows. */
export function entityCover({ id, eligibleOwnFunds, scr, ratio, mcr, eligibleForMcr }: Position): EntityCover {
  const lack = mcr - eligibleForMcr;
  return { id, eligibleOwnFunds, scr, ratio, mcrShortfall: mcr > 0 && lack > tolerance(mcr, 0) ? lack : 0 };
}

/** Every ratio that can break, by arithmetic alone. */
export function assess({ model, nodes, root }: Group, measurement: Measurement): Assessment {
  const { economic, positions } = measurement;
  const entities = positions.filter(isSupervised);
  const requirement = (node: number, view: RatioView, ownFunds: number, required: number): Requirement => {
    const { id, scale, exchange } = nodes[node];
    return { id, view, ownFunds, required, scale: exchange.base * scale };
  };
  const scrs = entities.map(({ node, eligibleOwnFunds, scr }) => requirement(node, "solo", eligibleOwnFunds, scr));
  const minimums = entities.flatMap(({ node, eligibleForMcr, mcr }) =>
    mcr > 0 ? requirement(node, "solo", eligibleForMcr, mcr) : [],
  );
  scrs.push(requirement(root, "economic", economic.ownFunds, economic.scr));
  const methods = model.solvency && methodsOf(measurement, model.solvency, rulesOf(model).rules);
  const inLaw: { method1?: Solvency; combination?: Solvency } = {};
  for (const view of ["method1", "combination"] as const) {
    const calculation = methods?.[view];
    if (!calculation) continue;
    const { eligibleOwnFunds, scr } = coverOf(calculation);
    const { floor, eligibleForFloor } = calculation.consolidated;
    inLaw[view] = solvencyOf(eligibleOwnFunds, scr);
    scrs.push(requirement(root, view, eligibleOwnFunds, scr));
    if (floor > 0) minimums.push(requirement(root, view, amountOf(eligibleForFloor), floor));
  }
  return { standing: { group: economic, ...inLaw, entities: entities.map(entityCover) }, scrs, minimums };
}

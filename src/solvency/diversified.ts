import { isConsolidated } from "../entities/perimeter.js";
import type { Position } from "../entities/position.js";
import { totalOf } from "../numerics/statistics.js";

/** The SCR of the consolidated members (Regulation, Article 336(a)), and its parts. */
export interface Diversified {
  scr: number;
  /** The sum of their solo SCRs, at the shares at which they are consolidated. */
  solo: number;
  /** By member. One that is not consolidated has its share of its solo SCR. */
  contributions: number[];
}

/** A member's solo SCR at the share at which method 1 takes it in. */
export function requirementOf({ included, scr }: Position): number {
  return included * scr;
}

/** The simulated SCR and the reported ones as one figure. A simulated gain does not offset a reported SCR. */
function integrated(simulated: number, reported: number, correlation: number): number {
  if (reported === 0) return simulated;
  const loss = Math.max(simulated, 0);
  return Math.sqrt(loss * loss + 2 * correlation * loss * reported + reported * reported);
}

/**
 * Adds the standard formula's entities to the simulated SCR, and shares the sum out: by `euler`, each member's loss in
 * the tail, and without it pro rata. The standard formula's entities are always pro rata (Article 330(6)(a)).
 */
export function diversify(
  members: readonly Position[],
  simulated: number,
  integration: number,
  euler?: ReadonlyMap<Position, number>,
): Diversified {
  const consolidated = members.filter(isConsolidated);
  const modelled = consolidated.filter(({ isStandardFormula }) => !isStandardFormula);
  const standard = consolidated.filter(({ isStandardFormula }) => isStandardFormula);
  const [solo, reported] = [totalOf(consolidated, requirementOf), totalOf(standard, requirementOf)];
  const scr = integrated(simulated, reported, integration);
  const factor = solo === 0 ? 0 : Math.min(scr / solo, 1);
  // What the pro rata shares and the modelled members' own losses leave is spread over those, by their solo SCRs.
  const lossOf = (member: Position): number => euler?.get(member) ?? 0;
  const sizeOf = (member: Position): number => Math.max(requirementOf(member), 0);
  const rest = scr - simulated - factor * reported + totalOf(standard, lossOf);
  const size = totalOf(modelled, sizeOf);
  const contributions = members.map((member) => {
    if (!isConsolidated(member)) return requirementOf(member);
    if (!euler || member.isStandardFormula) return factor * requirementOf(member);
    return lossOf(member) + rest * (size > 0 ? sizeOf(member) / size : 1 / modelled.length);
  });
  return { scr, solo, contributions };
}

import type { Treatment } from "../entities/perimeter.js";
import type { Position } from "../entities/position.js";
import { amountOf, eligibleForMinimum, eligibleForScr, type Funds, inTier1 } from "../entities/tiers.js";
import type { SolvencySection } from "../model/model.js";
import { totalOf } from "../numerics/statistics.js";
import { diversify, requirementOf } from "./diversified.js";
import { availableIn, type Inclusion, included, ofOtherSector } from "./inclusion.js";
import type { Simulated } from "./measure.js";
import type { RuleSet } from "./rule-sets.js";

/** Some members by accounting consolidation (Directive, Article 230). Amounts are in the model's currency. */
export interface Consolidated {
  inclusions: Inclusion[];
  /** The solo SCRs of the consolidated members, their simulated SCR, and that with the standard formula's entities. */
  solo: number;
  simulated: number;
  diversified: number;
  /** The group's shares of the requirements of associates, and of other sectors. */
  associates: number;
  sectors: number;
  floor: number;
  scr: number;
  /** These three are without other sectors. */
  available: Funds;
  eligible: Funds;
  eligibleForFloor: Funds;
  /** Other sectors' own funds, which are added after the tier limits. */
  sectoral: Funds;
}

/** The adjusted equity method (Regulation, Article 335(1)(d)): a share of net assets, in which debt has no part. */
function ofAssociate(position: Position): Inclusion {
  const { share, scr, equity, restricted } = position;
  return included(position, share, share * scr, {
    funds: inTier1(equity),
    restricted: inTier1(restricted.tier1 + restricted.tier3),
  });
}

/** Regulation, Article 330(4)(a) and (4a); EIOPA's Guideline 14. */
function ofConsolidated(position: Position, contribution: number): Inclusion {
  const inclusion = included(position, position.included, contribution);
  const surplus = position.eligibleOwnFunds - inclusion.allowance - amountOf(inclusion.nonAvailable);
  return { ...inclusion, minority: (position.included - position.share) * Math.max(surplus, 0) };
}

/** Method 1 for the members that `takes` passes. `simulated` is what the scenarios say of just those. */
export function consolidate(
  positions: readonly Position[],
  simulated: Simulated,
  { integration }: SolvencySection,
  rules: RuleSet,
  takes: (member: Position) => boolean = () => true,
): Consolidated {
  const members = positions.filter(takes);
  const euler = simulated.euler && new Map(simulated.euler.map((loss, k) => [positions[k], loss]));
  const { scr: diversified, solo, contributions } = diversify(members, simulated.scr, integration, euler);
  const inclusions = members.map((member, k) => {
    if (member.treatment === "sectoral") return ofOtherSector(member, rules);
    return member.treatment === "equity" ? ofAssociate(member) : ofConsolidated(member, contributions[k]);
  });
  const requiredOf = (wanted: Treatment): number =>
    totalOf(members, (member) => (member.treatment === wanted ? requirementOf(member) : 0));
  const [associates, sectors] = [requiredOf("equity"), requiredOf("sectoral")];
  const floor = totalOf(members, ({ kind, included: weight, mcr }) => (kind === "insurer" ? weight * mcr : 0));
  const ofInsurance = Math.max(diversified + associates, floor);
  const available = availableIn(inclusions.filter(({ position }) => position.kind !== "sectoral"));
  return {
    inclusions,
    solo,
    simulated: simulated.scr,
    diversified,
    associates,
    sectors,
    floor,
    scr: rules.addsSectorsAfterFloor ? ofInsurance + sectors : Math.max(diversified + associates + sectors, floor),
    available,
    eligible: eligibleForScr(available, ofInsurance),
    eligibleForFloor: eligibleForMinimum(available, floor),
    sectoral: availableIn(inclusions.filter(({ position }) => position.kind === "sectoral")),
  };
}

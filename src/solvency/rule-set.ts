/** Everything that the law fixes. docs/solvency.md gives the article beside each step. */
export const RULE_SET = {
  name: "Solvency II: Directive 2009/138/EC and Delegated Regulation (EU) 2015/35, before the amendments that apply from 30 January 2027",
  measure: "var",
  confidence: 0.995,
  /** Regulation, Article 82(1): shares of the SCR. */
  tier3Limit: 0.15,
  lowerTiersLimit: 0.5,
  /** Regulation, Article 82(2): a share of the floor. */
  tier2LimitOfFloor: 0.2,
} as const;

export interface Tiers {
  tier1: number;
  tier2: number;
  tier3: number;
}

/** The amounts that may count against an SCR. Tier 2 is used before tier 3. */
export function eligibleTiers({ tier1, tier2, tier3 }: Tiers, scr: number): Tiers {
  const room = RULE_SET.lowerTiersLimit * Math.max(scr, 0);
  const second = Math.min(tier2, room);
  return { tier1, tier2: second, tier3: Math.min(tier3, RULE_SET.tier3Limit * Math.max(scr, 0), room - second) };
}

/** What may count against the floor (Directive, Article 230(2)). */
export function eligibleForFloor({ tier1, tier2 }: Tiers, floor: number): number {
  return tier1 + Math.min(tier2, RULE_SET.tier2LimitOfFloor * floor);
}

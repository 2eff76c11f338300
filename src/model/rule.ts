import { compose, IDENTITY, type Piecewise, type Point, piecewise, throughPoints } from "../numerics/piecewise.js";

/** How much of its NAV a node passes up. A limit that is lifted is Infinity. */
export interface Rule {
  profitShare: number;
  lossShare: number;
  maxTransfer: number;
  maxSupport: number;
  retain: number;
  taxRate: number;
  maxTaxRelief: number;
  fullDeficit: boolean;
  schedule: Point[] | null;
}

export const FUNGIBLE: Rule = {
  profitShare: 1,
  lossShare: 1,
  maxTransfer: Infinity,
  maxSupport: Infinity,
  retain: 0,
  taxRate: 0,
  maxTaxRelief: Infinity,
  fullDeficit: false,
  schedule: null,
};

/** The fields that a schedule replaces. */
export const TRANSFER_FIELDS = ["profitShare", "lossShare", "maxTransfer", "maxSupport", "retain"] as const;

export const LIMIT_FIELDS = ["maxTransfer", "maxSupport", "retain", "maxTaxRelief"] as const;
export type LimitField = (typeof LIMIT_FIELDS)[number];

/** The limits that take part in a rule. */
export function limitsOf(rule: Rule): LimitField[] {
  return LIMIT_FIELDS.filter(
    (field) => rule[field] !== FUNGIBLE[field] && (field === "maxTaxRelief" ? rule.taxRate > 0 : !rule.schedule),
  );
}

/** x ↦ x + min(taxRate · (base − x), maxTaxRelief) */
export function taxStep({ taxRate, maxTaxRelief }: Rule, base: number): Piecewise {
  if (taxRate === 0) return IDENTITY;
  const exhausted = base - maxTaxRelief / taxRate;
  return piecewise(
    [
      [exhausted, exhausted + maxTaxRelief],
      [base, base],
    ],
    [1, 1 - taxRate, 1 - taxRate],
  );
}

/** NAV after tax ↦ TNAV */
export function transferStep({ schedule, profitShare, lossShare, maxTransfer, maxSupport, retain }: Rule): Piecewise {
  if (schedule) return throughPoints(schedule);
  const floor: Point = [lossShare > 0 ? -maxSupport / lossShare : -Infinity, -maxSupport];
  const cap: Point = [profitShare > 0 ? retain + maxTransfer / profitShare : Infinity, maxTransfer];
  return piecewise([floor, [0, 0], [retain, 0], cap], [0, lossShare, 0, profitShare, 0]);
}

/** NAV ↦ TNAV, for a node whose NAV is `base` in the base case. */
export function transferFunction(rule: Rule, base: number): Piecewise {
  return compose(transferStep(rule), taxStep(rule, base));
}

/** TNAV ↦ what the group's owners get together, when they hold the share `held`. */
export function ownershipStep({ fullDeficit }: Rule, held: number): Piecewise {
  return held === 1 ? IDENTITY : piecewise([[0, 0]], [fullDeficit ? 1 : held, held]);
}

/** The rule with nothing left but its tax step. */
export function taxOnly({ taxRate, maxTaxRelief }: Rule): Rule {
  return { ...FUNGIBLE, taxRate, maxTaxRelief };
}

/** The rule with no share, limit or schedule. Tax and the owners' duty to meet a deficit stay. */
export function withoutRestrictions({ taxRate, fullDeficit }: Rule): Rule {
  return { ...FUNGIBLE, taxRate, fullDeficit };
}

/** Whether anything is left of the rule without its restrictions. */
export function hasTaxOrFullDeficit({ taxRate, fullDeficit }: Rule): boolean {
  return taxRate > 0 || fullDeficit;
}

import type { ChangeValue } from "../model/changes.js";
import { RULE_FIELD_NAMES, type Rule, type RuleField } from "../model/rule-fields.js";

const unchanged = (): undefined => undefined;

/** Each field's value once a dividend is paid, such that the payer's TNAV falls by just that dividend. */
const AFTER_DIVIDEND: Record<RuleField, (rule: Rule, paid: number) => ChangeValue | undefined> = {
  schedule: ({ schedule }, paid) => schedule?.map(([nav, tnav]) => [nav - paid, tnav - paid]),
  maxTransfer: ({ schedule, maxTransfer }, paid) =>
    schedule || maxTransfer === Infinity ? undefined : Math.max(maxTransfer - paid, 0),
  retain: ({ schedule, retain, profitShare }, paid) =>
    schedule || profitShare === 1 ? undefined : retain + paid * (1 / profitShare - 1),
  profitShare: unchanged,
  lossShare: unchanged,
  maxSupport: unchanged,
  taxRate: unchanged,
  maxTaxRelief: unchanged,
  fullDeficit: unchanged,
};

/** The fields of a rule that a dividend of `paid`, in the payer's currency, changes, with their new values. */
export function ruleAfterDividend(rule: Rule, paid: number): [RuleField, ChangeValue][] {
  return RULE_FIELD_NAMES.flatMap((name) => {
    const value = AFTER_DIVIDEND[name](rule, paid);
    return value === undefined ? [] : [[name, value] satisfies [RuleField, ChangeValue]];
  });
}

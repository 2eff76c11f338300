import type { JSX } from "preact";
import { RULE_FIELDS } from "../../model/rule-fields.js";

const TERMS: readonly (readonly [term: string, meaning: string])[] = [
  ["Own funds", "Assets less liabilities: the capital that can absorb a loss"],
  ["SCR", "Solvency capital requirement: the loss of own funds in a very bad year"],
  ["MCR", "Minimum capital requirement: the level below which an insurer may lose its licence"],
  ["Surplus", "Own funds less the SCR"],
  ["Node", "A company, fund or line of business in the group's structure"],
  ["NAV", "Net asset value: a node's assets less its liabilities"],
  ["TNAV", "Transferable net asset value: the part of the NAV that can pass to the owners"],
  ["Base case", "The position on the valuation date, before any scenario"],
  ["Tail", "The worst scenarios, from which the SCR is read"],
  ["Fungible", "Free to move within the group"],
  ["Binds", "A limit binds where lifting it would change what passes to the owners"],
  ["Solo", "Of one legal entity, without those that it owns"],
  ["Standalone", "Of a node in its own worst scenarios, with no diversification against the rest"],
  ["Method 1", "Solvency II's consolidation, which gives credit for diversification"],
  ["Method 2", "Solvency II's deduction and aggregation, which adds up the entities"],
  ["Tier", "A grade of own funds; tier 1 absorbs losses best"],
  ["VaR", "Value at risk: the loss that is not exceeded at the stated confidence"],
  ["TVaR", "Tail value at risk: the mean of the losses beyond the VaR"],
  ["Quantile", "Read from the one scenario at the stated confidence"],
  ["Smoothed", "Averaged over the scenarios around the quantile, which is steadier"],
  ["Harrell-Davis", "The weights of that average"],
  ["Biting", "Read from one made-up scenario that averages the tail"],
  ["Euler", "A split of the SCR by each part's mean loss in the group's tail"],
  ["Pathwise", "With each loss followed up through the rules, scenario by scenario"],
  ["RORAC", "Return on risk-adjusted capital"],
  ["pp", "Percentage points"],
  // The other fields are plain words, which a page may use in another sense.
  ...Object.entries(RULE_FIELDS).flatMap(([field, { label }]) =>
    /[A-Z]|retain/.test(field) ? [[field, label] as const] : [],
  ),
];

/** The terms that occur in some markup, spelled out. */
export function Terms({ usedIn }: { usedIn: string }): JSX.Element {
  const text = usedIn.replace(/<[^>]*>/g, " ");
  return (
    <dl class="terms">
      {TERMS.filter(([term]) => new RegExp(`\\b${term}s?\\b`, "i").test(text)).map(([term, meaning]) => (
        <div>
          <dt>{term}</dt> <dd>{meaning}.</dd>
        </div>
      ))}
    </dl>
  );
}

import type { Position } from "../entities/position.js";
import { amountOf, type Funds } from "../entities/tiers.js";
import { totalOf } from "../numerics/statistics.js";
import { bridge, line, lineIfAny, totalLine } from "./bridge-lines.js";
import { availableIn, type Inclusion } from "./inclusion.js";
import type { Measurement } from "./measure.js";
import type { Consolidated } from "./method1.js";
import { type Calculation, coverOf, eligibleIn } from "./methods.js";
import type { BridgeLine, SolvencyResult } from "./results.js";

/** Restricted tier 1 is taken with tier 2, which it joins above its own limit. */
const middleOf = ({ restrictedTier1, tier2, ancillary }: Funds): number => restrictedTier1 + tier2 + ancillary;

/** From all the entities' own funds to those that are eligible. */
export function ownFundsBridge(calculation: Calculation): BridgeLine[] {
  const { consolidated, aggregated } = calculation;
  const all = [...(consolidated?.inclusions ?? []), ...(aggregated?.inclusions ?? [])];
  const entities = all.filter(({ position }) => position.entity);
  const outside = all.find(({ position }) => !position.entity)?.position;
  const associates = consolidated?.inclusions.filter(({ position }) => position.treatment === "equity") ?? [];
  const over = (some: readonly Inclusion[], amount: (one: Inclusion, position: Position) => number): number =>
    totalOf(some, (one) => amount(one, one.position));
  const [available, eligible] = [availableIn(all), eligibleIn(calculation)];
  const sums = {
    entities: over(entities, (_, { ownFunds }) => ownFunds),
    others: over(entities, ({ weight }, { ownFunds }) => (weight - 1) * ownFunds),
    associatesDebt: over(associates, ({ weight }, { equity, ownFunds }) => weight * (equity - ownFunds)),
    ancillary: over(all, ({ brought }) => brought.ancillary),
    nonAvailable: over(all, ({ nonAvailable }) => amountOf(nonAvailable)),
    minorities: over(all, ({ minority }) => minority),
    deficits: over(all, ({ deficit }) => deficit),
  };
  return bridge(
    line("entities", "Own funds of the entities, at 100%", sums.entities),
    line(
      "othersShare",
      consolidated ? "Others' share of entities not fully consolidated" : "Others' share",
      sums.others,
    ),
    line("outside", "Balance sheets outside the entities", outside?.nav ?? 0),
    ...lineIfAny(
      "subordinated",
      "Subordinated debt among those, added back",
      outside ? amountOf(outside.subordinated) : 0,
    ),
    ...lineIfAny("associatesDebt", "Debt in the own funds of associates", sums.associatesDebt),
    ...lineIfAny("ancillary", "Ancillary own funds", sums.ancillary),
    line("nonAvailable", "Non-available own funds", -sums.nonAvailable),
    ...(consolidated ? [line("minorities", "Minority interests above contribution", -sums.minorities)] : []),
    ...(aggregated ? [line("deficits", "Minorities' part of subsidiaries' deficits", -sums.deficits)] : []),
    totalLine("available", "Available own funds", amountOf(available)),
    line("tier2", "Tier 2 above its limit", middleOf(eligible) - middleOf(available)),
    line("tier3", "Tier 3 above its limit", eligible.tier3 - available.tier3),
    totalLine("eligible", "Eligible own funds", amountOf(eligible)),
  );
}

/** From the solo SCRs of what is consolidated to the group SCR. */
export function scrBridge(calculation: Calculation & { consolidated: Consolidated }): BridgeLine[] {
  const { solo, diversified, associates, sectors, scr } = calculation.consolidated;
  const { aggregated } = calculation;
  return bridge(
    line("solo", "Solo SCRs of what is consolidated", solo),
    line("diversification", "Diversification", diversified - solo),
    totalLine("diversified", "Diversified SCR", diversified),
    line("equity", "Share of the SCRs of associates", associates),
    line("sectoral", "Share of sectoral requirements", sectors),
    line("floor", "Raised to the floor", scr - (diversified + associates + sectors)),
    ...(aggregated ? [line("method2", "Share of the SCRs under method 2", aggregated.scr)] : []),
    totalLine("scr", "Group SCR", coverOf(calculation).scr),
  );
}

/** From the economic view to method 1. */
export function reconcile(
  { positions, economic, atShares }: Measurement,
  { simulated, diversified }: Consolidated,
  method: SolvencyResult["method1"],
): SolvencyResult["reconciliation"] {
  const after = (lines: readonly BridgeLine[], id: string): BridgeLine[] =>
    lines.slice(lines.findIndex((one) => one.id === id) + 1);
  const atShare = totalOf(positions, ({ share, nav }) => share * nav);
  const minorities = totalOf(positions, ({ included, share, nav }) => (included - share) * nav);
  const debts = totalOf(positions, ({ included, subordinated }) => included * amountOf(subordinated));
  return {
    economic,
    ownFunds: bridge(
      line("economic", "Economic own funds", economic.ownFunds),
      line("rules", "Transfer rules between entities not applied", atShare - economic.ownFunds),
      line("consolidation", "Minorities' share consolidated", minorities),
      ...lineIfAny("subordinated", "Subordinated debt added back", debts),
      ...after(method.ownFundsBridge, "outside").filter(({ id }) => id !== "subordinated" && id !== "available"),
    ),
    scr: bridge(
      line("economic", "Economic SCR", economic.scr),
      line("rules", "Transfer rules between entities not applied", atShares - economic.scr),
      line("consolidation", "Minorities in; associates, other sectors and instruments out", simulated - atShares),
      ...lineIfAny("standardFormula", "Entities on the standard formula", diversified - simulated),
      ...after(method.scrBridge, "diversified"),
    ),
  };
}

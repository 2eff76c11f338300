import { solvencyOf } from "../engine/results.js";
import { totalOf } from "../numerics/statistics.js";
import { bridge, line, totalLine } from "./bridge.js";
import type { Measured, Measurement } from "./measure.js";
import { isConsolidated } from "./perimeter.js";
import type { BridgeLine, EntityFigures, MethodFigures, SolvencyResult } from "./results.js";
import { eligibleForFloor, eligibleTiers, type Tiers } from "./rule-set.js";

/** An amount that the model states for an entity, at 100% and in the model's currency; 0 if it states none. */
export function stated({ entity, rate }: Measured, field: "mcr" | "restricted" | "tier2" | "tier3"): number {
  return rate * (entity?.[field] ?? 0);
}

/** Deductions come out of tier 1. */
function tiersOf(members: readonly Measured[], weight: "share" | "included", available: number): Tiers {
  const [tier2, tier3] = (["tier2", "tier3"] as const).map((tier) =>
    totalOf(members, (member) => member[weight] * stated(member, tier)),
  );
  return { tier1: available - tier2 - tier3, tier2, tier3 };
}

function afterTierLimits(tiers: Tiers, scr: number, lines: BridgeLine[]): MethodFigures {
  const eligible = eligibleTiers(tiers, scr);
  const { ownFunds, surplus, ratio } = solvencyOf(eligible.tier1 + eligible.tier2 + eligible.tier3, scr);
  const ownFundsBridge = bridge(
    ...lines,
    totalLine("available", "Available own funds", tiers.tier1 + tiers.tier2 + tiers.tier3),
    line("tier2", "Tier 2 above its limit", eligible.tier2 - tiers.tier2),
    line("tier3", "Tier 3 above its limit", eligible.tier3 - tiers.tier3),
    totalLine("eligible", "Eligible own funds", ownFunds),
  );
  return { scr, eligibleOwnFunds: ownFunds, surplus, ratio, tiers: eligible, ownFundsBridge };
}

/** From all the entities' own funds to the part of them that a method takes, with what lies outside them. */
function openingLines(members: readonly Measured[], weight: "share" | "included", label: string): BridgeLine[] {
  const entities = members.filter(({ entity }) => entity);
  return [
    line(
      "entities",
      "Own funds of the entities, at 100%",
      totalOf(entities, ({ ownFunds }) => ownFunds),
    ),
    line(
      "othersShare",
      label,
      totalOf(entities, (member) => (member[weight] - 1) * member.ownFunds),
    ),
    line(
      "outside",
      "Balance sheets outside the entities",
      totalOf(members, ({ entity, ownFunds }) => (entity ? 0 : ownFunds)),
    ),
  ];
}

function memberFigures(member: Measured, contribution: number): EntityFigures {
  const { entity, treatment, share, included, ownFunds, scr, simulatedScr } = member;
  const held = Math.max(Math.min(contribution, included * scr), 0);
  const nonAvailable = Math.max(included * stated(member, "restricted") - held, 0);
  const minorityDeduction = (included - share) * Math.max(ownFunds - held - nonAvailable, 0);
  return {
    id: entity?.id ?? "",
    treatment,
    share,
    ownFunds,
    scr,
    simulatedScr,
    ratio: solvencyOf(ownFunds, scr, 1e-12 * Math.abs(ownFunds)).ratio,
    mcr: stated(member, "mcr"),
    contribution,
    nonAvailable,
    minorityDeduction,
  };
}

/** Accounting consolidation (Directive, Article 230). The figures are by member. */
export function method1(
  { members, diversified }: Measurement,
  by: SolvencyResult["contribution"],
): { method: SolvencyResult["method1"]; figures: EntityFigures[] } {
  const requirement = ({ included, scr }: Measured): number => included * scr;
  const solo = totalOf(members.filter(isConsolidated), requirement);
  const [associates, sectors] = ["equity", "sectoral"].map((kind) =>
    totalOf(
      members.filter(({ treatment }) => treatment === kind),
      requirement,
    ),
  );
  const floor = totalOf(members, (member) => member.included * stated(member, "mcr"));
  const scr = Math.max(diversified + associates + sectors, floor);
  const figures = members.map((member) => {
    const proRata = solo === 0 ? 0 : (requirement(member) * diversified) / solo;
    return memberFigures(
      member,
      !isConsolidated(member) ? requirement(member) : by === "euler" ? member.euler : proRata,
    );
  });
  const [nonAvailable, minorities] = (["nonAvailable", "minorityDeduction"] as const).map((key) =>
    totalOf(figures, (entity) => entity[key]),
  );
  const tiers = tiersOf(
    members,
    "included",
    totalOf(members, ({ included, ownFunds }) => included * ownFunds) - nonAvailable - minorities,
  );
  const lines = [
    ...openingLines(members, "included", "Others' share of entities not fully consolidated"),
    line("nonAvailable", "Non-available own funds", -nonAvailable),
    line("minorities", "Minority interests above contribution", -minorities),
  ];
  const scrBridge = bridge(
    line("solo", "Solo SCRs of what is consolidated", solo),
    line("diversification", "Diversification", diversified - solo),
    totalLine("diversified", "Diversified SCR", diversified),
    line("equity", "Share of the SCRs of associates", associates),
    line("sectoral", "Share of sectoral requirements", sectors),
    line("floor", "Raised to the floor", Math.max(floor - (diversified + associates + sectors), 0)),
    totalLine("scr", "Group SCR", scr),
  );
  return {
    figures,
    method: {
      ...afterTierLimits(tiers, scr, lines),
      floor,
      eligibleForFloor: eligibleForFloor(tiers, floor),
      diversifiedScr: diversified,
      diversification: solo - diversified,
      scrBridge,
    },
  };
}

/** Deduction and aggregation (Directive, Article 233). */
export function method2({ members }: Measurement): MethodFigures {
  const entities = members.filter(({ entity }) => entity);
  const trapped = (member: Measured): number => Math.max(stated(member, "restricted") - Math.max(member.scr, 0), 0);
  const nonAvailable = totalOf(entities, (member) => member.share * trapped(member));
  // Article 221(1): the minority's part of a subsidiary's deficit falls on the group too.
  const deficits = totalOf(
    entities,
    ({ included, share, scr, ownFunds }) => (included - share) * Math.max(scr - ownFunds, 0),
  );
  const tiers = tiersOf(
    members,
    "share",
    totalOf(members, ({ share, ownFunds }) => share * ownFunds) - nonAvailable - deficits,
  );
  const lines = [
    ...openingLines(members, "share", "Others' share"),
    line("nonAvailable", "Non-available own funds", -nonAvailable),
    line("deficits", "Minorities' part of subsidiaries' deficits", -deficits),
  ];
  return afterTierLimits(
    tiers,
    totalOf(entities, ({ share, scr }) => share * scr),
    lines,
  );
}

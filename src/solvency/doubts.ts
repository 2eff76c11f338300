import type { Study } from "../engine/study.js";
import { isConsolidated } from "../entities/perimeter.js";
import { fallsShort, namedAsRestricted, type Position, statesLowerTiers } from "../entities/position.js";
import { amountOf } from "../entities/tiers.js";
import { type Diagnostics, listed } from "../model/faults.js";
import { totalOf } from "../numerics/statistics.js";
import type { Inclusion } from "./inclusion.js";
import type { Consolidated } from "./method1.js";
import { type Calculation, coverOf, type Methods } from "./methods.js";
import { LEGAL_MEASURE, type RulesFrom } from "./rule-sets.js";

/** Of a reported and a simulated SCR, one that is above this multiple of the other is far above it. */
const FAR_ABOVE = 1.25;
/** The share of the diversified SCR by which the contributions may miss it without a word. */
const UNSHARED = 1e-6;

/** A warning, and the entities that it names. */
interface Doubt {
  code: string;
  holds(position: Position, inclusion: Inclusion, study: Study): boolean;
  message: string;
}

function isHeldByHalf({ node }: Position, { group }: Study): boolean {
  return node !== group.root && totalOf(group.model.nodes[node].owners, ({ share }) => share) <= 0.5;
}

/** The gravest first. */
const DOUBTS: readonly Doubt[] = [
  {
    code: "mcr-not-covered",
    holds: ({ breach }) => breach === "mcr",
    message: "eligible own funds do not cover the MCR.",
  },
  {
    code: "solo-deficit",
    holds: ({ breach, eligibleOwnFunds, scr }) => breach !== null && fallsShort(eligibleOwnFunds, scr),
    message: "eligible own funds do not cover the solo SCR.",
  },
  {
    code: "reported-above-simulated",
    holds: (one) =>
      isConsolidated(one) &&
      one.method === 1 &&
      !one.isStandardFormula &&
      one.scr > FAR_ABOVE * Math.max(one.simulatedScr, 0),
    message:
      "the reported SCR is far above the simulated one. The group SCR rests on the scenarios, so the gap passes for diversification. Simulate the missing risks, or make every balance sheet of the entity riskFree to add its reported SCR.",
  },
  {
    code: "reported-below-simulated",
    holds: ({ kind, scr, simulatedScr }) => kind === "insurer" && simulatedScr > FAR_ABOVE * scr && simulatedScr > 0,
    message:
      "the reported SCR is far below the loss that the scenarios and instruments give it. Its solo ratio and method 2 rest on the reported one, and may flatter. Check that it covers the same risks.",
  },
  {
    code: "mcr-above-scr",
    holds: ({ entity, kind, mcr, scr }) => kind === "insurer" && entity?.scr !== undefined && mcr > scr,
    message:
      "the mcr is above the reported scr, which only the MCR's absolute floor can bring about. Check that the two are not swapped.",
  },
  {
    code: "treatment-assumed",
    holds: (one, _, study) => !one.entity?.treatment && one.treatment === "full" && isHeldByHalf(one, study),
    message: "held at 50% or less, but fully consolidated by default. State the treatment.",
  },
  {
    code: "no-mcr",
    holds: ({ entity, kind }) => kind === "insurer" && entity?.mcr === undefined,
    message: "no mcr is given, so nothing is added to the floor. Write mcr: 0 if that is meant, or holding: true.",
  },
  {
    code: "simulated-sectoral",
    holds: ({ entity, kind }) => kind === "sectoral" && entity?.scr === undefined,
    message: "no scr is given, so the simulated SCR stands in for the sectoral requirement.",
  },
  {
    code: "sectoral-items",
    holds: ({ entity, kind }) => kind === "sectoral" && Boolean(entity?.mcr || entity?.ancillary),
    message: "another sector's mcr is no part of the floor, and its ancillary own funds are not counted.",
  },
  {
    code: "above-own-funds",
    holds: ({ funds, nav, ownFunds, restricted }) =>
      fallsShort(Math.max(nav, 0), nav - funds.tier1) ||
      fallsShort(Math.max(ownFunds, 0), amountOf(restricted) - restricted.ancillary),
    message: "restricted, or the lower tiers together, exceed the own funds of which they are a part. Check them.",
  },
  {
    code: "restricted-above-tier",
    holds: ({ entity, rate, restricted }) =>
      fallsShort(rate * namedAsRestricted(entity).tier1 + 1e-9 * amountOf(restricted), restricted.tier1),
    message: "restricted names more of a lower tier than the entity has. The rest is taken as tier 1.",
  },
  {
    code: "presumed-restricted",
    holds: ({ entity, kind, node, funds }, { brought, allowance, restricted }, { group }) =>
      !statesLowerTiers(entity) &&
      kind !== "sectoral" &&
      node !== group.root &&
      amountOf(funds) > funds.tier1 &&
      fallsShort(allowance, amountOf({ ...brought, tier1: restricted })),
    message:
      "the lower tiers are counted in full, though with the restricted items they exceed the contribution. The law presumes that they are not available to the group (Regulation, Article 330(3)). Name them under restricted, as in restricted: {tier1: 40, tier2: 70}, with 0 for a tier that the supervisor has accepted.",
  },
  {
    code: "no-ratio",
    holds: ({ ratio }) => ratio === null,
    message: "the solo SCR is not above zero, so there is no solo ratio.",
  },
];

function warnOfCover(filed: Calculation & { consolidated: Consolidated }, diagnostics: Diagnostics): void {
  const { eligibleOwnFunds, scr } = coverOf(filed);
  if (fallsShort(amountOf(filed.consolidated.eligibleForFloor), filed.consolidated.floor))
    diagnostics.warn("floor-not-covered", "The own funds that are eligible for the floor do not cover it.");
  if (fallsShort(eligibleOwnFunds, scr))
    diagnostics.warn("scr-not-covered", "The group's eligible own funds do not cover its SCR.");
}

function warnOfContributions({ inclusions, diversified }: Consolidated, diagnostics: Diagnostics): void {
  const unshared = diversified - totalOf(inclusions, (one) => (isConsolidated(one.position) ? one.contribution : 0));
  if (Math.abs(unshared) > UNSHARED * Math.abs(diversified) + 1e-9)
    diagnostics.warn(
      "contributions-differ",
      `The contributions differ from the diversified SCR by ${Number(unshared.toPrecision(4))}: instruments change the tax and inner rules of the entities, but are taken out of the consolidated figure.`,
    );
}

/** Breaches, and then all in a statement that rests on an assumption or looks like a slip. */
export function warnOfDoubts(study: Study, methods: Methods, rulesFrom: RulesFrom, diagnostics: Diagnostics): void {
  const { settings, group } = study;
  const filed: Calculation & { consolidated: Consolidated } = methods.combination ?? methods.method1;
  const inclusions = [...filed.consolidated.inclusions, ...(filed.aggregated?.inclusions ?? [])];
  warnOfCover(filed, diagnostics);
  for (const { code, holds, message } of DOUBTS) {
    const ids = inclusions.flatMap((one) =>
      one.position.entity && holds(one.position, one, study) ? one.position.id : [],
    );
    if (ids.length > 0) diagnostics.warn(code, `${listed(ids)}: ${message}`);
  }
  if (settings.measure !== LEGAL_MEASURE.measure || settings.confidence !== LEGAL_MEASURE.confidence)
    diagnostics.warn(
      "not-regulatory",
      "Solvency II measures the SCR as VaR at 99.5%. This statement uses other settings.",
    );
  if (rulesFrom === "assumed")
    diagnostics.warn(
      "rules-assumed",
      "The model has no date, so the rules of 2016 are assumed. Add the valuation date, as in date: 2026-12-31.",
    );
  if (Object.values(methods).some((calculation) => coverOf(calculation).ratio === null))
    diagnostics.warn("no-ratio", "A group SCR is not above zero, so that method has no ratio.");
  if (group.model.solvency?.contribution === "euler") warnOfContributions(filed.consolidated, diagnostics);
}

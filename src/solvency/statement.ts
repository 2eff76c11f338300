import type { Passes } from "../engine/all-passes.js";
import { solvencyOf } from "../engine/results.js";
import { headingOf, refuseBiting, type Study } from "../engine/study.js";
import { holdingCash } from "../entities/cash.js";
import { amountOf, type Funds } from "../entities/tiers.js";
import { Diagnostics, refuse } from "../model/faults.js";
import type { Model, SolvencySection } from "../model/model.js";
import type { RuleYear } from "../model/solvency-schema.js";
import { ownFundsBridge, reconcile, scrBridge } from "./bridges.js";
import { warnOfDoubts } from "./doubts.js";
import type { Inclusion } from "./inclusion.js";
import { type Measurement, measure, warnOfMeasuredTails } from "./measure.js";
import type { Consolidated } from "./method1.js";
import { type Calculation, coverOf, eligibleIn, methodsOf } from "./methods.js";
import type {
  ConsolidatedFigures,
  Deductions,
  EntityFigures,
  MethodFigures,
  SolvencyResult,
  Tiers,
} from "./results.js";
import { otherThan, rulesOf } from "./rule-sets.js";
import { TEMPLATE_VERSION } from "./templates/layout.js";
import { templatesOf } from "./templates/templates.js";

function sectionOf({ solvency }: Model): SolvencySection {
  return (
    solvency ??
    refuse("solvency", "the model lists no legal entities. Add them, as in solvency: {entities: {Life: {mcr: 20}}}.")
  );
}

function tiersOf({ tier1, restrictedTier1, tier2, ancillary, tier3 }: Funds): Tiers {
  return { tier1: tier1 + restrictedTier1, tier2: tier2 + ancillary, tier3 };
}

function methodFigures(calculation: Calculation): MethodFigures {
  const eligible = eligibleIn(calculation);
  return {
    ...coverOf(calculation),
    tiers: tiersOf(eligible),
    restrictedTier1: eligible.restrictedTier1,
    ownFundsBridge: ownFundsBridge(calculation),
  };
}

function consolidatedFigures(calculation: Calculation & { consolidated: Consolidated }): ConsolidatedFigures {
  const { floor, solo, diversified, simulated } = calculation.consolidated;
  const eligibleForFloor = amountOf(calculation.consolidated.eligibleForFloor);
  return {
    ...methodFigures(calculation),
    floor,
    eligibleForFloor,
    floorRatio: solvencyOf(eligibleForFloor, floor).ratio,
    simulatedScr: simulated,
    diversifiedScr: diversified,
    diversification: solo - diversified,
    scrBridge: scrBridge(calculation),
  };
}

function deductionsOf({ position, contribution, nonAvailable, minority }: Inclusion): Deductions {
  return { id: position.id, contribution, nonAvailable: amountOf(nonAvailable), minorityDeduction: minority };
}

function entityFigures({ nodes }: Model, inclusion: Inclusion): EntityFigures {
  const { id, node, kind, entity, isStandardFormula, ...position } = inclusion.position;
  const { treatment, method, share, nav, ownFunds, eligibleOwnFunds, scr, simulatedScr, ratio } = position;
  const { mcr, eligibleForMcr, mcrRatio, breach } = position;
  const { id: _, ...deductions } = deductionsOf(inclusion);
  return {
    id,
    name: nodes[node].name ?? null,
    kind: kind as EntityFigures["kind"],
    treatment,
    method,
    share,
    nav,
    ownFunds,
    eligibleOwnFunds,
    tiers: tiersOf(position.eligible),
    restrictedTier1: position.eligible.restrictedTier1,
    scr,
    scrFrom: isStandardFormula ? "standard-formula" : entity?.scr === undefined ? "simulated" : "reported",
    simulatedScr,
    ratio,
    mcr,
    eligibleForMcr,
    mcrRatio,
    breach,
    ...deductions,
  };
}

/** The statement of the study's group from its measured figures, by arithmetic alone. */
export function statementFrom(study: Study, measurement: Measurement, asked?: RuleYear): SolvencyResult {
  const { model } = study.group;
  const section = sectionOf(model);
  const { rules, from } = rulesOf(model, asked);
  const methods = methodsOf(measurement, section, rules);
  const { combination } = methods;
  const other = otherThan(rules);
  const otherwise = methodsOf(measurement, section, other);
  const diagnostics = new Diagnostics();
  warnOfMeasuredTails(study, measurement, diagnostics);
  warnOfDoubts(study, methods, from, diagnostics);
  const templates = templatesOf(model, combination ?? methods.method1, rules, diagnostics);
  const { consolidated } = methods.method1;
  const method1 = consolidatedFigures(methods.method1);
  const isEntity = ({ position }: Inclusion): boolean => position.entity !== undefined;
  const outside = consolidated.inclusions.find((one) => !isEntity(one));
  return {
    ...headingOf(study, diagnostics),
    date: model.date ?? null,
    rules: rules.year,
    rulesFrom: from,
    ruleSet: rules.name,
    otherRules: { rules: other.year, ...coverOf(otherwise.combination ?? otherwise.method1) },
    contribution: section.contribution,
    integration: section.integration,
    method1,
    method2: methodFigures(methods.method2),
    ...(combination && {
      combination: {
        ...consolidatedFigures(combination),
        entities: [...combination.consolidated.inclusions, ...combination.aggregated.inclusions]
          .filter(isEntity)
          .map(deductionsOf),
      },
    }),
    entities: consolidated.inclusions.filter(isEntity).map((one) => entityFigures(model, one)),
    outside: {
      nav: outside?.position.nav ?? 0,
      ownFunds: outside?.position.ownFunds ?? 0,
      scr: outside?.position.scr ?? 0,
      contribution: outside?.contribution ?? 0,
    },
    cash: holdingCash(study.group),
    reconciliation: reconcile(measurement, consolidated, method1),
    templateVersion: TEMPLATE_VERSION,
    templates,
  };
}

/** The group solvency statement by every method, with the way to it from the economic view. */
export async function solvencyStatement(study: Study, passes: Passes, rules?: RuleYear): Promise<SolvencyResult> {
  refuseBiting(study, "solvency");
  sectionOf(study.group.model);
  const [measurement] = await measure(study, [study.group], passes, "statement");
  return statementFrom(study, measurement, rules);
}

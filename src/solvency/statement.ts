import { headlineOf } from "../engine/headline.js";
import type { Solvency } from "../engine/results.js";
import { scan } from "../engine/scan.js";
import { headingOf, refuseBiting, type Study } from "../engine/study.js";
import { warnOfTail } from "../engine/tail-warnings.js";
import { Diagnostics, listed, refuse } from "../model/faults.js";
import { totalOf } from "../numerics/statistics.js";
import { bridge, line } from "./bridge.js";
import { type Measured, type Measurement, measure } from "./measure.js";
import { method1, method2, stated } from "./methods.js";
import { membersOf } from "./perimeter.js";
import type { SolvencyResult } from "./results.js";
import { RULE_SET } from "./rule-set.js";

function reconcile(
  economic: Solvency,
  { members, atShares, diversified }: Measurement,
  method: SolvencyResult["method1"],
): SolvencyResult["reconciliation"] {
  const atShare = totalOf(members, ({ share, ownFunds }) => share * ownFunds);
  const taken = (lines: typeof method.scrBridge, ...ids: string[]): typeof lines =>
    lines.filter(({ id }) => ids.includes(id));
  return {
    economic,
    ownFunds: bridge(
      line("economic", "Economic own funds", economic.ownFunds),
      line("rules", "Transfer rules between entities not applied", atShare - economic.ownFunds),
      line(
        "consolidation",
        "Minorities' share consolidated",
        totalOf(members, ({ included, share, ownFunds }) => (included - share) * ownFunds),
      ),
      ...taken(method.ownFundsBridge, "nonAvailable", "minorities", "tier2", "tier3", "eligible"),
    ),
    scr: bridge(
      line("economic", "Economic SCR", economic.scr),
      line("rules", "Transfer rules between entities not applied", atShares - economic.scr),
      line("consolidation", "Minorities in; associates, other sectors and instruments out", diversified - atShares),
      ...taken(method.scrBridge, "equity", "sectoral", "floor", "scr"),
    ),
  };
}

function warnOfDoubts({ group, settings }: Study, members: readonly Measured[], diagnostics: Diagnostics): void {
  const warn = (code: string, test: (member: Measured) => boolean, message: string): void => {
    const ids = members.filter((member) => member.entity && test(member)).map(({ node }) => group.nodes[node].id);
    if (ids.length > 0) diagnostics.warn(code, `${listed(ids)}: ${message}`);
  };
  const held = ({ node }: Measured): number =>
    node === group.root ? 1 : totalOf(group.model.nodes[node].owners, ({ share }) => share);
  if (settings.measure !== RULE_SET.measure || settings.confidence !== RULE_SET.confidence)
    diagnostics.warn(
      "not-regulatory",
      "Solvency II measures the SCR as VaR at 99.5%. This statement uses other settings.",
    );
  warn(
    "treatment-assumed",
    (member) => !member.entity?.treatment && held(member) <= 0.5,
    "held at 50% or less, but fully consolidated by default. State the treatment.",
  );
  warn(
    "no-mcr",
    ({ entity, treatment }) => entity?.mcr === undefined && treatment !== "sectoral",
    "no mcr is given, so nothing is added to the floor. Write mcr: 0 if that is meant.",
  );
  warn(
    "simulated-sectoral",
    ({ entity, treatment }) => treatment === "sectoral" && entity?.scr === undefined,
    "no scr is given, so the simulated SCR stands in for the sectoral requirement.",
  );
  warn(
    "above-own-funds",
    (member) =>
      Math.max(stated(member, "restricted"), stated(member, "tier2") + stated(member, "tier3")) >
      Math.max(member.ownFunds, 0),
    "restricted, or tier2 and tier3 together, exceed the own funds of which they are a part. Check them.",
  );
  warn("solo-deficit", ({ ownFunds, scr }) => ownFunds < scr, "own funds do not cover the solo SCR.");
  warn(
    "no-ratio",
    ({ scr, ownFunds }) => scr <= 1e-12 * Math.abs(ownFunds),
    "the solo SCR is not above zero, so there is no solo ratio.",
  );
  if (members.some(({ entity, scr, ownFunds }) => !entity && Math.abs(scr) > 1e-12 * Math.abs(ownFunds))) {
    diagnostics.warn(
      "risk-outside-entities",
      "Balance sheets outside the entities carry risk. Method 1 counts it and method 2 does not: list the holding company as an entity to give it a notional SCR.",
    );
  }
}

/** The group solvency statement by both methods, with the way to it from the economic view. */
export function solvencyStatement(study: Study): SolvencyResult {
  refuseBiting(study, "solvency");
  const { contribution, entities } =
    study.group.model.solvency ??
    refuse("solvency", "the model lists no legal entities. Add them, as in solvency: {entities: {Life: {mcr: 20}}}.");
  const diagnostics = new Diagnostics();
  const measurement = measure(study, membersOf(study.group, entities), diagnostics);
  const { method, figures } = method1(measurement, contribution);
  const second = method2(measurement);
  warnOfDoubts(study, measurement.members, diagnostics);
  if (method.eligibleForFloor < method.floor)
    diagnostics.warn("floor-not-covered", "The own funds that are eligible for the floor do not cover it.");
  if (method.ratio === null || second.ratio === null)
    diagnostics.warn("no-ratio", "A group SCR is not above zero, so that method has no ratio.");
  const unshared = method.diversifiedScr - totalOf(measurement.members, ({ euler }) => euler);
  if (contribution === "euler" && Math.abs(unshared) > 1e-6 * Math.abs(method.diversifiedScr) + 1e-9) {
    diagnostics.warn(
      "contributions-differ",
      `The contributions differ from the diversified SCR by ${Number(unshared.toPrecision(4))}: instruments change the tax and inner rules of the entities, but are taken out of the consolidated figure.`,
    );
  }
  const outside = figures[entities.length] ?? { ownFunds: 0, scr: 0, contribution: 0 };
  const scanned = scan(study.group, study.scenarios, study.estimators, { wanted: [study.group.root] });
  warnOfTail(study, scanned.rootNav, diagnostics);
  const { ownFunds, scr, surplus, ratio } = headlineOf(study, scanned).figures;
  return {
    ...headingOf(study, diagnostics),
    ruleSet: RULE_SET.name,
    contribution,
    method1: method,
    method2: second,
    entities: figures.slice(0, entities.length),
    outside: { ownFunds: outside.ownFunds, scr: outside.scr, contribution: outside.contribution },
    reconciliation: reconcile({ ownFunds, scr, surplus, ratio }, measurement, method),
  };
}

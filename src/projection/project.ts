import type { Passes } from "../engine/all-passes.js";
import type { Group } from "../engine/group.js";
import { headingOf, refuseBiting, type Study } from "../engine/study.js";
import { refuse } from "../model/faults.js";
import { totalOf } from "../numerics/statistics.js";
import type { Move } from "../planning/results.js";
import type { Measurement } from "../solvency/measure.js";
import { measureMany } from "../solvency/measure-many.js";
import { type Books, cashIn, openingBooks, reachableIn } from "./books.js";
import type { Payment } from "./ledger.js";
import { levelDividendOf, type Paths } from "./level-dividend.js";
import type { CashFlow, OwnFundsChange, ProjectedPath, ProjectedYear, ProjectionResult } from "./results.js";
import { scrsOf } from "./scrs.js";
import { type Setting, settingOf } from "./setting.js";
import { failuresOf, type Measured, standingOf } from "./standing.js";
import { warningsOf } from "./warnings.js";
import { type Year, yearsOf } from "./years.js";

function movesIn({ nodes, model }: Group, payments: readonly Payment[]): Move[] {
  const ofKind = (kind: Move["kind"]): Move[] =>
    payments
      .filter(({ channel }) => channel.kind === kind)
      .flatMap(({ channel, amount }) =>
        channel.legs.map(({ from, to, share, cost }) => ({
          kind,
          from: nodes[from].id,
          to: nodes[to].id,
          amount: (share * amount) / nodes[from].exchange.base,
          currency: model.nodes[from].currency ?? null,
          received: (share * (1 - cost) * amount) / nodes[to].exchange.base,
          declared: kind === "dividend" ? amount / nodes[from].exchange.base : null,
        })),
      );
  return [...ofKind("dividend"), ...ofKind("injection").reverse()];
}

function cashFlowOf(setting: Setting, year: Year): CashFlow {
  const [opening, stressed, traded] = [year.opening, year.afterStress, year.afterTrading].map((books) =>
    cashIn(setting, books),
  );
  const through = (kind: Move["kind"]): number =>
    totalOf(
      year.payments.filter(({ channel }) => channel.kind === kind),
      ({ channel, amount }) =>
        totalOf(channel.effects, ([node, effect]) => (setting.cashNodes.has(node) ? effect * amount : 0)),
    );
  return {
    opening,
    stress: stressed - opening,
    earnings: traded - stressed,
    received: through("dividend"),
    injected: through("injection"),
  };
}

function ownFundsChangeOf(year: Year): OwnFundsChange {
  const ownFunds = ({ group }: Books): number => group.nodes[group.root].base.nav;
  const [opening, stressed, traded, end] = [year.opening, year.afterStress, year.afterTrading, year.end].map(ownFunds);
  return {
    opening,
    stress: stressed - opening,
    earnings: traded - stressed,
    moves: year.ownFundsUnrenewed - year.raise + year.policy.dividend - traded,
    renewal: end - year.ownFundsUnrenewed,
  };
}

function projectedYear(setting: Setting, year: Year & Measured): ProjectedYear {
  return {
    id: String(year.number),
    stresses: year.stresses.map(({ name }) => name),
    raise: year.raise,
    prudentRaise: year.raise + year.furtherRaise,
    dividend: year.policy.dividend,
    minimumCash: year.policy.minimumCash,
    ...standingOf(setting, year),
    cashFlow: cashFlowOf(setting, year),
    ownFundsChange: ownFundsChangeOf(year),
    moves: movesIn(year.end.group, year.payments),
    failures: failuresOf(setting, year),
  };
}

function firstFailureOf(paths: readonly ProjectedPath[]): ProjectionResult["firstFailure"] {
  const failed = paths.flatMap(({ id: path, years }) =>
    years.flatMap(({ id: year, failures }) => (failures.length > 0 ? { path, year, failures } : [])),
  );
  return failed.sort((a, b) => Number(a.year) - Number(b.year))[0] ?? null;
}

/** Each entity and the holding's cash, year by year on every path of the model's projection. */
export async function projectionOf(study: Study, passes: Passes): Promise<ProjectionResult> {
  const { group } = study;
  const { plan, projection, solvency } = group.model;
  refuseBiting(study, "project");
  if (!plan || !projection)
    refuse(
      "projection",
      `the model has no projection. Add one, as in projection: {years: 5, earnings: {Life: 30}, dividend: 20}${plan ? "" : ", with plan: {targets: {Life: 150%}}"}.`,
    );
  const setting = settingOf(group, plan, projection);
  const projector = { study, passes, setting };
  const [scrs] = await scrsOf(study, passes.variants, setting, [{ group, solo: [] }]);
  const measuredYears = async (level?: number): Promise<{ today?: Measurement; years: Paths }> => {
    const found = await yearsOf(projector, level);
    const groups = [group, ...found.flat().map(({ end }) => end.group)];
    const [today, ...ahead] = solvency
      ? await passes.during("Measuring each year's statement", () => measureMany(study, groups, passes))
      : [];
    const years = found.map((ofPath, p) =>
      ofPath.map((year, k) => ({ ...year, measurement: ahead[p * projection.years + k] })),
    );
    return { today, years };
  };
  const { today, years } = await measuredYears();
  const paths = years.map((ofPath): ProjectedPath => {
    const projected = ofPath.map((year) => projectedYear(setting, year));
    const firstFailure = projected.find(({ failures }) => failures.length > 0)?.id ?? null;
    return { id: ofPath[0].path, years: projected, firstFailure };
  });
  const levelDividend = await levelDividendOf(setting, years, async (level) => (await measuredYears(level)).years);
  const books = openingBooks(setting);
  const unmoved = { afterTrading: books, scrsBefore: scrs, payments: [], held: new Map(), end: books, scrs };
  return {
    ...headingOf(study, warningsOf(setting, years, levelDividend)),
    root: group.nodes[group.root].id,
    target: setting.targets.get(group.root) ?? null,
    today: standingOf(setting, { ...unmoved, reachableCash: reachableIn(setting, books), measurement: today }),
    paths,
    firstFailure: firstFailureOf(paths),
    levelDividend,
  };
}

import { Diagnostics } from "../model/faults.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { tolerance } from "../numerics/ranking.js";
import { type Attributed, attribute, type BitingNavs } from "./attribute.js";
import { limitsIn, trappedAt } from "./binding.js";
import { bitingScenario } from "./biting.js";
import type { Group } from "./group.js";
import { heavyNode } from "./heavy-tail.js";
import { scrInterval } from "./interval.js";
import type { ScannedNode } from "./own-tail.js";
import { finishAlone, type Passing } from "./pass.js";
import {
  type GroupFigures,
  type InstrumentFigures,
  type InTail,
  type NodeFigures,
  type NodeLimit,
  type RunResult,
  solvencyOf,
} from "./results.js";
import { type Scan, scan } from "./scan.js";
import type { Method } from "./settings.js";
import { headingOf, type Study } from "./study.js";
import { warnOfStandalones, warnOfTail } from "./tail-warnings.js";

/**
 * The group's figures for an SCR, with warnings where the ratio or an end of the interval is missing. `sorted` holds
 * the root's lowest NAVs in ascending order.
 */
export function groupFigures(
  { group, estimators }: Study,
  scr: number,
  sorted: Float64Array,
  diagnostics: Diagnostics,
): GroupFigures {
  const { id, base, scale } = group.nodes[group.root];
  const figures = {
    id,
    ...solvencyOf(base.nav, scr, tolerance(base.nav, scale)),
    quantileScr: weightedDrop(estimators.quantile, base.nav, sorted),
    interval: scrInterval(estimators, base.nav, sorted),
  };
  if (figures.ratio === null)
    diagnostics.warn(
      "no-ratio",
      "The group's SCR is not above zero, so there is no solvency ratio. If that is a surprise, check scenarios.values and each nav.",
    );
  if (figures.interval.includes(null))
    diagnostics.warn(
      "open-interval",
      "There are too few scenarios in the tail for both ends of the SCR's 95% interval.",
    );
  return figures;
}

function nodeFigures(group: Group, scanned: Scan, { losses, shares, errors, survey }: Attributed): NodeFigures[] {
  const limits = group.nodes.map((): NodeLimit[] => []);
  for (const [k, limit] of limitsIn(group).entries()) {
    const { node, field, value } = limit;
    limits[node].push({
      field,
      value,
      bindsAtBase: trappedAt(group, limit, group.nodes[node].base.nav) !== 0,
      bindingInTail: Math.min(survey.bindings[k].weight, 1),
    });
  }
  return group.model.nodes.map(({ id, name, currency, owners }, i) => {
    const { base, hasSheet } = group.nodes[i];
    const { ownTail: _, ...standalone } = scanned.standalone.get(i) as ScannedNode;
    const inTail = (method: Method): InTail => {
      const { nav, tnav } = losses[method][i];
      const { attributed, own, translation } = shares[method][i];
      return { nav: base.nav - nav, tnav: base.tnav - tnav, scr: nav, attributed, own: own + 0, translation };
    };
    const took = (method: Method, k: number): number => shares[method][i].holdings[k] + 0;
    return {
      id,
      name: name ?? null,
      currency: currency ?? null,
      rate: group.nodes[i].exchange.base,
      owners: owners.map((owner, k) => ({
        ...owner,
        attributed: { quantile: took("quantile", k), smoothed: took("smoothed", k), biting: took("biting", k) },
      })),
      ownNav: hasSheet ? base.own : null,
      nav: base.nav,
      tnav: base.tnav,
      standalone,
      quantile: inTail("quantile"),
      smoothed: { ...inTail("smoothed"), standardError: errors[i] },
      biting: inTail("biting"),
      limits: limits[i],
    };
  });
}

function instrumentFigures(
  group: Group,
  scanned: Scan,
  { survey }: Attributed,
  diagnostics: Diagnostics,
): InstrumentFigures[] {
  return group.instruments.map(({ terms: { id, type, from, to }, from: payer, basePayment }, k) => {
    if (type === "guarantee" && (group.model.nodes[payer].sheet?.nav ?? 0) <= 0) {
      diagnostics.warn(
        "empty-guarantor",
        `${from} guarantees ${to}, but has nothing on its own balance sheet to pay with in the base case. A guarantor cannot pay out of what it owns: give it a nav.`,
      );
    }
    const { probability, mean } = survey.payments[k];
    return {
      id,
      type,
      from,
      to,
      base: basePayment,
      ...scanned.payments[k],
      probabilityInTail: Math.min(probability, 1),
      meanInTail: mean,
    };
  });
}

/** A run, with the workings that a report shows. */
export interface Run {
  result: RunResult;
  scanned: Scan;
  attributed: Attributed;
}

/** Aggregates a group and attributes its SCR. Each stress needs a pass of its own, so the caller adds those. */
export function runStudy(
  study: Study,
  scanned: Scan = scan(study.group, study.scenarios, study.estimators),
  bitingNavs?: BitingNavs,
): Run {
  return finishAlone(running(study, scanned, bitingNavs));
}

/** The same, for a caller that has threads. */
export function* running(study: Study, scanned: Scan, bitingNavs?: BitingNavs): Passing<Run> {
  const { group, settings } = study;
  const diagnostics = new Diagnostics();
  const shape = warnOfTail(study, scanned.rootNav, diagnostics, group.root, () => heavyNode(study, scanned));
  const attributed = yield* attribute(study, scanned, diagnostics, bitingNavs);
  const { nav: scr } = attributed.losses[settings.method][group.root];
  const standalones = group.nodes.flatMap(({ id }, node) =>
    node === group.root ? [] : [{ name: id, node, scanned: scanned.standalone.get(node) as ScannedNode }],
  );
  warnOfStandalones(study, standalones, scr, diagnostics);
  const figures = {
    group: groupFigures(study, scr, attributed.ranking.sorted, diagnostics),
    tail: shape && { ...shape, index: shape.shape > 0 ? 1 / shape.shape : null },
    nodes: nodeFigures(group, scanned, attributed),
    instruments: instrumentFigures(group, scanned, attributed, diagnostics),
    bitingScenario: bitingScenario(study, attributed, bitingNavs !== undefined, diagnostics),
    stresses: [],
    ...(study.dependence && { dependence: study.dependence }),
  };
  return {
    result: { ...headingOf(study, diagnostics), view: "economic", attribution: attributed.attribution, ...figures },
    scanned,
    attributed,
  };
}

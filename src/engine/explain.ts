import { counted, Diagnostics, refuse, shown } from "../model/faults.js";
import { taxStep } from "../model/rule.js";
import type { LimitField, Rule } from "../model/rule-fields.js";
import { evaluate } from "../numerics/piecewise.js";
import { quantileWeights } from "../numerics/rank-weights.js";
import { rankLowest, tailsOf, tolerance } from "../numerics/ranking.js";
import { scenarioId, scenarioRow } from "../scenarios/scenarios.js";
import { limitsIn, trappedAt } from "./binding.js";
import { tailFrames } from "./frames.js";
import type { Basis, InstrumentFigures, Result } from "./results.js";
import { eachBlock, navsOf } from "./stream.js";
import { headingOf, type Study } from "./study.js";

export interface ExplainedNode {
  id: string;
  currency: string | null;
  baseNav: number;
  /** Its own balance sheet after instruments, if it has one. */
  own: number | null;
  nav: number;
  afterTax: number;
  tnav: number;
  /** 1 is the node's worst scenario. Tied scenarios all have the first rank of their tie. */
  rank: number;
  /** A lifted limit is null. */
  rule: { [K in keyof Rule]: Rule[K] | null };
  binding: LimitField[];
  /** `amount` is in the owner's currency. */
  owners: { id: string; share: number; rate: number; amount: number }[];
}

export interface ExplainResult extends Result, Basis {
  scenario: string;
  rank: number;
  nodes: ExplainedNode[];
  instruments: (Pick<InstrumentFigures, "id" | "type" | "from" | "to"> & { paid: number })[];
}

function quantileRow({ group, scenarios, estimators }: Study, diagnostics: Diagnostics): number {
  const navs = navsOf(group, scenarios, [group.root]).get(group.root) as Float64Array;
  const [{ rows }] = tailsOf(
    rankLowest(navs, estimators.tail.rank, group.nodes[group.root].scale),
    quantileWeights(estimators.tail),
  );
  if (rows.length > 1)
    diagnostics.warn(
      "tied-quantile",
      `${counted(rows.length, "scenario")} tie at the quantile, rank ${estimators.tail.rank}. This is one of them; run averages over them all.`,
    );
  return scenarios.ids
    ? rows.reduce((best, row) => (scenarioId(scenarios, row) < scenarioId(scenarios, best) ? row : best))
    : rows[0];
}

function rowNamed({ scenarios }: Study, id: string): number {
  const known = scenarios.ids
    ? `The ids run from ${shown(scenarioId(scenarios, 0))} to ${shown(scenarioId(scenarios, scenarios.count - 1))}.`
    : `These scenarios have no id column: give a position from 1 to ${scenarios.count}.`;
  return scenarioRow(scenarios, id) ?? refuse("--scenario", `there is no scenario ${shown(id)}. ${known}`);
}

function addRanks({ group, scenarios }: Study, nodes: ExplainedNode[]): void {
  eachBlock(group, scenarios, ({ pass, block, length }) =>
    pass.run(block, (i, navs) => {
      const limit = nodes[i].nav - tolerance(nodes[i].nav, group.nodes[i].scale);
      let worse = 0;
      for (let row = 0; row < length; row++) if (navs[row] < limit) worse++;
      nodes[i].rank += worse;
    }),
  );
}

/** One scenario, node by node and rule by rule. By default it is the one at the group's quantile. */
export function explainScenario(study: Study, id?: string): ExplainResult {
  const { group, scenarios } = study;
  const diagnostics = new Diagnostics();
  const row = id === undefined ? quantileRow(study, diagnostics) : rowNamed(study, id);
  let nodes: ExplainedNode[] = [];
  let instruments: ExplainResult["instruments"] = [];
  tailFrames(group, scenarios, { rows: Uint32Array.of(row), weights: Float64Array.of(1) })(({ pass }) => {
    instruments = group.instruments.map(({ terms: { id, type, from, to } }, k) => ({
      id,
      type,
      from,
      to,
      paid: pass.payments[k][0] + 0,
    }));
    nodes = group.model.nodes.map(({ id, currency, rule, owners }, i) => {
      const { base, transfer, passed, links } = group.nodes[i];
      const nav = pass.nav[i][0];
      return {
        id,
        currency: currency ?? null,
        baseNav: base.nav,
        own: pass.own[i]?.[0] ?? null,
        nav,
        afterTax: evaluate(taxStep(rule, base.nav), nav),
        tnav: evaluate(transfer, nav),
        rank: 1,
        rule: Object.fromEntries(
          Object.entries(rule).map(([key, value]) => [key, value === Infinity ? null : value]),
        ) as ExplainedNode["rule"],
        binding: [],
        owners: owners.map((owner, k) => {
          const rate = pass.rate(links[k].exchange)?.[0] ?? 1;
          return { ...owner, rate, amount: links[k].weight * evaluate(passed, nav) * rate };
        }),
      };
    });
  });
  for (const limit of limitsIn(group))
    if (trappedAt(group, limit, nodes[limit.node].nav) !== 0) nodes[limit.node].binding.push(limit.field);
  addRanks(study, nodes);
  return {
    ...headingOf(study, diagnostics),
    scenario: scenarioId(scenarios, row),
    rank: nodes[group.root].rank,
    nodes,
    instruments,
  };
}

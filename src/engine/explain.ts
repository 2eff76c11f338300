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

/** A node in one scenario, step by step. Amounts are in the node's currency unless they say otherwise. */
export interface ExplainedNode {
  /** The node's id in the hierarchy. */
  id: string;
  /** The currency of its amounts; null if the model names none. */
  currency: string | null;
  /** Its NAV in the base case, from which its loss and its tax are measured. */
  baseNav: number;
  /** Its own balance sheet in this scenario, after instruments; null if it has none. */
  own: number | null;
  /** `own` plus what its children pass up in this scenario, before its own tax and transfer rule. */
  nav: number;
  /** `nav` with tax relief on a loss added, or tax on a gain taken off. */
  afterTax: number;
  /** What the transfer rule makes of `afterTax`, for all owners together. Below zero, it is a call on them. */
  tnav: number;
  /** 1 is the node's worst scenario. Tied scenarios all have the first rank of their tie. */
  rank: number;
  /** The rule that was applied, with its defaults filled in. A limit or a schedule that is not set is null. */
  rule: { [K in keyof Rule]: Rule[K] | null };
  /** The limits that bind in this scenario: lifting any one of them would change `tnav`. */
  binding: LimitField[];
  /** What each owner gets, the largest holding first. The root has none. */
  owners: {
    /** The owner's id. */
    id: string;
    /** Its direct holding, as a fraction of 1. */
    share: number;
    /** Units of the owner's currency for one of the node's, in this scenario. */
    rate: number;
    /** `share` · `tnav` · `rate`, in the owner's currency. Under `fullDeficit`, the owners share all of a deficit. */
    amount: number;
  }[];
}

/** One scenario, followed from the balance sheets up to the root. */
export interface ExplainResult extends Result, Basis {
  /** The scenario's id, or its position from 1 if there are no ids. */
  scenario: string;
  /** Its place in the group's order, where 1 is the worst. Tied scenarios all have the first rank of their tie. */
  rank: number;
  /** Every node, in the order of the model. */
  nodes: ExplainedNode[];
  /** Every instrument, in the order in which they act. */
  instruments: (Pick<InstrumentFigures, "id" | "type" | "from" | "to"> & {
    /**
     * What `from` pays `to` in this scenario, in the currency of `to`. It is negative where a quota share returns a
     * gain.
     */
    paid: number;
  })[];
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

import type { OnBlock } from "../../engine/pass.js";
import { finishAlone } from "../../engine/pass.js";
import { headlineWeights, type Study } from "../../engine/study.js";
import { endOf, type RankWeights, weightedDrop } from "../../numerics/rank-weights.js";
import { type Coalition, distinctCoalitions, keyOf } from "../coalitions.js";
import { type Parts, type Rules, rulesOf } from "../parts.js";
import { type Series, ThroughRules } from "./gains.js";
import { collect, type TailQuestion } from "./steps.js";

/**
 * A series in whose order a part gains when it stands alone. A leaf's gain never falls as its balance sheet rises, since
 * no rule does, so only a few values of that need go through the rules.
 */
export function aloneSeries({ ids }: Parts, rules: Rules | undefined, part: number): Series {
  if (ids.length === 1 || part === rules?.nodes.length) return { members: [part] };
  return rules ? { sheet: rules.nodes[part] } : { part };
}

/** The capital that sets of parts need on their own. */
export class CoalitionRisks {
  readonly rules: Rules | undefined;
  private readonly weights: RankWeights;
  private readonly known = new Map<string, number>([[keyOf([]), 0]]);

  constructor(
    private readonly study: Study,
    private readonly parts: Parts,
    private readonly onBlock?: OnBlock,
  ) {
    this.weights = headlineWeights(study);
    this.rules = rulesOf(study.group, parts);
  }

  /** A coalition that has not been measured takes a pass. */
  of(members: Coalition): number {
    const risk = this.known.get(keyOf(members));
    if (risk !== undefined) return risk;
    this.foresee([members]);
    return this.known.get(keyOf(members)) as number;
  }

  /** Measures some coalitions together, on this thread. */
  foresee(coalitions: readonly Coalition[]): void {
    finishAlone(collect(this.study, this.parts, this.questions(coalitions)), this.onBlock);
  }

  /** The questions whose answers would measure those coalitions that are not known yet. */
  questions(coalitions: readonly Coalition[]): TailQuestion[] {
    return distinctCoalitions(coalitions)
      .filter((members) => !this.known.has(keyOf(members)))
      .map((members) => this.question(members));
  }

  /** The question whose answer measures a coalition. */
  question(members: Coalition): TailQuestion {
    const { weights, rules } = this;
    const series = members.length === 1 ? aloneSeries(this.parts, rules, members[0]) : { members };
    const take = (sorted: Float64Array): void => {
      const gains =
        rules && "sheet" in series ? new ThroughRules(rules, sorted.length).aloneAt(members[0])(sorted) : sorted;
      this.known.set(keyOf(members), weightedDrop(weights, 0, gains, weights.first));
    };
    return { series, from: weights.first, depth: endOf(weights), take };
  }
}

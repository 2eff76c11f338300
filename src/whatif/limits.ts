import { bitingFramesOf } from "../engine/attribute.js";
import { addBinding, type Limit, limitsByNode, trappedAt } from "../engine/binding.js";
import { tailFrames } from "../engine/frames.js";
import { headlineOf } from "../engine/headline.js";
import type { Scanner } from "../engine/scan.js";
import { eachBlock } from "../engine/stream.js";
import { headingOf, headlineWeights, type Study } from "../engine/study.js";
import { TailSurvey } from "../engine/tail-survey.js";
import { warnOfTail } from "../engine/tail-warnings.js";
import { Diagnostics } from "../model/faults.js";
import { hasTaxOrFullDeficit, withoutRestrictions } from "../model/rule.js";
import { FUNGIBLE } from "../model/rule-fields.js";
import { newVector, withScratch } from "../numerics/scratch.js";
import { TailSlope, tiesIn } from "../numerics/tail-slope.js";
import { blockRows } from "../scenarios/input-reader.js";
import { pricesOf } from "./prices.js";
import { difference, type LimitFigures, type LimitsResult } from "./results.js";
import { figuresUnder } from "./waterfall.js";

function bindingProbabilities({ group, scenarios }: Study, limits: readonly Limit[]): number[] {
  const counts = limits.map(() => ({ weight: 0, trapped: 0 }));
  const limitsAt = limitsByNode(group, limits);
  if (limits.length > 0)
    withScratch(() => {
      const ones = newVector(blockRows(group.model, scenarios.count)).fill(1);
      eachBlock(group, scenarios, ({ pass, block }) =>
        pass.run(block, (node, nav) => {
          for (const k of limitsAt[node]) addBinding(counts[k], limits[k], pass, nav, ones);
        }),
      );
    });
  return counts.map(({ weight }) => weight / scenarios.count);
}

/** Every limit with its price, the costliest first. */
export async function rankedLimits(study: Study, scanner: Scanner): Promise<LimitsResult> {
  const { group, scenarios, settings } = study;
  const { model } = group;
  const scanned = await scanner(study, [group.root]);
  const { figures, ranking, tail } = headlineOf(study, scanned);
  const unrestricted = await figuresUnder(study, scanner, withoutRestrictions);
  const fungible = model.nodes.some(({ rule }) => hasTaxOrFullDeficit(rule))
    ? await figuresUnder(study, scanner, () => FUNGIBLE)
    : unrestricted;
  const frames = tailFrames(group, scenarios, tail, scanned.cache);
  const survey = new TailSurvey(group);
  frames((frame) => survey.add(frame));
  const ties = settings.method === "biting" ? undefined : tiesIn(ranking, tail, headlineWeights(study));
  const prices = pricesOf(group, survey.limits, ties ? frames : bitingFramesOf(study, tail), () => new TailSlope(ties));
  const probabilities = bindingProbabilities(study, survey.limits);
  const limits = survey.limits.map((limit, k): [LimitFigures, number] => {
    const { node, field, value, weight, trapped } = limit;
    const { base, tail: surplus, cost } = prices[k];
    const trappedAtBase = trappedAt(group, limit, group.nodes[node].base.nav);
    const { id, currency = null } = model.nodes[node];
    return [
      {
        id,
        currency,
        field,
        value,
        bindingProbability: probabilities[k],
        bindingInTail: Math.min(weight, 1),
        trappedAtBase,
        trappedInTail: trapped,
        cost,
        perUnit: { ownFunds: base + 0, scr: base - surplus, surplus },
      },
      trappedAtBase * group.nodes[node].exchange.base,
    ];
  });
  limits.sort(
    ([a, atBaseA], [b, atBaseB]) => b.cost - a.cost || atBaseB - atBaseA || b.bindingProbability - a.bindingProbability,
  );
  const diagnostics = new Diagnostics();
  warnOfTail(study, scanned.rootNav, diagnostics);
  return {
    ...headingOf(study, diagnostics),
    group: figures,
    fungible,
    unrestricted,
    cost: difference(unrestricted, figures),
    limits: limits.map(([limit]) => limit),
  };
}

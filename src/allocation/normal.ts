import { below } from "../engine/group.js";
import { finishAlone } from "../engine/pass.js";
import type { Study } from "../engine/study.js";
import { refuse } from "../model/faults.js";
import { inputsIn, isLinear } from "../model/risk/expression.js";
import { inner } from "../numerics/least-squares.js";
import { normalCdf, normalDensity, normalQuantile } from "../numerics/normal.js";
import { scenariosFrom } from "../scenarios/scenarios.js";
import { type Coalition, everyone } from "./coalitions.js";
import { columnsFor, type Over, partsOf } from "./parts.js";
import { onePass } from "./passes/steps.js";
import { type FullPortfolio, NoAnswer } from "./portfolio.js";
import { beta } from "./principles/moments.js";

function whyNotNormal({ group, scenarios }: Study, top: number): string | undefined {
  const { model } = group;
  const inside = below(group, top);
  const used = new Set<number>();
  const bent = group.instruments.find(({ terms }) => terms.type !== "quotaShare");
  if (!scenarios.simulator) return "its scenarios come from a file";
  if (model.simulate?.df) return "its copula is a t copula";
  if (bent) return `the instrument ${bent.terms.id} is not linear`;
  for (const i of [...inside, ...group.instruments.flatMap(({ from, to }) => [from, to])]) {
    const { id, sheet } = model.nodes[i];
    if (sheet?.valuation && !isLinear(sheet.valuation)) return `the valuation of ${id} is not linear`;
    if (i !== top && inside.includes(i) && new Set(group.nodes[i].passed.slopes).size > 1)
      return `the rule of ${id} bends`;
    if (model.rates[group.nodes[i].exchange.from]?.input !== undefined)
      return `${id} is converted at a rate that varies`;
    if (sheet?.input !== undefined) used.add(sheet.input);
    if (sheet?.valuation) inputsIn(sheet.valuation, used);
  }
  const odd = [...used].find(
    (position) => model.factors.find(({ input }) => input === position)?.marginal?.distribution !== "normal",
  );
  return odd === undefined ? undefined : `${model.inputs[odd].name} is not a simulated normal factor`;
}

/** A portfolio in closed form. */
export interface NormalPortfolio extends FullPortfolio {
  /** The probability that a part alone loses no more than each amount. */
  confidenceOf(part: number, amounts: readonly number[]): number[];
}

/** The multivariate normal closed forms of Panjer. The parts' loadings are read off the engine, one shock at a time. */
export function normalPortfolio(study: Study, top: number, over: Over, capital?: number): NormalPortfolio {
  const {
    group,
    scenarios: { simulator },
    settings,
  } = study;
  const reason = whyNotNormal(study, top);
  if (reason || !simulator)
    refuse(
      "--analytic",
      `the closed forms need a normal, linear model, but ${reason}. Leave out --analytic to use the scenarios.`,
    );
  const { loadings } = simulator.plan.copula;
  const points = loadings.length + 1;
  const inputs = group.model.inputs.map(({ isRate }) => new Float64Array(points).fill(isRate ? 1 : 0));
  simulator.joined.forEach(({ marginal, input }, i) => {
    if (marginal?.distribution === "normal")
      for (let k = 0; k < points; k++) inputs[input][k] = marginal.mean + marginal.sd * (loadings[i][k] ?? 0);
  });
  const model = { ...group.model, inputs: group.model.inputs.map((input) => ({ ...input, isRate: false })) };
  const shocked = { ...study, group: { ...group, model }, scenarios: scenariosFrom(inputs, points) };
  const parts = partsOf(group, top, over);
  const { ids } = parts;
  const { scale } = group.nodes[top];
  const losses = columnsFor(ids.length, points);
  finishAlone(onePass(shocked, parts, { fill: { losses } }));
  const means = losses.map((loss) => loss[points - 1]);
  const exposures = losses.map((loss, part) => loss.map((value) => value - means[part]));
  const exposureOf = (members: Coalition): Float64Array =>
    exposures[0].map((_, k) => members.reduce((sum, part) => sum + exposures[part][k], 0));
  const deviationOf = (members: Coalition): number => Math.sqrt(inner(exposureOf(members), exposureOf(members)));
  const z = normalQuantile(settings.confidence);
  const multiple = settings.measure === "var" ? z : normalDensity(z) / (1 - settings.confidence);
  const risk = (members: Coalition): number =>
    members.reduce((sum, part) => sum + means[part], 0) + multiple * deviationOf(members);
  const all = everyone(ids.length);
  const deviations = all.map((part) => deviationOf([part]));
  const noise = 1e-10 * (scale + Math.max(...deviations));
  const portfolio: NormalPortfolio = {
    ids,
    capital: capital ?? risk(all),
    noise,
    risk,
    means,
    deviations,
    covariances: exposures.map((exposure) => inner(exposure, exposureOf(all))),
    mainFactor: () =>
      settings.measure === "var" || capital !== undefined
        ? beta(portfolio)
        : new NoAnswer("it allocates a quantile; under tvar, use euler"),
    confidenceOf: (part, amounts) =>
      amounts.map((amount) =>
        deviations[part] > noise
          ? normalCdf((amount - means[part]) / deviations[part])
          : Number(amount >= means[part] - noise),
      ),
  };
  return portfolio;
}

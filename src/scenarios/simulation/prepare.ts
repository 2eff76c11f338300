import { counted } from "../../model/faults.js";
import { isAmount } from "../../model/fields.js";
import type { Model, Simulate } from "../../model/model.js";
import { CORRELATION } from "../../model/risk/check-simulation.js";
import type { Checker } from "../../model/validate.js";
import { type Column, type Scenarios, wholeColumn } from "../scenarios.js";
import { copulaOf } from "./copula.js";
import { Generator } from "./generator.js";
import { fileRowsOf, rankScores, warnOfMismatch } from "./given.js";
import { fromScore } from "./marginals.js";
import { SOBOL_DIMENSIONS } from "./sobol.js";

/** Refuses a distribution whose very centre overflows. A tail that does is refused when it is drawn. */
function checkMedians({ factors, inputs }: Model, checker: Checker): void {
  for (const { name, input, marginal } of factors) {
    const median = marginal ? fromScore(marginal)(0) : 0;
    if (isAmount(median)) continue;
    const remedy =
      marginal?.distribution === "lognormal"
        ? "meanlog is the mean of its logarithm, and not of the factor."
        : "Check the parameters of its distribution.";
    checker.fault(inputs[input].path, `the median of ${name} is ${median}, beyond the limit of 1e100. ${remedy}`);
  }
}

/** The scenarios of a model that simulates: new ones, or the rows of `file` with simulated factors added. */
export function simulatedScenarios(
  model: Model,
  settings: Simulate,
  file: Scenarios | undefined,
  checker: Checker,
): Scenarios | undefined {
  const { diagnostics } = checker;
  const { seed, sampler } = settings;
  const path = ["scenarios", "simulate"];
  const count = file?.count ?? settings.count;
  const dimensions = model.factors.filter(({ marginal }) => marginal).length + (settings.df ? 1 : 0);
  if (count === undefined) checker.fault([...path, "count"], "simulate needs a count, the number of scenarios.");
  else if ((settings.count ?? count) !== count)
    checker.fault(
      [...path, "count"],
      `count is ${settings.count}, but the file has ${counted(count, "scenario")}, and each gets one draw. Remove count.`,
    );
  if (sampler === "sobol" && dimensions > SOBOL_DIMENSIONS)
    checker.fault(
      [...path, "sampler"],
      `Sobol points have ${SOBOL_DIMENSIONS} dimensions, and this model needs ${dimensions}. Use sampler: random.`,
    );
  if (diagnostics.faults.length === 0) checkMedians(model, checker);
  const copula =
    diagnostics.faults.length === 0
      ? copulaOf(
          settings.joined.map((factor) => model.factors[factor].name),
          settings,
          CORRELATION,
          checker,
        )
      : undefined;
  if (!copula || count === undefined) return undefined;
  const scores = settings.joined.flatMap((factor) => {
    const { marginal, input } = model.factors[factor];
    return marginal || !file ? [] : [rankScores(wholeColumn(file.columns[input] as Column, count))];
  });
  const simulator = new Generator(model, {
    seed,
    sampler,
    copula,
    file: file && fileRowsOf(file, scores, copula, settings.df),
  });
  if (file && !file.ids)
    diagnostics.warn(
      "keyed-by-position",
      "The scenario file has no id column, so simulated factors are drawn by position, and reordering its rows changes them.",
    );
  if (scores.length > 0)
    warnOfMismatch(
      copula,
      scores,
      simulator.joined.map(({ name }) => name),
      diagnostics,
    );
  if (sampler === "sobol")
    diagnostics.warn(
      "sobol-errors",
      "The interval and the standard errors assume independent scenarios, and usually overstate the error under Sobol points. --repeat measures it.",
    );
  return { count, columns: [], ...file, simulator };
}

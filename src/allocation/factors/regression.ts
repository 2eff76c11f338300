import type { Study } from "../../engine/study.js";
import { deviation, mean } from "../../numerics/statistics.js";
import { chooseTerms, leastSquares, residualsOf } from "../../scenarios/fit/stepwise.js";
import { allInputs } from "../made-up.js";
import type { Explained } from "./terms.js";

/** Conditional expectations as polynomials in the factors, with their terms chosen by BIC. */
export function byRegression({ group, scenarios }: Study, total: Float64Array): Explained {
  const inputs = allInputs(group, scenarios);
  return (factors) => {
    if (factors.length === 0) return Float64Array.of(mean(total));
    const variables = factors.flatMap(({ input }) => {
      const [centre, spread] = [mean(inputs[input]), deviation(inputs[input])];
      return spread > 1e-12 * Math.abs(centre) ? [inputs[input].map((x) => (x - centre) / spread)] : [];
    });
    const { terms } = chooseTerms(variables, total, { degree: variables.length <= 2 ? 4 : 3, criterion: "bic" });
    return residualsOf(leastSquares(terms, variables, total), variables, total).map(
      (residual, row) => total[row] - residual,
    );
  };
}

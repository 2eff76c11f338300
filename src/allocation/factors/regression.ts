import type { Study } from "../../engine/study.js";
import type { Factor } from "../../model/model.js";
import { deviation, mean } from "../../numerics/statistics.js";
import { leastSquares, type Polynomial, residualsOf } from "../../scenarios/fit/polynomial.js";
import { chooseTerms } from "../../scenarios/fit/stepwise.js";
import { allInputs } from "../made-up.js";
import type { Explained } from "./terms.js";

/** Lower degrees for more factors keep the search short. */
function degreeFor(factors: number): number {
  return factors <= 2 ? 4 : 3;
}

/** Beyond this many factors, the polynomial for the loss from other columns is quadratic. */
const MOST_FOR_CUBIC = 10;

const minus = (x: Float64Array, y: Float64Array): Float64Array => x.map((value, row) => value - y[row]);

/**
 * Conditional expectations by regression, with terms chosen by BIC. Regressions on each set of factors would each have
 * their own sampling error, which would show as interactions. So each may start from the set's direct effect, and add
 * only what the data support: its `switchedOff` loss, and its terms in one polynomial for what no valuation explains.
 */
export function byRegression({ group, scenarios }: Study, total: Float64Array, switchedOff: Explained): Explained {
  const inputs = allInputs(group, scenarios);
  const standard = new Map<number, Float64Array>();
  for (const { input } of group.model.factors) {
    const [centre, spread] = [mean(inputs[input]), deviation(inputs[input])];
    if (spread > 1e-12 * Math.abs(centre))
      standard.set(
        input,
        inputs[input].map((x) => (x - centre) / spread),
      );
  }
  const [positions, columns] = [[...standard.keys()], [...standard.values()]];
  const unexplained = minus(total, switchedOff(group.model.factors));
  const degree = columns.length > MOST_FOR_CUBIC ? 2 : degreeFor(columns.length);
  const whole =
    inputs.length > group.model.factors.length
      ? leastSquares(chooseTerms(columns, unexplained, { degree, criterion: "bic" }).terms, columns, unexplained)
      : { terms: [], coefficients: new Float64Array() };
  const termsIn = (factors: readonly Factor[]): Polynomial => ({
    terms: whole.terms,
    coefficients: whole.coefficients.map((coefficient, j) =>
      whole.terms[j].every((k) => factors.some(({ input }) => input === positions[k])) ? coefficient : 0,
    ),
  });
  return (factors) => {
    if (factors.length === 0) return Float64Array.of(mean(total));
    const variables = factors.flatMap(({ input }) => standard.get(input) ?? []);
    const indirect = residualsOf(termsIn(factors), columns, minus(total, switchedOff(factors)));
    const [fromDirect, afresh] = [indirect, total].map((y) => ({
      y,
      ...chooseTerms(variables, y, { degree: degreeFor(variables.length), criterion: "bic" }),
    }));
    const { y, terms } = afresh.score < fromDirect.score ? afresh : fromDirect;
    return minus(total, residualsOf(leastSquares(terms, variables, y), variables, y));
  };
}

import { counted, type Diagnostics, refuse } from "../../model/faults.js";
import { log } from "../../numerics/elementary.js";
import { GrowingBasis, inner } from "../../numerics/least-squares.js";
import { covariance, deviation, mean } from "../../numerics/statistics.js";
import { monomialText } from "./monomials.js";
import { type Points, rowsAmong, split, withoutRepeats } from "./points.js";
import { leastSquares, residualsOf } from "./polynomial.js";
import { chooseTerms, type Search } from "./stepwise.js";

/** How far a proxy lies from the true values at some points. Errors are in the unit of the column that was fitted. */
export interface FitError {
  /** The number of rows at which the error was measured, repeats of a point included. */
  points: number;
  /** The square root of the mean squared error, dividing by `points`. */
  rootMeanSquare: number;
  /** The worst error at any one point, without its sign. */
  largest: number;
  /**
   * The share of the variance explained: 1 is a perfect fit, and below 0 is worse than a constant. It is null if the
   * values do not vary.
   */
  r2: number | null;
}

/** A polynomial in the risk factors that stands in for one node's valuation. */
export interface FittedProxy {
  /** The heading of the column that was fitted, which `scenarios.proxies` takes as a node's id. */
  id: string;
  /** The proxy is the sum of coefficient · term. The constant comes first, and then the terms by degree. */
  terms: {
    /**
     * A formula such as `1` or `equity^2*rate`. A factor far from zero is measured from its middle, as in `(fx-1.1)`.
     */
    term: string;
    /** The least-squares coefficient, fitted to all the calibration points. */
    coefficient: number;
  }[];
  /** The error at the calibration points themselves, which flatters the fit. */
  inSample: FitError;
  /**
   * The error at the validation points. Without those, it is the error at a random fifth of the calibration points, of
   * the same terms fitted to the other four fifths. Rows that repeat a point are held out together.
   */
  outOfSample: FitError;
}

function errorOf(residuals: Float64Array, y: Float64Array): FitError {
  const meanSquare = inner(residuals, residuals) / y.length;
  const variance = covariance(y, y);
  return {
    points: y.length,
    rootMeanSquare: Math.sqrt(meanSquare),
    largest: residuals.reduce((most, x) => Math.max(most, Math.abs(x)), 0),
    r2: variance > 0 ? 1 - meanSquare / variance : null,
  };
}

/** Powers of a factor that lies far from zero would cancel each other's digits, so it is measured from its middle. */
function centreOf(x: Float64Array): number {
  return Math.abs(mean(x)) > 20 * deviation(x)
    ? Number(mean(x).toPrecision(Math.min(15, 2 + Math.ceil(log(Math.abs(mean(x)) / deviation(x)) / Math.LN10))))
    : 0;
}

/**
 * A polynomial for each node. Without `validation`, the terms are chosen and tested on separate parts of the points,
 * and the coefficients then come from all of them.
 */
export function fitProxies(
  points: Points,
  validation: Points | undefined,
  factorNames: readonly string[],
  ids: readonly string[],
  search: Search,
  diagnostics: Diagnostics,
): FittedProxy[] {
  const spanned = new GrowingBasis();
  spanned.add(new Float64Array(points.values[0].length).fill(1));
  for (const [k, x] of points.factors.entries())
    if (!spanned.add(x))
      refuse(
        "--factors",
        `${factorNames[k]} is constant, or follows from the other factors, so its effect cannot be fitted. Leave it out, or vary it by itself.`,
      );
  const centres = points.factors.map(centreOf);
  const names = factorNames.map((name, k) =>
    centres[k] === 0 ? name : `(${name}${centres[k] > 0 ? "-" : "+"}${Math.abs(centres[k])})`,
  );
  const centred = ({ factors, values }: Points): Points => ({
    factors: factors.map((x, k) => x.map((value) => value - centres[k])),
    values,
  });
  const all = centred(points);
  const [training, test] = validation ? [all, centred(validation)] : split(all);
  const seen = validation ? rowsAmong(validation, points) : 0;
  if (seen > 0)
    diagnostics.warn(
      "validation-in-sample",
      `The calibration points include ${seen} of the ${counted(test.values[0].length, "validation point")}, which flatters the out-of-sample error. Validate on other factor values.`,
    );
  // Repeats of a point say nothing more about the shape between the points.
  const searched = withoutRepeats(training);
  return ids.map((id, k) => {
    const { terms, exhausted } = chooseTerms(searched.factors, searched.values[k], search);
    if (exhausted)
      diagnostics.warn(
        "terms-exhausted",
        `The search for ${id} stopped at its limit of terms while the fit was still improving. Use more points, or fewer factors.`,
      );
    const final = leastSquares(terms, all.factors, all.values[k]);
    return {
      id,
      terms: final.terms.map((term, j) => ({ term: monomialText(term, names), coefficient: final.coefficients[j] })),
      inSample: errorOf(residualsOf(final, all.factors, all.values[k]), all.values[k]),
      outOfSample: errorOf(
        residualsOf(leastSquares(terms, training.factors, training.values[k]), test.factors, test.values[k]),
        test.values[k],
      ),
    };
  });
}

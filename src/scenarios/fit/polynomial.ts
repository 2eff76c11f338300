import { GrowingBasis } from "../../numerics/least-squares.js";
import { type Monomial, monomialValues } from "./monomials.js";

/** An orthonormal basis of the terms at `count` points, and those of the terms that the earlier ones do not span. */
export function basisOf(
  terms: readonly Monomial[],
  variables: readonly Float64Array[],
  count: number,
): { basis: GrowingBasis; terms: Monomial[] } {
  const basis = new GrowingBasis();
  const spare = new Float64Array(count);
  return { basis, terms: terms.filter((term) => basis.add(monomialValues(term, variables, spare))) };
}

export interface Polynomial {
  terms: Monomial[];
  coefficients: Float64Array;
}

/** Fits y to the terms. A term that the earlier ones already span is left out of the result. */
export function leastSquares(
  terms: readonly Monomial[],
  variables: readonly Float64Array[],
  y: Float64Array,
): Polynomial {
  const { basis, terms: kept } = basisOf(terms, variables, y.length);
  return { terms: kept, coefficients: basis.solve(basis.reduce(y.slice())) };
}

/** y less the polynomial at each point, in a new array. */
export function residualsOf(
  { terms, coefficients }: Polynomial,
  variables: readonly Float64Array[],
  y: Float64Array,
): Float64Array {
  const residuals = y.slice();
  const spare = new Float64Array(y.length);
  for (const [k, term] of terms.entries()) {
    monomialValues(term, variables, spare);
    for (let i = 0; i < y.length; i++) residuals[i] -= coefficients[k] * spare[i];
  }
  return residuals;
}

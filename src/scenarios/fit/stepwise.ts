import { GrowingBasis, inner } from "../../numerics/least-squares.js";
import { deviation, mean } from "../../numerics/statistics.js";
import { byDegree, distinct, divisors, type Monomial, monomialValues, multiples } from "./monomials.js";

export interface Search {
  degree: number;
  criterion: "aic" | "bic";
}

/** The forward search stops once it has this many terms, or a third as many as there are points. */
export const MOST_TERMS = 150;
/** Up to this many, every term is a candidate from the start; beyond it, higher terms grow out of chosen ones. */
const ALL_CANDIDATES = 2000;

/** Whether a term that takes the sum of squares from `before` to `after` lowers n log(RSS) + penalty · terms. */
function judge(y: Float64Array, { criterion }: Search): (before: number, after: number) => boolean {
  const rounding = 1e-22 * inner(y, y);
  return (before, after) =>
    y.length * Math.log(Math.max(before, rounding) / Math.max(after, rounding)) >
    (criterion === "aic" ? 2 : Math.log(y.length));
}

function firstCandidates(variables: number, degree: number): Monomial[] {
  let all: Monomial[] = [[]];
  for (let d = 1; d <= degree; d++) {
    const more = distinct([...all, ...all.flatMap((term) => multiples(term, variables))]);
    if (d > 2 && more.length > ALL_CANDIDATES) break;
    all = more;
  }
  return all;
}

/** Adds the best term while the criterion improves. Standardised variables keep x and x² from standing in for each other. */
function forward(variables: readonly Float64Array[], y: Float64Array, search: Search): Monomial[] {
  const standard = variables.map((x) => {
    const [centre, spread] = [mean(x), deviation(x)];
    return x.map((value) => (value - centre) / spread);
  });
  const improves = judge(y, search);
  const basis = new GrowingBasis();
  const residual = y.slice();
  const spare = new Float64Array(y.length);
  const chosen: Monomial[] = [];
  // `free` is the squared length of what the first `seen` basis vectors leave of the candidate.
  const candidates = new Map<string, { term: Monomial; size: number; free: number; seen: number }>();
  const offer = (term: Monomial): void => {
    if (term.length > search.degree || candidates.has(term.join())) return;
    const size = inner(monomialValues(term, standard, spare), spare);
    candidates.set(term.join(), { term, size, free: size, seen: 0 });
  };
  for (const term of firstCandidates(variables.length, search.degree)) offer(term);
  for (let best: Monomial | undefined = []; best && chosen.length < Math.min(MOST_TERMS, y.length / 3); ) {
    for (const term of divisors(best).sort(byDegree))
      if (basis.add(monomialValues(term, standard, spare))) chosen.push(term);
    for (const term of multiples(best, variables.length)) offer(term);
    basis.reduce(residual);
    let most = 0;
    best = undefined;
    for (const candidate of candidates.values()) {
      monomialValues(candidate.term, standard, spare);
      for (; candidate.seen < chosen.length; candidate.seen++)
        candidate.free -= inner(basis.orthonormal[candidate.seen], spare) ** 2;
      const gain = candidate.free > 1e-9 * candidate.size ? inner(residual, spare) ** 2 / candidate.free : 0;
      if (gain > most) [most, best] = [gain, candidate.term];
    }
    const squares = inner(residual, residual);
    if (!improves(squares, squares - most)) break;
  }
  return chosen.sort(byDegree);
}

function basisOf(
  terms: readonly Monomial[],
  variables: readonly Float64Array[],
  count: number,
): { basis: GrowingBasis; terms: Monomial[] } {
  const basis = new GrowingBasis();
  const spare = new Float64Array(count);
  return { basis, terms: terms.filter((term) => basis.add(monomialValues(term, variables, spare))) };
}

/** Drops the weakest term while the criterion improves. It works on R, whose size does not grow with the points. */
function backward(
  start: readonly Monomial[],
  variables: readonly Float64Array[],
  y: Float64Array,
  search: Search,
): Monomial[] {
  const full = basisOf(start, variables, y.length);
  const improves = judge(y, search);
  const residual = y.slice();
  const target = full.basis.reduce(residual);
  const kept = full.terms.map((term, j) => ({
    term,
    column: Float64Array.from(target, (_, i) => full.basis.triangle[j][i] ?? 0),
  }));
  while (kept.length > 1) {
    const basis = new GrowingBasis();
    for (const { column } of kept) basis.add(column);
    const rest = target.slice();
    const coefficients = basis.solve(basis.reduce(rest));
    const inverse = kept.map((_, k) => basis.solve(Float64Array.from(kept, (_, i) => (i === k ? 1 : 0))));
    const costs = [...coefficients].map((value, j) =>
      j === 0 ? Infinity : value ** 2 / inverse.reduce((sum, column) => sum + column[j] ** 2, 0),
    );
    const squares = inner(residual, residual) + inner(rest, rest);
    if (improves(squares + Math.min(...costs), squares)) break;
    kept.splice(costs.indexOf(Math.min(...costs)), 1);
  }
  return kept.map(({ term }) => term);
}

/**
 * The terms of a polynomial for y, added and then dropped one at a time while the criterion improves. `exhausted` says
 * that the adding reached its limit of terms.
 */
export function chooseTerms(
  variables: readonly Float64Array[],
  y: Float64Array,
  search: Search,
): { terms: Monomial[]; exhausted: boolean } {
  const grown = forward(variables, y, search);
  return {
    terms: backward(grown, variables, y, search),
    exhausted: grown.length >= Math.min(MOST_TERMS, y.length / 3),
  };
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

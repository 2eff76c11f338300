import { log } from "../../numerics/elementary.js";
import { GrowingBasis, inner } from "../../numerics/least-squares.js";
import { covariance, deviation, mean } from "../../numerics/statistics.js";
import { byDegree, distinct, divisors, type Monomial, monomialValues, multiples } from "./monomials.js";
import { basisOf } from "./polynomial.js";

export interface Search {
  degree: number;
  criterion: "aic" | "bic";
}

/** Some terms, and their criterion: the lower, the better. */
interface Choice {
  terms: Monomial[];
  score: number;
  /** The sum of the squared residuals. */
  squares: number;
}

/** The forward search stops once it has this many terms, or a third as many as there are points. */
export const MOST_TERMS = 150;
/** Up to this many, every term is a candidate from the start; beyond it, higher terms grow out of chosen ones. */
const ALL_CANDIDATES = 2000;
/** Terms of correlated factors may help only together, so the forward search goes on for this many steps in vain. */
const PATIENCE = 4;
/** The full model is tried if it has at most this many terms for each point, and points · terms² is within the work. */
const FULL_TERMS_PER_POINT = 0.75;
const FULL_WORK = 5e8;
/** A fit that leaves less than this share of the variance is exact, but for the digits of the file. */
const EXACT = 1e-10;

/** The criterion n log(RSS) + penalty · terms. Sums of squares that are only rounding count alike. */
function scoreOf(y: Float64Array, { criterion }: Search): (squares: number, terms: number) => number {
  const rounding = 1e-22 * inner(y, y) + Number.MIN_VALUE;
  const penalty = criterion === "aic" ? 2 : log(y.length);
  return (squares, terms) => y.length * log(Math.max(squares, rounding)) + penalty * terms;
}

/** All terms up to the highest degree at which there are at most `most`, and at least up to degree `least`. */
function allTerms(variables: number, degree: number, most: number, least = 0): Monomial[] {
  let all: Monomial[] = [[]];
  for (let d = 1; d <= degree; d++) {
    if (d > least && (all.length * (variables + d)) / d > most) break;
    all = distinct([...all, ...all.flatMap((term) => multiples(term, variables))]);
  }
  return all.sort(byDegree);
}

/**
 * Adds the best term to `start` while the criterion improves. Standardised variables keep x and x² from standing in for
 * each other.
 */
function forward(
  start: readonly Monomial[],
  variables: readonly Float64Array[],
  y: Float64Array,
  search: Search,
  limit: number,
): Monomial[] {
  const standard = variables.map((x) => {
    const [centre, spread] = [mean(x), deviation(x)];
    return x.map((value) => (value - centre) / spread);
  });
  const score = scoreOf(y, search);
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
  for (const term of allTerms(variables.length, search.degree, ALL_CANDIDATES, 2)) offer(term);
  const leader = { size: 0, score: Infinity };
  for (let next = start, inVain = 0; next.length > 0; ) {
    for (const term of next) if (basis.add(monomialValues(term, standard, spare))) chosen.push(term);
    basis.reduce(residual);
    const reached = score(inner(residual, residual), chosen.length);
    // A step pays the penalty for one term only, since the divisors that came with it may be dropped again.
    const helped = score(inner(residual, residual), leader.size + inVain + 1) < leader.score;
    if (helped) Object.assign(leader, { size: chosen.length, score: reached });
    inVain = helped ? 0 : inVain + 1;
    if (inVain >= PATIENCE || chosen.length >= limit) break;
    for (const term of multiples(next[next.length - 1], variables.length)) offer(term);
    let most = 0;
    let best: Monomial | undefined;
    for (const candidate of candidates.values()) {
      monomialValues(candidate.term, standard, spare);
      for (; candidate.seen < chosen.length; candidate.seen++) {
        const along = inner(basis.orthonormal[candidate.seen], spare);
        candidate.free -= along * along;
      }
      const along = inner(residual, spare);
      const gain = candidate.free > 1e-9 * candidate.size ? (along * along) / candidate.free : 0;
      if (gain > most) [most, best] = [gain, candidate.term];
    }
    next = best ? divisors(best).sort(byDegree) : [];
  }
  return chosen.slice(0, leader.size).sort(byDegree);
}

/**
 * Drops the weakest term while the criterion improves. It works on the rows of R⁻¹, whose size does not grow with the
 * points: each is the direction that the fit loses with its term.
 */
function backward(
  start: readonly Monomial[],
  variables: readonly Float64Array[],
  y: Float64Array,
  search: Search,
): Choice {
  const { basis, terms } = basisOf(start, variables, y.length);
  const score = scoreOf(y, search);
  const residual = y.slice();
  const target = basis.reduce(residual);
  const inverse = terms.map((_, k) => basis.solve(Float64Array.from(terms, (_, i) => (i === k ? 1 : 0))));
  const rows = terms.map((_, j) => Float64Array.from(inverse, (column) => column[j]));
  let squares = inner(residual, residual);
  while (terms.length > 1) {
    const costs = rows.map((row, j) => {
      const coefficient = inner(row, target);
      return j === 0 ? Infinity : (coefficient * coefficient) / inner(row, row);
    });
    const weakest = costs.indexOf(Math.min(...costs));
    if (!(score(squares + costs[weakest], terms.length - 1) <= score(squares, terms.length))) break;
    squares += costs[weakest];
    terms.splice(weakest, 1);
    const [lost] = rows.splice(weakest, 1);
    const size = inner(lost, lost);
    for (const row of rows) {
      const along = inner(row, lost) / size;
      for (let i = 0; i < row.length; i++) row[i] -= along * lost[i];
    }
  }
  return { terms, score: score(squares, terms.length), squares };
}

/**
 * The terms of a polynomial for y. They are added and then dropped one at a time, once from the constant and once from
 * the full model of the highest degree that fits, and the better result is kept. `exhausted` says that the adding
 * reached its limit of terms short of an exact fit, and that no full model made up for it.
 */
export function chooseTerms(
  variables: readonly Float64Array[],
  y: Float64Array,
  search: Search,
): Choice & { exhausted: boolean } {
  const limit = Math.min(MOST_TERMS, y.length / 3);
  const from = (start: readonly Monomial[], most: number): Choice & { exhausted: boolean } => {
    const isWhole = start[start.length - 1].length === search.degree;
    const grown = isWhole ? start : forward(start, variables, y, search, most);
    const choice = backward(grown, variables, y, search);
    const isExact = choice.squares <= EXACT * y.length * covariance(y, y);
    return { ...choice, exhausted: !isWhole && !isExact && grown.length >= most };
  };
  const built = from([[]], limit);
  const full = allTerms(
    variables.length,
    search.degree,
    Math.min(FULL_TERMS_PER_POINT * y.length, Math.sqrt(FULL_WORK / y.length)),
  );
  if (full.length === 1) return built;
  const pruned = from(full, Math.min(full.length + limit, FULL_TERMS_PER_POINT * y.length));
  // With few points to spare, the criterion favours a model that fits their noise.
  if (pruned.score < built.score && pruned.terms.length <= y.length / 3) return pruned;
  // Nothing is left to find if the search from every term ends with no more terms than these.
  const hasSeenAll = full[full.length - 1].length === search.degree && pruned.terms.length <= built.terms.length;
  return { ...built, exhausted: built.exhausted && !hasSeenAll };
}

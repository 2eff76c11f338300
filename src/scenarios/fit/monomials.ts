/** A product of variables, as their positions in ascending order: x²y is [0, 0, 1], and the constant is []. */
export type Monomial = readonly number[];

/** Writes the term's value at every point to `into`, and returns it. `variables` holds a column for each. */
export function monomialValues(term: Monomial, variables: readonly Float64Array[], into: Float64Array): Float64Array {
  into.fill(1);
  for (const position of term) {
    const x = variables[position];
    for (let i = 0; i < into.length; i++) into[i] *= x[i];
  }
  return into;
}

/** The term times each variable in turn: of two variables, x gives x² and xy. */
export function multiples(term: Monomial, variables: number): Monomial[] {
  return Array.from({ length: variables }, (_, position) => [...term, position].sort((a, b) => a - b));
}

/** The terms without repeats, in the order in which each first appears. */
export function distinct(terms: readonly Monomial[]): Monomial[] {
  return [...new Map(terms.map((term) => [term.join(), term])).values()];
}

/** The term and all that divide it. */
export function divisors(term: Monomial): Monomial[] {
  return distinct(
    term.reduce<Monomial[]>((found, position) => found.concat(found.map((lower) => lower.concat(position))), [[]]),
  );
}

/** Compares terms for a sort, by degree and then by variable: 1, x, y, x², xy, y². */
export function byDegree(a: Monomial, b: Monomial): number {
  return a.length - b.length || (a.map((position, i) => position - b[i]).find((gap) => gap !== 0) ?? 0);
}

/** The term as a formula writes it: [0, 0, 1] gives `x^2*y`, and the constant gives `1`. */
export function monomialText(term: Monomial, names: readonly string[]): string {
  return (
    [...new Set(term)]
      .map((position) => {
        const power = term.filter((other) => other === position).length;
        return power > 1 ? `${names[position]}^${power}` : names[position];
      })
      .join("*") || "1"
  );
}

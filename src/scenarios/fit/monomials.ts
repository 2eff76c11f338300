/** A product of variables, as their positions in ascending order: x²y is [0, 0, 1], and the constant is []. */
export type Monomial = readonly number[];

export function monomialValues(term: Monomial, variables: readonly Float64Array[], into: Float64Array): Float64Array {
  into.fill(1);
  for (const position of term) {
    const x = variables[position];
    for (let i = 0; i < into.length; i++) into[i] *= x[i];
  }
  return into;
}

export function multiples(term: Monomial, variables: number): Monomial[] {
  return Array.from({ length: variables }, (_, position) => [...term, position].sort((a, b) => a - b));
}

export function distinct(terms: readonly Monomial[]): Monomial[] {
  return [...new Map(terms.map((term) => [term.join(), term])).values()];
}

/** The term and all that divide it. */
export function divisors(term: Monomial): Monomial[] {
  return distinct(
    term.reduce<Monomial[]>((found, position) => found.concat(found.map((lower) => lower.concat(position))), [[]]),
  );
}

export function byDegree(a: Monomial, b: Monomial): number {
  return a.length - b.length || (a.map((position, i) => position - b[i]).find((gap) => gap !== 0) ?? 0);
}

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

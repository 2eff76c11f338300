import type { FittedProxy } from "./proxy.js";

/** The coefficients as columns: the terms of all proxies, then a column for each. */
export function coefficientColumns(proxies: readonly FittedProxy[]): [string[], ...Float64Array[]] {
  const terms = [...new Set(proxies.flatMap((proxy) => proxy.terms.map(({ term }) => term)))];
  return [
    terms,
    ...proxies.map((proxy) =>
      Float64Array.from(terms, (wanted) => proxy.terms.find(({ term }) => term === wanted)?.coefficient ?? 0),
    ),
  ];
}

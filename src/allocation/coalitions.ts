/** Positions of parts. */
export type Coalition = readonly number[];

/** The same for the same parts, in any order. */
export function keyOf(members: Coalition): string {
  return String.fromCharCode(...members.toSorted((a, b) => a - b));
}

/** Without repeats, in the order given. */
export function distinctCoalitions(coalitions: readonly Coalition[]): Coalition[] {
  const seen = new Set<string>();
  return coalitions.filter((members) => !seen.has(keyOf(members)) && seen.add(keyOf(members)));
}

/** The coalition of all parts: 3 gives [0, 1, 2]. */
export function everyone(size: number): number[] {
  return Array.from({ length: size }, (_, part) => part);
}

/** The coalition of all parts but one: `allBut(3, 1)` gives [0, 2]. */
export function allBut(size: number, absent: number): Coalition {
  return everyone(size).filter((part) => part !== absent);
}

/** By bit mask: coalition m holds the parts whose bits are set in m. */
export function allCoalitions(size: number): Coalition[] {
  return Array.from({ length: 2 ** size }, (_, mask) => everyone(size).filter((part) => (mask >> part) & 1));
}

/** Each pair of parts once, up to `most` of them: 3 gives [0, 1], [0, 2] and [1, 2]. */
export function pairsOf(size: number, most = Infinity): [number, number][] {
  const pairs: [number, number][] = [];
  for (let i = 0; i < size; i++) for (let j = i + 1; j < size && pairs.length < most; j++) pairs.push([i, j]);
  return pairs;
}

import { kernels, newVector, type Vector, withScratch } from "./scratch.js";

/** times · (constant + Σ coefficient · variable), with variables given by their numbers. */
export interface LinearGroup {
  times?: number;
  constant: number;
  terms: readonly (readonly [coefficient: number, variable: number])[];
}

/**
 * A sum of groups as the kernels read it, but with each variable's number plus 1 for its address. An entry is four
 * words: two for a float64, then the variable, and then a group's count of terms.
 */
export type Layout = Uint32Array;

/** The bytes of a group's head or of a term in the kernels' table. */
const ENTRY = 16;

/** More than this many at a time gain nothing, and their tables leave the nearest cache. */
export const MOST_TOGETHER = 16;

/** Lays out a sum of groups, for any number of polynomials on vectors of their own. */
export function layoutOf(groups: readonly LinearGroup[]): Layout {
  const values = new Float64Array(2 * groups.reduce((entries, { terms }) => entries + 1 + terms.length, 0));
  const words = new Uint32Array(values.buffer);
  let entry = 0;
  const add = (value: number, variable: number, count: number): void => {
    values[2 * entry] = value;
    words[4 * entry + 2] = variable + 1;
    words[4 * entry++ + 3] = count;
  };
  for (const { times = -1, constant, terms } of groups) {
    add(constant, times, terms.length);
    for (const term of terms) add(term[0], term[1], 0);
  }
  return words;
}

/** A sum of groups that can be evaluated whenever its vectors have new values. It lives within one `withScratch` call. */
export class Polynomial {
  private readonly table: Uint32Array;
  private compared: { other: Polynomial; alike: number } | undefined;

  /** `vectors` are by variable. */
  constructor(layout: Layout, vectors: readonly Vector[]) {
    const { buffer, byteOffset } = newVector(layout.length / 2);
    this.table = new Uint32Array(buffer, byteOffset, layout.length);
    this.table.set(layout);
    for (let at = 2; at < layout.length; at += 4)
      if (layout[at] > 0) this.table[at] = vectors[layout[at] - 1].byteOffset;
  }

  /** Writes n values to `out`, which is none of its own vectors. */
  evaluate(out: Vector, n: number): Vector {
    kernels.polynomial(out.byteOffset, this.table.byteOffset, this.table.byteLength, n);
    return out;
  }

  /** Gives each polynomial's `evaluate` to the last bit, and about twice as fast where neighbours have the same terms. */
  static evaluateTogether(all: readonly Polynomial[], outs: readonly Vector[], n: number): void {
    const paired = all.length - (all.length % 2);
    withScratch(() => {
      const { buffer, byteOffset } = newVector(2 * paired);
      const list = new Uint32Array(buffer, byteOffset, 4 * paired);
      for (let k = 0; k < paired; k++) {
        list[4 * k] = outs[k].byteOffset;
        list[4 * k + 1] = all[k].table.byteOffset;
        list[4 * k + 2] = all[k].table.byteLength;
        list[4 * k + 3] = k % 2 === 1 ? all[k].bytesLike(all[k - 1]) : 0;
      }
      for (let k = 0; k < paired; k += MOST_TOGETHER)
        kernels.polynomials(byteOffset + 16 * k, Math.min(MOST_TOGETHER, paired - k), n);
    });
    if (paired < all.length) all[paired].evaluate(outs[paired], n);
  }

  /** The size of the first groups that differ from the other's in their coefficients alone. */
  private bytesLike(other: Polynomial): number {
    if (this.compared?.other === other) return this.compared.alike;
    const [own, theirs] = [this.table, other.table];
    let whole = 0;
    for (let at = 0; at < own.length && own[at + 2] === theirs[at + 2] && own[at + 3] === theirs[at + 3]; at += 4)
      if (at / 4 === whole + own[4 * whole + 3]) whole = at / 4 + 1;
    this.compared = { other, alike: ENTRY * whole };
    return ENTRY * whole;
  }
}

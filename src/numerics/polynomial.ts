import { kernels, newVector, type Vector } from "./scratch.js";

/** times · (constant + Σ coefficient · vector) */
export interface LinearGroup {
  times?: Vector;
  constant: number;
  terms: readonly (readonly [coefficient: number, vector: Vector])[];
}

/** Lays out a sum of groups for the kernel once, so that it can be evaluated whenever the vectors have new values. */
export function bindPolynomial(groups: readonly LinearGroup[]): (out: Vector, n: number) => Vector {
  const table = newVector(2 * groups.reduce((entries, { terms }) => entries + 1 + terms.length, 0));
  const words = new Uint32Array(table.buffer, table.byteOffset, 2 * table.length);
  let entry = 0;
  const add = (value: number, vector: Vector | undefined, count: number): void => {
    table[2 * entry] = value;
    words[4 * entry + 2] = vector?.byteOffset ?? 0;
    words[4 * entry++ + 3] = count;
  };
  for (const { times, constant, terms } of groups) {
    add(constant, times, terms.length);
    for (const [coefficient, vector] of terms) add(coefficient, vector, 0);
  }
  return (out, n) => {
    kernels.polynomial(out.byteOffset, table.byteOffset, groups.length, n);
    return out;
  };
}

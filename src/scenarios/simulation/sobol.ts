import table from "./joe-kuo.json" with { type: "json" };

/** The dimensions that Joe and Kuo's direction numbers give. The first needs no entry in their table. */
export const SOBOL_DIMENSIONS: number = table.dimensions.length + 1;
const BITS = 32;

/** The direction numbers of one dimension, from 0, with the most significant bit first. */
export function directionsOf(dimension: number): Uint32Array {
  if (dimension === 0) return Uint32Array.from({ length: BITS }, (_, k) => 2 ** (BITS - 1 - k));
  const [polynomial, ...initial] = table.dimensions[dimension - 1].split(" ").map(Number);
  const degree = initial.length;
  const v = new Uint32Array(BITS);
  for (let k = 0; k < BITS; k++) {
    v[k] = k < degree ? initial[k] << (BITS - 1 - k) : v[k - degree] ^ (v[k - degree] >>> degree);
    for (let j = 1; k >= degree && j < degree; j++) if ((polynomial >>> (degree - j)) & 1) v[k] ^= v[k - j];
  }
  return v;
}

/** One coordinate of the Sobol sequence. */
export class SobolAxis {
  constructor(
    private readonly directions: Uint32Array,
    private readonly shift = 0,
  ) {}

  /** Under a random triangular matrix and a digital shift (Matoušek, 1998), which make every point uniform. */
  static scrambled(dimension: number, randomBits: () => number): SobolAxis {
    const columns = Array.from({ length: BITS }, (_, bit) => (1 << bit) | (randomBits() & (2 ** bit - 1)));
    return new SobolAxis(
      directionsOf(dimension).map((v) =>
        columns.reduce((mixed, column, bit) => ((v >>> bit) & 1 ? mixed ^ column : mixed), 0),
      ),
      randomBits(),
    );
  }

  /** Points start..start + length, each at the centre of its cell so that none is 0. */
  fill(into: Float64Array, start: number, length: number): void {
    let bits = this.bitsAt(start);
    for (let i = 0; i < length; i++) {
      into[i] = ((bits >>> 0) + 0.5) / 2 ** BITS;
      const next = start + i + 1;
      bits ^= this.directions[31 - Math.clz32(next & -next)];
    }
  }

  at(index: number): number {
    return ((this.bitsAt(index) >>> 0) + 0.5) / 2 ** BITS;
  }

  private bitsAt(index: number): number {
    let bits = this.shift;
    for (let gray = index ^ (index >>> 1), k = 0; gray > 0; gray >>>= 1, k++) if (gray & 1) bits ^= this.directions[k];
    return bits;
  }
}

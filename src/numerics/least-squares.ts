/** The inner product Σ x y of two arrays of equal length. */
export function inner(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/**
 * Least squares that takes its columns one at a time, as stepwise selection needs, by Gram-Schmidt with a second
 * pass. A column that the earlier ones already span is refused.
 */
export class GrowingBasis {
  readonly orthonormal: Float64Array[] = [];
  /** The columns of R in X = Q R. */
  readonly triangle: Float64Array[] = [];

  /** Takes the part that the basis spans out of `values`, and returns its coordinates. */
  reduce(values: Float64Array): Float64Array {
    const coordinates = new Float64Array(this.orthonormal.length);
    for (let pass = 0; pass < 2; pass++) {
      this.orthonormal.forEach((q, k) => {
        const along = inner(q, values);
        coordinates[k] += along;
        for (let i = 0; i < values.length; i++) values[i] -= along * q[i];
      });
    }
    return coordinates;
  }

  add(column: Float64Array): boolean {
    const rest = column.slice();
    const coordinates = this.reduce(rest);
    const size = Math.sqrt(inner(rest, rest));
    if (!(size > 1e-10 * Math.sqrt(inner(column, column)))) return false;
    this.orthonormal.push(rest.map((x) => x / size));
    this.triangle.push(Float64Array.of(...coordinates, size));
    return true;
  }

  /** The coefficients of the columns that give these coordinates. */
  solve(coordinates: Float64Array): Float64Array {
    const x = coordinates.slice();
    for (let j = x.length - 1; j >= 0; j--) {
      x[j] /= this.triangle[j][j];
      for (let i = 0; i < j; i++) x[i] -= this.triangle[j][i] * x[j];
    }
    return x;
  }
}

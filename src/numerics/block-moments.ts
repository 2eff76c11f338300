import { kernels, newVector, type Vector } from "./scratch.js";
import { sharedArray } from "./shared-memory.js";
import { total } from "./statistics.js";
import { affine, sum } from "./vectors.js";

/** What is kept of a column x in a block: its centre c, Σ (x − c), Σ (x − c)², and Σ (x − c)(y − the centre of y). */
const FIELDS = 4;

/**
 * Sums over each block of some columns, of which the last is y. Threads fill different blocks, in any order. Each block
 * is measured from a centre of its own, so a large mean costs no digits.
 */
export interface BlockSums {
  columns: number;
  /** The rows in all, and in each block but the last. */
  count: number;
  size: number;
  values: Float64Array;
}

/** Of one column. Both second moments divide by the number of rows. */
export interface Moments {
  mean: number;
  variance: number;
  /** With y. */
  covariance: number;
}

/** Room for the sums of some columns, and of y. */
export function blockSums(others: number, count: number, size: number): BlockSums {
  const columns = others + 1;
  return { columns, count, size, values: sharedArray(FIELDS * columns * Math.ceil(count / size)) };
}

/** Gives a function that records one block of y and of the other columns. It lives within one `withScratch` call. */
export function recorderOf({
  columns,
  count,
  size,
  values,
}: BlockSums): (block: number, y: Vector, other: (column: number) => Vector) => void {
  const centred = newVector(size);
  const sums = newVector(FIELDS - 1);
  return (block, y, other) => {
    const length = Math.min(size, count - block * size);
    affine(centred, 1, y, -sum(y, length) / length, length);
    for (let column = 0; column < columns; column++) {
      const x = column < columns - 1 ? other(column) : y;
      const centre = sum(x, length) / length;
      kernels.centredSums(sums.byteOffset, x.byteOffset, centre, centred.byteOffset, length);
      const at = FIELDS * (block * columns + column);
      values[at] = centre;
      for (let k = 1; k < FIELDS; k++) values[at + k] = sums[k - 1];
    }
  };
}

/** The moments of each column but y, once every block is recorded. Blocks are added in order. */
export function momentsOf({ columns, count, size, values }: BlockSums): Moments[] {
  const lengths = Float64Array.from({ length: Math.ceil(count / size) }, (_, block) =>
    Math.min(size, count - block * size),
  );
  const meanOf = (term: (length: number, block: number) => number): number => total(lengths.map(term)) / count;
  const about = (column: number) => {
    const [centres, sums, squares, products] = [0, 1, 2, 3].map((field) =>
      lengths.map((_, block) => values[FIELDS * (block * columns + column) + field]),
    );
    const rough = meanOf((length, block) => length * centres[block]);
    const rest = meanOf((length, block) => length * (centres[block] - rough) + sums[block]);
    return { mean: rough + rest, shifts: centres.map((centre) => centre - rough - rest), sums, squares, products };
  };
  const y = about(columns - 1);
  return Array.from({ length: columns - 1 }, (_, column) => {
    const { mean, shifts, sums, squares, products } = about(column);
    const variance = meanOf((length, k) => squares[k] + shifts[k] * (2 * sums[k] + length * shifts[k]));
    const covariance = meanOf(
      (length, k) => products[k] + shifts[k] * y.sums[k] + y.shifts[k] * (sums[k] + length * shifts[k]),
    );
    return { mean, variance: Math.max(variance, 0), covariance };
  });
}

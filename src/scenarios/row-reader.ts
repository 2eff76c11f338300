import type { Model } from "../model/model.js";
import { kernels, newVector, type Vector, withScratch } from "../numerics/scratch.js";
import { blockRows, InputReader, type Inputs } from "./input-reader.js";
import { type Scenarios, scenarioId } from "./scenarios.js";

/** The inputs of some scenarios of one block, set aside while it was at hand: one run of `rows.length` values for each input. */
export interface SavedRows {
  rows: Uint32Array;
  values: Float64Array;
}

/** Saved rows by the block that they came from. */
export type RowCache = ReadonlyMap<number, SavedRows>;

/** The positions in `saved` of rows[from..to), or undefined if one of them is not there. */
function positionsIn(saved: Uint32Array, rows: Uint32Array, from: number, to: number): Uint32Array | undefined {
  const positions = new Uint32Array(to - from);
  for (let i = from, at = 0; i < to; i++) {
    while (at < saved.length && saved[at] < rows[i]) at++;
    if (saved[at] !== rows[i]) return undefined;
    positions[i - from] = at;
  }
  return positions;
}

function copy(into: Float64Array, at: number, values: Float64Array, offset: number, positions: Uint32Array): void {
  for (let i = 0; i < positions.length; i++) into[at + i] = values[offset + positions[i]];
}

/** Reads chosen scenarios, from the cache where it has them and otherwise from their blocks. */
export class RowReader implements Inputs {
  length = 0;
  private rows: Uint32Array = new Uint32Array(0);
  readonly vectors: Vector[];

  constructor(
    private readonly model: Model,
    private readonly scenarios: Scenarios,
    readonly capacity: number,
    private readonly cache?: RowCache,
    /** The positions of the inputs to read from blocks. */
    private readonly wanted: readonly number[] = model.inputs.map((_, position) => position),
  ) {
    this.vectors = model.inputs.map(() => newVector(capacity));
  }

  /** `rows` ascend. */
  load(rows: Uint32Array): void {
    this.rows = rows;
    this.length = rows.length;
    const size = blockRows(this.model, this.scenarios.count);
    withScratch(() => {
      let reader: InputReader | undefined;
      const [spare, places] = [newVector(size), newVector(Math.ceil(rows.length / 2))];
      for (let from = 0, to = 0; from < rows.length; from = to) {
        const block = Math.floor(rows[from] / size);
        while (to < rows.length && rows[to] < (block + 1) * size) to++;
        const saved = this.cache?.get(block);
        const cached = saved && positionsIn(saved.rows, rows, from, to);
        if (saved && cached) {
          for (let k = 0; k < this.vectors.length; k++)
            copy(this.vectors[k], from, saved.values, k * saved.rows.length, cached);
          continue;
        }
        reader ??= new InputReader(this.model, this.scenarios, size);
        const first = rows[from];
        reader.seek(first, rows[to - 1] - first + 1);
        const positions = new Uint32Array(places.buffer, places.byteOffset, to - from);
        for (let i = from; i < to; i++) positions[i - from] = rows[i] - first;
        for (const k of this.wanted)
          kernels.gather(
            this.vectors[k].byteOffset + 8 * from,
            reader.input(k, spare).byteOffset,
            places.byteOffset,
            to - from,
          );
      }
    });
  }

  input(position: number): Vector {
    return this.vectors[position];
  }

  name(index: number): string {
    return scenarioId(this.scenarios, this.rows[index]);
  }
}

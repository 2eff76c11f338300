import { type Fault, InputError } from "../model/faults.js";
import { LIMITS } from "../model/limits.js";
import type { Model } from "../model/model.js";
import { newVector, type Vector, withScratch } from "../numerics/scratch.js";
import { sum } from "../numerics/vectors.js";
import { type Scenarios, scenarioId } from "./scenarios.js";
import type { Draw } from "./simulator.js";

/** The model's inputs in some scenarios. */
export interface Inputs {
  readonly length: number;
  readonly capacity: number;
  /** Where each input appears once `input` has been called for it. */
  readonly vectors: readonly Vector[];
  /** With `spare`, the values may be put there instead, for a caller that needs them only once. */
  input(position: number, spare?: Vector): Vector;
  /** Names the scenario at an index, for a message. */
  name(index: number): string;
}

const BLOCK_BYTES = 96 * 2 ** 20;
/** Of the 4 GiB that the kernels can address. */
const ADDRESS_BYTES = 768 * 2 ** 20;

/**
 * The scenarios in a block. It does not depend on the number of threads, and so no result does. Columns that only
 * pass through are best read in long pieces. Inputs that stay at hand, or all nodes with `keep`, must fit the cache.
 */
export function blockRows({ inputs, nodes, instruments, simulate }: Model, count: number, keep = false): number {
  const passesThrough = !keep && !simulate && !nodes.some(({ sheet }) => sheet?.valuation);
  const held = passesThrough
    ? 3 * instruments.length + nodes.reduce((links, { owners }) => links + Math.max(owners.length - 1, 0), 0)
    : Math.max(inputs.length, nodes.length / 4);
  const most = passesThrough ? Math.min(Math.max(count / 12, 4096), 65_536) : 4096;
  return Math.max(
    512,
    2 ** (31 - Math.clz32(Math.min(BLOCK_BYTES / 8 / held, ADDRESS_BYTES / 8 / inputs.length, most))),
  );
}

/** Why a scenario's value cannot be used, worded to follow its column's name; undefined if it is sound. */
export function badNumber(value: number): string | undefined {
  if (Math.abs(value) <= LIMITS.amount) return undefined;
  return Number.isFinite(value)
    ? `is ${value}, beyond the limit of 1e100. If it stands for a missing value, give the real one.`
    : `is ${value}; every scenario needs a finite number. Mend the value, or remove the scenario.`;
}

/** Reads a block of consecutive scenarios, each column when it is first asked for, and checks what it reads. */
export class InputReader implements Inputs {
  length = 0;
  start = 0;
  readonly vectors: Vector[];
  private readonly draw: Draw | undefined;
  private drawn = false;
  private readonly loaded: Uint8Array;
  private readonly checked: Uint8Array;

  constructor(
    private readonly model: Model,
    private readonly scenarios: Scenarios,
    readonly capacity: number,
  ) {
    // Memory that is never written costs nothing, so the vectors of columns that pass through are free.
    this.vectors = model.inputs.map(() => newVector(capacity));
    this.loaded = new Uint8Array(model.inputs.length);
    this.checked = new Uint8Array(model.inputs.length);
    this.draw = scenarios.simulator?.open();
  }

  seek(start: number, length: number): void {
    this.start = start;
    this.length = length;
    this.loaded.fill(0);
    this.checked.fill(0);
    this.drawn = false;
  }

  input(position: number, spare?: Vector): Vector {
    const vector = this.again(position, spare);
    if (this.checked[position]) return vector;
    this.checked[position] = 1;
    // One sum shows whether any value is NaN, infinite or huge.
    if (
      this.model.inputs[position].isRate ||
      (!this.scenarios.columns[position]?.checked && !(Math.abs(sum(vector, this.length)) <= LIMITS.amount))
    )
      this.check(position, vector);
    return vector;
  }

  /** As `input`, but unchecked: for values that an aggregation has been through. */
  again(position: number, spare?: Vector): Vector {
    const own = this.vectors[position];
    const column = this.scenarios.columns[position];
    if (this.loaded[position]) return own;
    if (column) {
      column.read(this.start, this.length, spare ?? own);
      if (spare) return spare;
    } else if (!this.drawn) {
      this.draw?.(this.start, this.length, this.vectors);
      this.drawn = true;
    }
    this.loaded[position] = 1;
    return own;
  }

  name(index: number): string {
    return scenarioId(this.scenarios, this.start + index);
  }

  private check(position: number, vector: Vector): void {
    const { name, isRate, isSimulated } = this.model.inputs[position];
    const faults: Fault[] = [];
    for (let i = 0; i < this.length && faults.length < 5; i++) {
      const rule =
        (isSimulated && badNumber(vector[i])
          ? `is drawn as ${vector[i]}, beyond the limit of 1e100. Give its distribution a lighter tail or a smaller scale.`
          : badNumber(vector[i])) ??
        (isRate && vector[i] <= 0
          ? `is ${vector[i]}; an exchange rate is above 0. Give the rate itself, not its change.`
          : undefined);
      if (rule)
        faults.push({
          place: this.scenarios.columns[position]?.place(this.start + i) ?? `scenario ${this.name(i)}`,
          message: `${name} ${rule}`,
        });
    }
    if (faults.length > 0) throw new InputError(faults);
  }
}

const isSame = (a: Fault, b: Fault): boolean => a.place === b.place && a.message === b.message;

/** Reads every value, and reports the first few bad ones of all columns together. */
export function checkInputs(model: Model, scenarios: Scenarios): void {
  const faults: Fault[] = [];
  withScratch(() => {
    const reader = new InputReader(model, scenarios, blockRows(model, scenarios.count));
    const spare = newVector(reader.capacity);
    for (let start = 0; start < scenarios.count && faults.length < 20; start += reader.capacity) {
      reader.seek(start, Math.min(reader.capacity, scenarios.count - start));
      for (let position = 0; position < model.inputs.length && faults.length < 20; position++) {
        try {
          reader.input(position, spare);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          // A packed column throws the faults of its whole file, at each read.
          faults.push(...error.faults.filter((fault) => !faults.some((known) => isSame(known, fault))));
        }
      }
    }
  });
  if (faults.length > 0) throw new InputError(faults);
}

import type { Model } from "../model/model.js";
import { type Vector, vectorOf } from "../numerics/scratch.js";
import { affine } from "../numerics/vectors.js";
import type { Inputs } from "./input-reader.js";

/** Own balance sheets, before any instrument, and exchange rates in some scenarios: what an aggregation starts from. */
export interface Block {
  readonly length: number;
  /** Returns `spare`, filled, or a vector of the block's own, which must not be changed. */
  sheet(node: number, spare: Vector): Vector;
  /** By position in `Model.rates`; a number where the rate is the same throughout. */
  rate(position: number): Vector | number;
}

/** A block that follows `inputs` as they move from scenario to scenario. */
export function blockOf(model: Model, inputs: Inputs): Block {
  return {
    get length() {
      return inputs.length;
    },
    sheet(node, spare) {
      const { nav = 0, reference = 0, exposure = 1, input } = model.nodes[node].sheet ?? {};
      if (input === undefined) return spare.fill(nav, 0, inputs.length);
      const values = inputs.input(input);
      const scale = model.values === "loss" ? -exposure : exposure;
      const shift = model.values === "nav" ? nav - exposure * reference : nav;
      return scale === 1 && shift === 0 ? values : affine(spare, scale, values, shift, inputs.length);
    },
    rate(position) {
      const { base, input } = model.rates[position];
      return input === undefined ? base : inputs.input(input);
    },
  };
}

/** One made-up scenario. */
export function pointInputs(values: readonly number[], name: string): Inputs {
  const vectors = values.map((value) => vectorOf([value]));
  return { length: 1, input: (position) => vectors[position], name: () => name };
}

export function baseBlock(model: Model): Block {
  return {
    length: 1,
    sheet: (node, spare) => spare.fill(model.nodes[node].sheet?.nav ?? 0, 0, 1),
    rate: (position) => model.rates[position].base,
  };
}

/** The block with some balance sheets held at given values. */
export function holding(block: Block, valueAt: (node: number) => number | undefined): Block {
  return {
    get length() {
      return block.length;
    },
    sheet(node, spare) {
      const value = valueAt(node);
      return value === undefined ? block.sheet(node, spare) : spare.fill(value, 0, block.length);
    },
    rate: (position) => block.rate(position),
  };
}

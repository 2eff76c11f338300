import { refuse, shown } from "../model/faults.js";
import { isAmount } from "../model/fields.js";
import type { Model } from "../model/model.js";
import { valuesOf } from "../model/model.js";
import { Polynomial } from "../numerics/polynomial.js";
import { newVector, type Vector, type VectorPool, vectorOf, withScratch } from "../numerics/scratch.js";
import { affine, sum } from "../numerics/vectors.js";
import type { Inputs } from "./input-reader.js";
import { type Batch, batchesOf } from "./valuation/batches.js";
import { Evaluator, type Valuation } from "./valuation/evaluator.js";

/** Own balance sheets, before any instrument, and exchange rates in some scenarios: what an aggregation starts from. */
export interface Block {
  readonly length: number;
  /** Returns `spare`, filled, or a vector of the block's own, which must not be changed. */
  sheet(node: number, spare: Vector): Vector;
  /** By position in `Model.rates`; a number where the rate is the same throughout. */
  rate(position: number): Vector | number;
  /**
   * A quicker `sheet`, for a caller that will ask for these nodes in this order. It serves until the scenarios change
   * or the pool is reset.
   */
  sheetsInTurn?(nodes: readonly number[], pool: VectorPool): Pick<Block, "sheet">;
}

/** With fewer scenarios, making batches of the valuations costs more than it saves. */
const WORTH_BATCHES = 256;

/** A block that follows `inputs` as they move from scenario to scenario. */
export class InputBlock implements Block {
  private readonly stressed: (Vector | undefined)[];
  private readonly scaledRates: (Vector | undefined)[];
  private readonly valuations: (Valuation | undefined)[];
  private readonly batches = new WeakMap<readonly number[], Map<number, Batch>>();

  constructor(
    private readonly model: Model,
    private readonly inputs: Inputs,
  ) {
    this.stressed = model.inputs.map(({ scale = 1, shift }) =>
      shift || scale !== 1 ? newVector(inputs.capacity) : undefined,
    );
    this.scaledRates = model.rates.map(({ scale }) => (scale === undefined ? undefined : newVector(inputs.capacity)));
    const vectors = this.stressed.map((vector, position) => vector ?? inputs.vectors[position]);
    const evaluator = new Evaluator(vectors, inputs.capacity);
    this.valuations = model.nodes.map(({ sheet }) => sheet?.valuation && evaluator.valuation(sheet.valuation));
  }

  get length(): number {
    return this.inputs.length;
  }

  /** What the node's column or valuation gives, to be read as `values` says; undefined if it has neither. */
  values(node: number, spare: Vector): Vector | undefined {
    const { sheet } = this.model.nodes[node];
    const valuation = this.valuations[node];
    if (!valuation) return sheet?.input === undefined ? undefined : this.input(sheet.input, spare);
    for (const position of valuation.uses) this.input(position);
    valuation.polynomial?.evaluate(spare, this.length);
    return this.finished(node, spare);
  }

  sheet(node: number, spare: Vector): Vector {
    const values = this.values(node, spare);
    return values
      ? this.asSheet(node, values, spare)
      : spare.fill(this.model.nodes[node].sheet?.nav ?? 0, 0, this.length);
  }

  sheetsInTurn(nodes: readonly number[], pool: VectorPool): Pick<Block, "sheet"> {
    if (this.length < WORTH_BATCHES) return this;
    const batches = this.batches.get(nodes) ?? batchesOf(nodes, this.valuations);
    this.batches.set(nodes, batches);
    if (batches.size < 2) return this;
    const outs: Vector[] = [];
    let evaluated: Batch | undefined;
    const sheet: Block["sheet"] = (node, spare) => {
      const batch = batches.get(node);
      if (!batch) return this.sheet(node, spare);
      if (batch !== evaluated) {
        for (const position of batch.uses) this.input(position);
        while (outs.length < batch.nodes.length) outs.push(pool.take());
        Polynomial.evaluateTogether(batch.polynomials, outs, this.length);
        evaluated = batch;
      }
      const values = this.asSheet(node, this.finished(node, outs[batch.nodes.indexOf(node)]), spare);
      // The next batch needs its vectors back. Adding −0 copies every value as it is, even −0.
      return values === spare ? spare : affine(spare, 1, values, -0, this.length);
    };
    return { sheet };
  }

  rate(position: number): Vector | number {
    const { currency, base, input, scale = 1 } = this.model.rates[position];
    if (input === undefined) return base;
    const scaled = this.scaledRates[position];
    const rates = scaled ? affine(scaled, scale, this.input(input), 0, this.length) : this.input(input);
    const bad = this.stressed[input] ? rates.subarray(0, this.length).findIndex((rate) => rate <= 0) : -1;
    return bad < 0
      ? rates
      : refuse(
          "stresses",
          `a stress takes the rate of ${currency} to ${rates[bad]} in scenario ${shown(this.inputs.name(bad))}; a rate is above 0. Use a smaller shock.`,
        );
  }

  /** The values of a node's valuation, checked. Those of its polynomial are in `out` already. */
  private finished(node: number, out: Vector): Vector {
    const { finish, uses } = this.valuations[node] as Valuation;
    const values = finish(out, this.length);
    const bad = isAmount(sum(values, this.length))
      ? -1
      : values.subarray(0, this.length).findIndex((x) => !isAmount(x));
    if (bad < 0) return values;
    const factors = this.model.factors
      .filter(({ input }) => uses.includes(input))
      .slice(0, 8)
      .map(({ name, input }) => `${name} = ${Number(this.input(input)[bad].toPrecision(6))}`);
    return refuse(
      "scenarios.valuations",
      `${this.model.nodes[node].id} is ${values[bad]} in scenario ${shown(this.inputs.name(bad))}${factors.length > 0 ? `, where ${factors.join(", ")}` : ""}. A valuation must be finite everywhere: bound its arguments with min or max.`,
    );
  }

  private asSheet(node: number, values: Vector, spare: Vector): Vector {
    const { nav = 0, reference = 0, exposure = 1 } = this.model.nodes[node].sheet ?? {};
    const scale = valuesOf(this.model, this.model.nodes[node].sheet) === "loss" ? -exposure : exposure;
    const shift = nav - scale * reference;
    return scale === 1 && shift === 0 ? values : affine(spare, scale, values, shift, this.length);
  }

  private input(position: number, spare?: Vector): Vector {
    const values = this.inputs.input(position, spare);
    const stressed = this.stressed[position];
    const { scale = 1, shift = 0 } = this.model.inputs[position];
    return stressed ? affine(stressed, scale, values, shift, this.length) : values;
  }
}

/** Made-up scenarios, whose values the caller writes into `vectors`. */
export function madeUpInputs(vectors: readonly Vector[], capacity: number, name: string): Inputs & { length: number } {
  return { length: capacity, capacity, vectors, input: (position) => vectors[position], name: () => name };
}

/** One made-up scenario, with a value for each of `Model.inputs`. It lives within the current `withScratch` call. */
export function pointInputs(values: readonly number[], name: string): Inputs {
  return madeUpInputs(
    values.map((value) => vectorOf([value])),
    1,
    name,
  );
}

/** The value of each input that means no change, as it is read: before the scale and shift of any stress. */
export function baseInputs({ inputs, nodes, rates, factors }: Model): number[] {
  const point = inputs.map(() => 0);
  for (const { sheet } of nodes) if (sheet?.input !== undefined) point[sheet.input] = sheet.reference;
  // A rate's base has been moved already, unlike a factor's.
  for (const { input, base } of rates)
    if (input !== undefined) point[input] = (base - (inputs[input].shift ?? 0)) / (inputs[input].scale ?? 1);
  for (const { input, base } of factors) point[input] = base;
  return point;
}

/** What each valuation or column gives with every input at its base value. */
export function valuesAtBase(model: Model, name = "base"): (number | undefined)[] {
  const point = baseInputs(model);
  return withScratch(() => {
    const block = new InputBlock(model, pointInputs(point, name));
    const spare = newVector(1);
    return model.nodes.map((_, node) => block.values(node, spare)?.[0]);
  });
}

/** The base case as a block of one scenario: each balance sheet at its `nav`, and each rate at its `base`. */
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

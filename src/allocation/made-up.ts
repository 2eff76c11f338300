import { Aggregation } from "../engine/aggregation.js";
import type { Group } from "../engine/group.js";
import { newVector, type Vector, withScratch } from "../numerics/scratch.js";
import { InputBlock, madeUpInputs } from "../scenarios/block.js";
import { InputReader } from "../scenarios/input-reader.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import { columnsFor } from "./parts.js";

const ROWS = 1024;

/** Writes the inputs of the made-up scenarios start..start + length. */
export type MakeUp = (inputs: readonly Vector[], start: number, length: number) => void;

/** The loss of `top` in made-up scenarios. `visit` sees each block's aggregation, with its vectors kept. */
export function lossesInMadeUp(
  group: Group,
  top: number,
  count: number,
  makeUp: MakeUp,
  visit?: (pass: Aggregation, start: number) => void,
): Float64Array {
  const losses = new Float64Array(count);
  const { nav: base } = group.nodes[top].base;
  withScratch(() => {
    const inputs = madeUpInputs(
      group.model.inputs.map(() => newVector(ROWS)),
      ROWS,
      "made up for this allocation",
    );
    const block = new InputBlock(group.model, inputs);
    const pass = new Aggregation(group, ROWS, { top, keep: visit !== undefined });
    for (let start = 0; start < count; start += ROWS) {
      const length = Math.min(ROWS, count - start);
      inputs.length = length;
      makeUp(inputs.vectors, start, length);
      pass.run(block, (node, nav) => {
        if (node === top) for (let i = 0; i < length; i++) losses[start + i] = base - nav[i];
      });
      visit?.(pass, start);
    }
  });
  return losses;
}

/** Every input in every scenario, read or simulated, as a column for each of `Model.inputs`. */
export function allInputs({ model }: Group, scenarios: Scenarios): Float64Array[] {
  const columns = columnsFor(model.inputs.length, scenarios.count);
  withScratch(() => {
    const reader = new InputReader(model, scenarios, ROWS);
    for (let start = 0; start < scenarios.count; start += ROWS) {
      reader.seek(start, Math.min(ROWS, scenarios.count - start));
      for (const [position, column] of columns.entries())
        column.set(reader.input(position).subarray(0, reader.length), start);
    }
  });
  return columns;
}

/** The copula's variables in every scenario, in the order of `Simulator.joined`. */
export function allLatents({ model }: Group, { simulator, count }: Scenarios): Float64Array[] {
  const latents = columnsFor(simulator?.joined.length ?? 0, count);
  withScratch(() => {
    const draw = simulator?.open();
    const discarded = new Float64Array(ROWS);
    for (let start = 0; start < count; start += ROWS)
      draw?.(
        start,
        Math.min(ROWS, count - start),
        model.inputs.map(() => discarded),
        latents.map((latent) => latent.subarray(start)),
      );
  });
  return latents;
}

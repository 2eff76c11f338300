import { isRisky, type Model } from "../model/model.js";
import { newVector, withScratch } from "../numerics/scratch.js";
import { InputBlock } from "./block.js";
import { InputReader } from "./input-reader.js";
import type { Scenarios } from "./scenarios.js";

function valuedNodes({ nodes }: Model): number[] {
  return nodes.flatMap(({ sheet }, node) => (isRisky(sheet) && sheet.valuation ? [node] : []));
}

/** Every input, then every valued node. */
export function exportedNames(model: Model): string[] {
  return [...model.inputs.map(({ name }) => name), ...valuedNodes(model).map((node) => model.nodes[node].id)];
}

/** The columns of `exportedNames` in some rows. A node's values are as its valuation gives them. */
export function exportedRows(model: Model, scenarios: Scenarios, start: number, length: number): Float64Array[] {
  const nodes = valuedNodes(model);
  const columns = exportedNames(model).map(() => new Float64Array(length));
  withScratch(() => {
    const reader = new InputReader(model, scenarios, 4096);
    const block = new InputBlock(model, reader);
    const spare = newVector(reader.capacity);
    for (let done = 0; done < length; done += reader.capacity) {
      reader.seek(start + done, Math.min(reader.capacity, length - done));
      columns.forEach((column, k) => {
        const values =
          k < model.inputs.length ? reader.input(k) : (block.values(nodes[k - model.inputs.length], spare) ?? spare);
        column.set(values.subarray(0, reader.length), done);
      });
    }
  });
  return columns;
}

import type { Model } from "../model/model.js";
import { valuesOf } from "../model/model.js";
import { inputsIn } from "../model/risk/expression.js";
import { newVector, withScratch } from "../numerics/scratch.js";
import { InputBlock } from "./block.js";
import { InputReader } from "./input-reader.js";
import type { Scenarios } from "./scenarios.js";

/** How the losses of several scenario files move together. */
export interface FileDependence {
  /** The files that hold balance sheets, in the order of the model's list. */
  files: string[];
  /** The copula by which their rows were put in order; null if they were joined on their ids. */
  join: { type: "gaussian" | "t"; df: number | null; seed: number } | null;
  /** Spearman's rank correlations under that copula; null without one. */
  wanted: number[][] | null;
  /** Spearman's rank correlations of the files' total losses as they are joined; null for a loss that never varies. */
  reached: (number | null)[][];
  /** The scenarios on which `reached` is measured. Of long files that are joined on their ids, it is a sample. */
  scenarios: number;
}

/**
 * The sum of the losses of the balance sheets that some columns settle by themselves, in the model's currency at base
 * rates, and but for a constant. Undefined if they settle none.
 */
export function totalLoss(model: Model, scenarios: Scenarios): Float64Array | undefined {
  const isAtHand = (input: number): boolean => scenarios.columns[input] !== undefined;
  const nodes = model.nodes.flatMap(({ sheet, currency }, node) => {
    const inputs = sheet?.valuation ? [...inputsIn(sheet.valuation)] : sheet?.input === undefined ? [] : [sheet.input];
    const rate = model.rates.find((one) => one.currency === currency)?.base ?? 1;
    return inputs.length > 0 && inputs.every(isAtHand)
      ? [{ node, weight: valuesOf(model, sheet) === "loss" ? rate : -rate }]
      : [];
  });
  if (nodes.length === 0) return undefined;
  const losses = new Float64Array(scenarios.count);
  withScratch(() => {
    const reader = new InputReader(model, scenarios, 4096);
    const block = new InputBlock(model, reader);
    const spare = newVector(reader.capacity);
    for (let start = 0; start < scenarios.count; start += reader.capacity) {
      reader.seek(start, Math.min(reader.capacity, scenarios.count - start));
      for (const { node, weight } of nodes) {
        const values = block.values(node, spare) ?? spare;
        for (let i = 0; i < reader.length; i++) losses[start + i] += weight * values[i];
      }
    }
  });
  return losses;
}

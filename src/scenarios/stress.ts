import { refuse } from "../model/faults.js";
import { type Model, riskFreeSheet, type Stress, valuesOf } from "../model/model.js";
import { valuesAtBase } from "./block.js";

/** The model with its base case and every scenario moved by the same shock. */
export function stressed(model: Model, { name, moves, shocks }: Stress): Model {
  const inputs = [...model.inputs];
  for (const { factor, how, value } of moves) {
    const { input, base } = model.factors[factor];
    inputs[input] = { ...inputs[input], shift: how === "set" ? value - base : value };
  }
  const [before, after] = [valuesAtBase(model), valuesAtBase({ ...model, inputs }, `base under ${name}`)];
  const nodes = model.nodes.map((node, i) => {
    const shock = shocks.find(({ id }) => id === node.id)?.amount ?? 0;
    const moved = (after[i] ?? 0) - (before[i] ?? 0);
    if (shock === 0 && moved === 0) return node;
    const sheet = node.sheet ?? riskFreeSheet(0);
    return {
      ...node,
      sheet: {
        ...sheet,
        reference: sheet.reference + moved,
        nav: sheet.nav + shock + (valuesOf(model, sheet) === "loss" ? -1 : 1) * sheet.exposure * moved,
      },
    };
  });
  const rates = model.rates.map((rate) => ({ ...rate, base: rate.base + (inputs[rate.input ?? -1]?.shift ?? 0) }));
  const spent = rates.find(({ base }) => base <= 0);
  if (spent) refuse("stresses", `${name} takes the rate of ${spent.currency} to ${spent.base}; a rate is above 0.`);
  return { ...model, inputs, nodes, rates, stresses: [] };
}

import { refuse } from "../model/faults.js";
import { type BalanceSheet, type Input, type Model, riskFreeSheet, type Stress, valuesOf } from "../model/model.js";
import { pow } from "../numerics/elementary.js";
import { valuesAtBase } from "./block.js";

/** Takes a value x to scale · x + shift. */
type Movement = Pick<Input, "scale" | "shift">;

/** A value of an input, after the stresses and changes of rate that its model is under. */
export function moved(value: number, { scale = 1, shift = 0 }: Movement = {}): number {
  return scale * value + shift;
}

/** The base of a factor's or a rate's input, after the stresses that the model is already under. */
function baseOf({ factors, rates, inputs }: Model, position: number): number {
  const factor = factors.find(({ input }) => input === position);
  return factor ? moved(factor.base, inputs[position]) : (rates.find(({ input }) => input === position)?.base ?? 0);
}

/** What a multiple of a stress does to the inputs that it moves, by their positions in `Model.inputs`. */
export function movementsOf(model: Model, { moves, rates }: Stress, multiple = 1): Map<number, Movement> {
  const movements = new Map<number, Movement>();
  for (const { factor, how, value } of moves) {
    const { input } = model.factors[factor];
    const distance = how === "set" ? value - baseOf(model, input) : value;
    movements.set(input, how === "scale" ? { scale: pow(value, multiple) } : { shift: multiple * distance });
  }
  for (const { rate, scale } of rates) {
    const { input } = model.rates[rate];
    if (input !== undefined) movements.set(input, { scale: pow(scale, multiple) });
  }
  return movements;
}

/** How far the base of a node's column moves. A column of NAVs has the node's own base, whatever its factor's is. */
function columnChange(
  model: Model,
  sheet: BalanceSheet,
  input: number,
  { scale = 1, shift = 0 }: Movement = {},
): number {
  if (scale === 1) return shift;
  return (scale - 1) * (valuesOf(model, sheet) === "nav" ? sheet.reference : baseOf(model, input)) + shift;
}

/** The changed items or, if none has changed, the very same list, by which a pass knows that it can reuse its sums. */
function changing<Item>(items: Item[], change: (item: Item, position: number) => Item): Item[] {
  const changed = items.map(change);
  return changed.every((item, position) => item === items[position]) ? items : changed;
}

/**
 * The model with its base case and every scenario moved by the same shock. It may be under other stresses already.
 * `multiple` multiplies each shift, each amount and the distance that `set` covers, and is the power of each scale.
 * Factors keep their unstressed `base`, to which their inputs' scale and shift apply as to any scenario.
 */
export function stressed(model: Model, stress: Stress, multiple = 1): Model {
  const { name, shocks } = stress;
  const movements = movementsOf(model, stress, multiple);
  const inputs = changing(model.inputs, (input, position) => {
    const movement = movements.get(position);
    if (!movement) return input;
    return { ...input, scale: (input.scale ?? 1) * (movement.scale ?? 1), shift: moved(input.shift ?? 0, movement) };
  });
  const rates = changing(model.rates, (rate, position) => {
    const scale = stress.rates.find((scaled) => scaled.rate === position)?.scale ?? 1;
    const base =
      rate.input === undefined ? rate.base * pow(scale, multiple) : moved(rate.base, movements.get(rate.input));
    return base === rate.base ? rate : { ...rate, base };
  });
  const spent = rates.find(({ base }) => base <= 0);
  if (spent) refuse("stresses", `${name} takes the rate of ${spent.currency} to ${spent.base}; a rate is above 0.`);
  const [before, after] = [valuesAtBase(model), valuesAtBase({ ...model, inputs, rates }, `base under ${name}`)];
  const nodes = model.nodes.map((node, i) => {
    const sheet = node.sheet ?? riskFreeSheet(0);
    const shock = multiple * (shocks.find(({ id }) => id === node.id)?.amount ?? 0);
    const change =
      sheet.input === undefined || sheet.valuation
        ? (after[i] ?? 0) - (before[i] ?? 0)
        : columnChange(model, sheet, sheet.input, movements.get(sheet.input));
    if (shock === 0 && change === 0) return node;
    return {
      ...node,
      sheet: {
        ...sheet,
        reference: sheet.reference + change,
        nav: sheet.nav + shock + (valuesOf(model, sheet) === "loss" ? -1 : 1) * sheet.exposure * change,
      },
    };
  });
  return { ...model, inputs, nodes, rates, stresses: [] };
}

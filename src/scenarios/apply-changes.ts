import { type Changes, withChanges } from "../model/changes.js";
import { Diagnostics, refuse } from "../model/faults.js";
import { positive } from "../model/fields.js";
import type { Model } from "../model/model.js";
import { rateNamed } from "../model/rate-changes.js";
import { stressed } from "./stress.js";

/** The model at another base rate. Every scenario's rate moves in proportion, and so do the valuations that use it. */
function atBaseRate(model: Model, rate: number, base: number, name: string): Model {
  const scale = base / model.rates[rate].base;
  if (scale === 1) return model;
  const moved = stressed(model, { name, moves: [], shocks: [], rates: [{ rate, scale }] });
  return { ...moved, rates: moved.rates.with(rate, { ...moved.rates[rate], base }), stresses: model.stresses };
}

/**
 * A copy of the model with a user's changes made: base exchange rates first, and then all that `withChanges` takes.
 * @example applyChanges(model, { "USD.base": 0.8, "Life.maxTransfer": 50 })
 */
export function applyChanges(
  model: Model,
  changes: Changes,
  where: string | ((key: string) => string) = "--set",
): Model {
  const diagnostics = new Diagnostics();
  let changed = model;
  const others = Object.entries(changes).filter(([key, given]) => {
    const place = typeof where === "string" ? where : where(key);
    return diagnostics.collect(() => {
      const rate = rateNamed(model, key, place);
      if (rate === undefined) return true;
      const read = positive.safeParse(given);
      if (!read.success) refuse(place, `${key} ${read.error.issues[0].message}`);
      changed = atBaseRate(changed, rate, read.data, key);
      return false;
    });
  });
  const result = diagnostics.collect(() => withChanges(changed, Object.fromEntries(others), where));
  diagnostics.stopIfFaulty();
  return result as Model;
}

import { numericField } from "../model/changes.js";
import { counted, refuse, shown } from "../model/faults.js";
import { isAmount, readRatio, type Share } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import type { Model } from "../model/model.js";
import { isMap } from "../model/validate.js";
import { applyChanges } from "../scenarios/apply-changes.js";

/** Evenly spaced values with both ends, or the values themselves. */
export type Sweep = { from: Share; to: Share; points: number } | readonly Share[];

/** A value for a field, which must be one that the field allows. */
export function valueFor(model: Model, key: string, given: unknown, place: string): number {
  applyChanges(model, { [key]: given as Share }, place);
  const value = readRatio(given);
  return isAmount(value) ? value : refuse(place, `${key} cannot run to ${shown(given)}. Give a number.`);
}

function valuesOf(model: Model, key: string, sweep: unknown): number[] {
  numericField(model, key, "--sweep");
  if (Array.isArray(sweep) && sweep.length > 0) return sweep.map((value) => valueFor(model, key, value, "--sweep"));
  if (!isMap(sweep) || Object.keys(sweep).sort().join() !== "from,points,to")
    refuse(
      "--sweep",
      `${key} needs from, to and points, or a list of values. On the command line, write ${key}=0:100:11.`,
    );
  const points = sweep.points as number;
  if (!Number.isInteger(points) || points < 2 || points > LIMITS.jobs)
    refuse(
      "--sweep",
      `${key} has ${shown(points)} points; it needs a whole number from 2 to ${LIMITS.jobs}. The form is FROM:TO:POINTS.`,
    );
  const [from, to] = [sweep.from, sweep.to].map((end) => valueFor(model, key, end, "--sweep"));
  return Array.from({ length: points }, (_, i) =>
    i === points - 1 ? to : Number((from + ((to - from) * i) / (points - 1)).toPrecision(15)),
  );
}

/** Every combination of the values, checked against the model. */
export function sweepPoints(model: Model, sweeps: Readonly<Record<string, Sweep>>): Record<string, number>[] {
  const axes = Object.entries(sweeps).map(([key, sweep]) => ({ key, values: valuesOf(model, key, sweep) }));
  if (axes.length < 1 || axes.length > 2)
    refuse("--sweep", `${counted(axes.length, "field")} cannot be swept. Name one or two.`);
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size > LIMITS.jobs)
    refuse(
      "--sweep",
      `this makes ${counted(size, "point")}; the limit is ${counted(LIMITS.jobs, "point")}. Use fewer.`,
    );
  const points = axes.reduce<Record<string, number>[]>(
    (sets, { key, values }) => sets.flatMap((set) => values.map((value) => ({ ...set, [key]: value }))),
    [{}],
  );
  if (axes.length > 1) for (const set of points) applyChanges(model, set, "--sweep");
  return points;
}

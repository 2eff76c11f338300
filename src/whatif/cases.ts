import type * as z from "zod/mini";
import { checkInstruments } from "../model/check-instruments.js";
import { Diagnostics } from "../model/faults.js";
import { BrokenRule, byName, field, isAmount, section, text } from "../model/fields.js";
import type { Model } from "../model/model.js";
import { changesSchema, instrumentSchema, list } from "../model/schema.js";
import { Checker, type Locate } from "../model/validate.js";
import { applyChanges } from "../scenarios/apply-changes.js";
import { hedged, hedgeSchema } from "./hedge.js";
import { moved, sold } from "./restructure.js";

const price = field<number | "nav", number | "nav">({}, (value) =>
  value === "nav" || isAmount(value)
    ? value
    : new BrokenRule("a price is an amount, or nav for the group's share of the base NAV."),
);

const caseSchema = section(
  {},
  {
    sell: byName(price),
    move: byName(text),
    hedges: list(hedgeSchema),
    instruments: list(instrumentSchema),
    set: changesSchema,
  },
);

export type CaseInput = z.input<typeof caseSchema>;

/** A case as it was written. It is plain data, so it can be sent with a job. */
export interface NamedCase {
  id: string;
  written: unknown;
}

/** The scenario columns that a case needs beyond the model's. */
export function columnsOf({ written }: NamedCase): string[] {
  const hedges = new Checker(new Diagnostics(), () => "", written).parse(caseSchema)?.hedges ?? [];
  return hedges.flatMap((hedge) => hedge?.column ?? []);
}

/** The model under a case: its sales first, then its moves, hedges, instruments and settings. */
export function underCase(
  base: Model,
  { id, written }: NamedCase,
  diagnostics: Diagnostics = new Diagnostics(),
  locate: Locate = () => id,
): Model {
  const checker = new Checker(diagnostics, locate, written, `the case ${id}`);
  const { sell = {}, move = {}, hedges = [], instruments, set = {} } = checker.parse(caseSchema) ?? {};
  let model = base;
  for (const [node, amount] of Object.entries(sell)) model = sold(model, node, amount, checker);
  for (const [node, parent] of Object.entries(move)) model = moved(model, node, parent, checker);
  for (const [i, hedge] of hedges.entries()) if (hedge) model = hedged(model, hedge, ["hedges", i], checker);
  const nodes = new Map(model.nodes.map((node) => [node.id, node]));
  const deals = checkInstruments(instruments, nodes, checker, model.instruments);
  return applyChanges({ ...model, nodes: [...nodes.values()], instruments: deals }, set, (key) => locate(["set", key]));
}

import type * as z from "zod/mini";
import { checkNodeName } from "../model/check-rules.js";
import { shown } from "../model/faults.js";
import { amount, BrokenRule, section, text } from "../model/fields.js";
import { type BalanceSheet, type Model, type ModelNode, riskFreeSheet, valuesOf, withCash } from "../model/model.js";
import { sumOf } from "../model/risk/expression.js";
import { parseFormula } from "../model/risk/parse.js";
import { formula } from "../model/risk/schema.js";
import { FUNGIBLE } from "../model/rule-fields.js";
import type { Checker, Path } from "../model/validate.js";
import { valuesAtBase } from "../scenarios/block.js";

/** A hedge as a case writes it: valued by a `payoff` formula, or by a scenario `column` and its base `nav`. */
export const hedgeSchema = section(
  { id: text, parent: text },
  { payoff: formula, column: text, nav: amount, cost: amount },
);
type Hedge = z.output<typeof hedgeSchema>;

function sheetOf(
  model: Model,
  { id, payoff, column, nav }: Hedge,
  path: Path,
  checker: Checker,
): BalanceSheet | undefined {
  if ((payoff === undefined) === (column === undefined) || (payoff !== undefined && nav !== undefined)) {
    checker.fault(path, `the hedge ${id} needs either a payoff, or a column and its nav.`);
    return undefined;
  }
  if (payoff === undefined) {
    const input = model.inputs.findIndex(({ name }) => name === column);
    if (nav === undefined && valuesOf(model, { input }) === "nav")
      checker.fault(path, `the hedge ${id} needs a nav: the base value of its column.`);
    return {
      nav: nav ?? 0,
      reference: valuesOf(model, { input }) === "nav" ? (nav ?? 0) : 0,
      exposure: 1,
      input,
    };
  }
  const names = new Map([
    ...model.inputs.map(({ name }, i) => [name, i] as const),
    ...model.factors.map(({ name, input }) => [name, input] as const),
  ]);
  const parsed = parseFormula(payoff, names);
  if (parsed instanceof BrokenRule) {
    checker.fault([...path, "payoff"], `the payoff of ${id} ${parsed.rule}`);
    return undefined;
  }
  // A payoff is a value, whereas the model's valuations may be losses.
  const sign = model.values === "loss" ? -1 : 1;
  const sheet = { ...riskFreeSheet(0), valuation: sumOf([{ coefficient: sign, of: parsed }]) };
  const reference = valuesAtBase({ ...model, nodes: [...model.nodes, { id, owners: [], rule: FUNGIBLE, sheet }] }).at(
    -1,
  ) as number;
  return { ...sheet, reference, nav: sign * reference + 0 };
}

/** Adds a hedge bought from outside the group, as a leaf. Its parent pays the cost, by default its base value. */
export function hedged(model: Model, hedge: Hedge, path: Path, checker: Checker): Model {
  const { id, parent, cost } = hedge;
  const byId = new Map(model.nodes.map((node) => [node.id, node]));
  if (byId.has(id) || model.instruments.some((instrument) => instrument.id === id))
    checker.fault(
      [...path, "id"],
      `the id ${shown(id)} is already that of a node or an instrument. Give the hedge its own id.`,
    );
  const sheet = sheetOf(model, hedge, path, checker);
  if (!checkNodeName(parent, [...path, "parent"], byId, checker) || !sheet) return model;
  const leaf: ModelNode = {
    id,
    owners: [{ id: parent, share: 1 }],
    currency: byId.get(parent)?.currency,
    sheet,
    rule: FUNGIBLE,
  };
  return {
    ...model,
    nodes: [...model.nodes.map((node) => (node.id === parent ? withCash(node, -(cost ?? sheet.nav)) : node)), leaf],
  };
}

import type { Changes } from "./changes.js";
import { checkHierarchy, type PlacedNode } from "./check-hierarchy.js";
import { checkInstruments } from "./check-instruments.js";
import { checkPlan } from "./check-plan.js";
import { checkProjection } from "./check-projection.js";
import { checkRates } from "./check-rates.js";
import { checkRules } from "./check-rules.js";
import { checkSolvency } from "./check-solvency.js";
import { counted, type Diagnostics, refuse } from "./faults.js";
import { keysOf } from "./fields.js";
import { InputList } from "./inputs.js";
import { LIMITS } from "./limits.js";
import { type BalanceSheet, type Model, type ModelNode, riskFreeSheet } from "./model.js";
import { checkFactors } from "./risk/check-factors.js";
import { checkJoin } from "./risk/check-join.js";
import { checkSimulation } from "./risk/check-simulation.js";
import { checkStresses } from "./risk/check-stresses.js";
import { checkValuations } from "./risk/check-valuations.js";
import type { Expression } from "./risk/expression.js";
import { FUNGIBLE } from "./rule-fields.js";
import { LAYOUT_FIELDS, modelSchema, READING_FIELDS, type WrittenModel } from "./schema.js";
import { Checker, isMap, type Locate } from "./validate.js";

/** A `nav` that is left out reads as NaN here: the base row or `values` settles it once the scenarios are read. */
function sheetOf(
  { id, written, path, isLeaf }: PlacedNode,
  valuation: Expression | undefined,
  inputs: InputList,
  checker: Checker,
): BalanceSheet | undefined {
  const { nav, column, riskFree } = written;
  if (written.file !== undefined && (valuation || riskFree))
    checker.fault(
      [...path, "file"],
      `${id} names a file, but ${riskFree ? "is riskFree" : "has a valuation"}, so it reads no column. Remove one of the two.`,
    );
  if (valuation) return { ...riskFreeSheet(nav ?? Number.NaN), valuation };
  if (checker.isFaulted(["scenarios", "valuations", id])) return riskFreeSheet(0);
  if (nav === undefined && !isLeaf && !checker.isFaulted([...path, "nav"])) {
    if (column !== undefined && checker.diagnostics.faults.length === 0)
      checker.fault(
        [...path, "nav"],
        `${id} has a column but no nav. An inner node has a balance sheet of its own only if it states nav.`,
      );
    return undefined;
  }
  if (riskFree && column !== undefined)
    checker.fault([...path, "column"], `${id} is riskFree and has a column. Remove one of the two.`);
  if (riskFree || checker.isFaulted([...path, "riskFree"]) || checker.isFaulted([...path, "column"]))
    return riskFreeSheet(nav ?? Number.NaN);
  return { ...riskFreeSheet(nav ?? Number.NaN), input: inputs.add(column ?? id, path, written.file) };
}

function filesOf(scenarios: WrittenModel["scenarios"]): Pick<Model, "files" | "tableSettings"> {
  const keys = keysOf({ ...READING_FIELDS, ...LAYOUT_FIELDS });
  const common: Model["tableSettings"] = Object.fromEntries(keys.map((key) => [key, scenarios?.[key]]));
  return {
    tableSettings: common,
    files: (scenarios?.file ?? []).flatMap((own) => (own ? [{ ...common, ...own }] : [])),
  };
}

export interface CheckedModel {
  model: Model;
  checker: Checker;
  placed: PlacedNode[];
  /** The model's own `set`, which applies once the base values are known. */
  changes: Changes;
}

/** Checks all that needs no scenario data. Faults go to `diagnostics`; the model is sound only if there are none. */
export function checkModel(input: unknown, locate: Locate, diagnostics: Diagnostics): CheckedModel {
  if (isMap(input) && Array.isArray(input.hierarchy) && input.hierarchy.length > LIMITS.nodes) {
    refuse(
      locate(["hierarchy"]),
      `the hierarchy has ${counted(input.hierarchy.length, "node")}; the limit is ${counted(LIMITS.nodes, "node")}. Merge some leaves.`,
    );
  }
  const checker = new Checker(diagnostics, locate, input);
  const written = checker.parse(modelSchema);
  if (!written) diagnostics.stopIfFaulty();
  const {
    hierarchy = [],
    rules,
    scenarios,
    fx,
    instruments: deals,
    name,
    unit,
    confidence = 0.995,
    measure = "var",
  } = written ?? {};
  const currency = written?.currency ?? hierarchy.find((node) => node && !node.parent && !node.owners)?.currency;
  const placed = checkHierarchy(hierarchy, currency, checker);
  const byId = new Map(placed.map((node) => [node.id, node]));
  const ruleOf = checkRules(rules, byId, checker);
  const inputs = new InputList();
  const factors = checkFactors(
    scenarios,
    isMap(input) && isMap(input.scenarios) ? input.scenarios.factors : undefined,
    inputs,
    checker,
  );
  const valuations = checkValuations(scenarios, factors, byId, checker);
  const nodes = new Map<string, ModelNode>();
  for (const node of placed) {
    const { id, owners } = node;
    nodes.set(id, {
      id,
      name: node.written.name,
      owners,
      currency: node.currency,
      sheet: sheetOf(node, valuations.get(id), inputs, checker),
      rule: ruleOf.get(id) ?? FUNGIBLE,
    });
  }
  const rates = checkRates(fx, currency, placed, inputs, checker);
  const instruments = checkInstruments(deals, nodes, checker);
  const values = scenarios?.values ?? "nav";
  return {
    checker,
    placed,
    changes: written?.set ?? {},
    model: {
      name,
      date: written?.date,
      currency,
      unit,
      confidence,
      measure,
      values,
      nodes: [...nodes.values()],
      inputs: inputs.all,
      ...filesOf(scenarios),
      factors,
      simulate: checkSimulation(scenarios, factors, checker),
      join: checkJoin(scenarios, checker),
      stresses: checkStresses(written?.stresses, { factors, rates, currency }, nodes, checker),
      rates,
      instruments,
      solvency: checkSolvency(written?.solvency, nodes, instruments, checker),
      plan: written && checkPlan(written, nodes, checker),
      projection: written && checkProjection(written, nodes, checker),
    },
  };
}

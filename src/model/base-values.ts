import type { CheckedModel } from "./check-model.js";
import { isAmount } from "./fields.js";
import type { BalanceSheet, Model, ModelNode } from "./model.js";
import { valuesOf } from "./model.js";

function differ(a: number, b: number): boolean {
  return !(Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b)));
}

/**
 * Fills in each `nav` that was left out. `baseRow` holds the base row's values by input; it is undefined when a
 * base row was named but could not be read.
 */
export function withBaseValues(
  { model, placed, checker }: CheckedModel,
  baseRow: ReadonlyMap<number, number> | undefined,
): Model {
  for (const { currency, base, input } of model.rates) {
    const found = baseRow?.get(input ?? -1);
    if (found !== undefined && differ(found, base))
      checker.fault(
        ["fx", currency, "base"],
        `the base rate of ${currency} is ${base}, but the base row has ${found}. Make them agree.`,
      );
  }
  const withNav = (node: ModelNode, nav: number): ModelNode => ({
    ...node,
    sheet: { ...(node.sheet as BalanceSheet), nav, reference: valuesOf(model, node.sheet) === "nav" ? nav : 0 },
  });
  const nodes = model.nodes.map((node, i) => {
    const { id, sheet } = node;
    if (!sheet) return node;
    const path = [...placed[i].path, "nav"];
    const found = baseRow?.get(sheet.input ?? -1);
    if (found !== undefined && !isAmount(found))
      checker.fault(path, `the base row has ${found} for ${id}; it needs a finite number.`);
    if (!Number.isNaN(sheet.nav)) {
      // Under change and loss, a base row of zeros only says that the base case has none.
      if (found !== undefined && differ(found, sheet.nav) && (found !== 0 || valuesOf(model, sheet) === "nav"))
        checker.fault(
          path,
          `${id}.nav is ${sheet.nav}, but the base row has ${found}. Remove the nav, or make them agree.`,
        );
      return withNav(node, sheet.nav);
    }
    // Its valuation gives it, once the bases of the factors are known.
    if (sheet.valuation && model.values === "nav") return node;
    const nav = found ?? (valuesOf(model, sheet) === "nav" ? undefined : 0);
    if (nav === undefined && baseRow && !checker.isFaulted(["scenarios", "values"])) {
      checker.fault(
        path,
        `${id} is a leaf without a nav. Give its base value, or name a baseRow; if the scenarios hold changes or losses, set scenarios.values.`,
      );
    }
    return withNav(node, nav ?? 0);
  });
  return { ...model, nodes };
}

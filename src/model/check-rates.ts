import type { PlacedNode } from "./check-hierarchy.js";
import { shown, suggestion } from "./faults.js";
import type { InputList } from "./inputs.js";
import type { Rate } from "./model.js";
import type { WrittenModel } from "./schema.js";
import type { Checker } from "./validate.js";

/** The rate of every foreign currency that a node is in. */
export function checkRates(
  fx: WrittenModel["fx"],
  currency: string | undefined,
  nodes: readonly PlacedNode[],
  inputs: InputList,
  checker: Checker,
): Rate[] {
  const quoted = new Map(Object.entries(fx ?? {}));
  for (const { id, written, path, owners } of nodes) {
    if (written.currency === undefined || written.currency === currency) continue;
    const place = [...path, "currency"];
    if (currency === undefined)
      checker.fault(
        place,
        `${id} is in ${written.currency}, but the model names no currency. Add currency at the top of the model.`,
      );
    else if (owners.length === 0)
      checker.fault(
        place,
        `the root ${id} is in ${written.currency}, but the model is in ${currency}. They must agree.`,
      );
    else if (!quoted.has(written.currency) && !checker.isFaulted(["fx", written.currency])) {
      checker.fault(
        place,
        `${id} is in ${shown(written.currency)}, which has no rate.${suggestion(written.currency, [currency, ...quoted.keys()], ` Add fx: {${written.currency}: {base: RATE}}.`)}`,
      );
    }
  }
  return [...quoted].flatMap(([name, { base, column }]) => {
    if (name === currency) {
      if (base !== 1 || column)
        checker.fault(["fx", name], `${name} is the model's own currency, whose rate is always 1. Remove it from fx.`);
      return [];
    }
    if (!nodes.some((node) => node.currency === name)) {
      checker.diagnostics.warn(
        "unused-rate",
        `No node is in ${name}, so its rate is not used. A node states its currency in the hierarchy.`,
      );
      return [];
    }
    return [
      {
        currency: name,
        base,
        input: column === undefined ? undefined : inputs.addRate(column, ["fx", name, "column"]),
      },
    ];
  });
}

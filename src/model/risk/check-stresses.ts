import { checkNodeName } from "../check-rules.js";
import { shown, suggestion } from "../faults.js";
import type { Factor, ModelNode, Stress } from "../model.js";
import type { WrittenModel } from "../schema.js";
import type { Checker } from "../validate.js";

/** The stresses in the order written, with each factor's name turned into its position in `factors`. */
export function checkStresses(
  written: WrittenModel["stresses"],
  factors: readonly Factor[],
  nodes: ReadonlyMap<string, ModelNode>,
  checker: Checker,
): Stress[] {
  const names = factors.map(({ name }) => name);
  return Object.entries(written ?? {}).map(([name, { set = {}, shift = {}, nav = {} }]) => {
    const path = ["stresses", name];
    const moves = (["set", "shift"] as const).flatMap((how) =>
      Object.entries({ set, shift }[how]).map(([key, value]) => {
        const factor = names.indexOf(key.normalize());
        if (factor < 0)
          checker.fault(
            [...path, how, key],
            `the stress ${name} names ${shown(key)}, which is not a factor.${suggestion(key, names, " List it under scenarios.factors; a node is shocked under nav.")}`,
          );
        else if (how === "shift" && Object.hasOwn(set, key))
          checker.fault([...path, how, key], `the stress ${name} both sets and shifts ${key}. Keep one.`);
        return { factor, how, value };
      }),
    );
    const shocks = Object.entries(nav).map(([id, amount]) => ({ id: id.normalize(), amount }));
    for (const { id } of shocks) checkNodeName(id, [...path, "nav", id], nodes, checker);
    if (moves.length + shocks.length === 0 && checker.diagnostics.faults.length === 0)
      checker.fault(path, `the stress ${name} changes nothing. Give it set, shift or nav.`);
    return { name, moves, shocks };
  });
}

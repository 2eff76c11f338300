import type { PlacedNode } from "../check-hierarchy.js";
import { checkNodeName } from "../check-rules.js";
import { shown } from "../faults.js";
import { BrokenRule } from "../fields.js";
import type { Factor } from "../model.js";
import type { WrittenModel } from "../schema.js";
import type { Checker, Path } from "../validate.js";
import { constant, type Expression, sumOf } from "./expression.js";
import { parseFormula } from "./parse.js";

/** Each valued node's expression, by id: a formula, or the terms of a proxy times their coefficients. */
export function checkValuations(
  scenarios: WrittenModel["scenarios"],
  factors: readonly Factor[],
  nodes: ReadonlyMap<string, PlacedNode>,
  checker: Checker,
): Map<string, Expression> {
  const positions = new Map(factors.map(({ name, input }) => [name, input]));
  const parsed = new Map<string, Expression>();
  const parse = (text: string, path: Path, subject: string): Expression => {
    const result = parsed.get(text) ?? parseFormula(text, positions);
    if (result instanceof BrokenRule) checker.fault(path, `${subject} ${result.rule}`);
    const expression = result instanceof BrokenRule ? constant(0) : result;
    parsed.set(text, expression);
    return expression;
  };
  const valuations = new Map<string, Expression>();
  const add = (key: string, path: Path, expression: Expression): void => {
    const id = key.normalize();
    const node = nodes.get(id);
    if (!checkNodeName(id, path, nodes, checker) || !node) return;
    if (valuations.has(id)) checker.fault(path, `${id} has both a valuation and a proxy. Keep one.`);
    else if (node.written.riskFree || node.written.column !== undefined)
      checker.fault(
        path,
        `${id} has a valuation, and also ${node.written.riskFree ? "is riskFree" : "a column"}. Keep one.`,
      );
    valuations.set(id, expression);
  };
  for (const [id, text] of Object.entries(scenarios?.valuations ?? {})) {
    const path = ["scenarios", "valuations", id];
    add(id, path, parse(text, path, `the valuation of ${id}`));
  }
  for (const [id, terms] of Object.entries(scenarios?.proxies ?? {})) {
    const path = ["scenarios", "proxies", id];
    add(
      id,
      path,
      sumOf(
        Object.entries(terms).map(([term, coefficient]) => ({
          coefficient,
          of: parse(term, [...path, term], `the term ${shown(term)}`),
        })),
      ),
    );
  }
  return valuations;
}

import type { PlacedNode } from "./check-hierarchy.js";
import { shown, suggestion } from "./faults.js";
import type { Rule } from "./rule-fields.js";
import { FUNGIBLE, TRANSFER_FIELDS } from "./rule-fields.js";
import type { WrittenModel, WrittenRule } from "./schema.js";
import type { Checker, Path } from "./validate.js";

/** Says that a name is not that of a node, and returns whether it is. */
export function checkNodeName(id: string, path: Path, nodes: ReadonlyMap<string, unknown>, checker: Checker): boolean {
  if (!nodes.has(id) && nodes.size > 0) {
    const owner = path.at(-1) === id ? checker.subject(path.slice(0, -1)) : checker.subject(path);
    checker.fault(
      path,
      `${owner} names ${shown(id)}, which is not in the hierarchy.${suggestion(id, nodes.keys(), " Use the id of a node.")}`,
    );
  }
  return nodes.has(id);
}

function stated(rule: WrittenRule | undefined): Partial<Rule> {
  return Object.fromEntries(Object.entries(rule ?? {}).filter(([, value]) => value !== undefined));
}

function checkSchedule(own: Partial<Rule>, merged: Partial<Rule>, path: Path, checker: Checker): void {
  const replaced = TRANSFER_FIELDS.filter((field) => field in own);
  if (merged.schedule && replaced.length > 0) {
    checker.fault(
      [...path, replaced[0]],
      `${checker.subject(path)} has a schedule, which replaces ${replaced.join(" and ")}. Remove one, or write schedule: none.`,
    );
  }
}

/** Each node's rule, by id, with the defaults filled in. */
export function checkRules(
  rules: WrittenModel["rules"],
  nodes: ReadonlyMap<string, PlacedNode>,
  checker: Checker,
): Map<string, Rule> {
  const defaults = stated(rules?.defaults);
  checkSchedule(defaults, defaults, ["rules", "defaults"], checker);
  const general = { ...FUNGIBLE, ...defaults };
  const result = new Map([...nodes.values()].map(({ id, owners }) => [id, owners.length > 0 ? general : FUNGIBLE]));
  for (const [key, written] of Object.entries(rules?.nodes ?? {})) {
    const id = key.normalize();
    const path = ["rules", "nodes", key];
    const own = stated(written);
    const node = nodes.get(id);
    if (!checkNodeName(id, path, nodes, checker) || !node || Object.keys(own).length === 0) continue;
    if (node.owners.length === 0 && !checker.isFaulted([...node.path, "parent"])) {
      checker.fault(
        path,
        `${id} is the root, which passes nothing up and so has no rule. Remove the rule, or add a parent above ${id}.`,
      );
    }
    const rule = { ...general, ...own };
    checkSchedule(own, rule, path, checker);
    if (own.maxTaxRelief !== undefined && own.maxTaxRelief < Infinity && rule.taxRate === 0) {
      checker.diagnostics.warn("idle-limit", `${id} has a maxTaxRelief but no taxRate, so the limit does nothing.`);
    }
    result.set(id, rule);
  }
  return result;
}

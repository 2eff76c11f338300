// Changes in words, and how the model stood when each was made.
import * as z from "zod/mini";
import type { ChangeValue } from "../model/changes.js";
import { FUNGIBLE, isRuleField, RULE_FIELDS, type Rule, type RuleField } from "../model/rule-fields.js";
import { changeText } from "../report/subject.js";
import type { ModelState } from "../workbench/protocol.js";
import { boxUnit, valueText } from "./box-text.js";

/** `set` is in the model's unit. `over` has, by the same keys, the model's own value and unit that each replaced. */
export const madeSchema = z.object({
  set: z.record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.array(z.array(z.number()))])),
  over: z.record(z.string(), z.string()),
});

/** Some changes, with what they were made over. */
export type Made = z.output<typeof madeSchema>;

interface Target {
  node: ModelState["nodes"][number];
  field: RuleField;
  /** The model's value. */
  value: Rule[RuleField];
}

/** The id in a key such as "Life.retain". */
export function nodeOfKey(key: string): string {
  return key.slice(0, key.lastIndexOf("."));
}

/** A node's old id and its new one. The two change places, so that the same swap undoes a rename. */
export type Swap = readonly [string, string];

/** The same changes after a node is renamed. */
export function swapped<T extends Made>(made: T, [a, b]: Swap): T {
  const follow = (key: string): string => {
    const id = nodeOfKey(key);
    return (id === a ? b : id === b ? a : id) + key.slice(id.length);
  };
  const [set, over] = [made.set, made.over].map((entries) =>
    Object.fromEntries(Object.entries(entries).map(([key, value]) => [follow(key), value])),
  );
  return { ...made, set, over };
}

/** A node's name, or its id if it has none. */
export function nameOf({ id, name }: { id: string; name?: string | null }): string {
  return name ?? id;
}

function targetOf({ nodes, rules }: ModelState, key: string): Target | undefined {
  const position = nodes.findIndex(({ id }) => id === nodeOfKey(key));
  const field = key.slice(key.lastIndexOf(".") + 1);
  if (position < 0 || !isRuleField(field)) return undefined;
  return { node: nodes[position], field, value: (rules[position][field] ?? FUNGIBLE[field]) as Rule[RuleField] };
}

/** The model's own value of a field, in the model's own unit. Undefined if the model has no such field. */
export function modelValueText(model: ModelState, key: string): string | undefined {
  const target = targetOf(model, key);
  if (!target) return undefined;
  const unit = boxUnit(target.node.currency, model.unit, 1);
  const text = valueText(target.field, target.value, unit);
  // A limit that the model lacks has no amount, but a change to it is still in a unit.
  return text === "none" && unit.name ? `none (${unit.name})` : text;
}

/** Such as "Life insurer: most tax relief (maxTaxRelief) 50 EUR millions". `divisor` is the page's. */
export function changeWords(model: ModelState, [key, value]: [string, ChangeValue], divisor: number): string {
  const target = targetOf(model, key);
  const read = target && RULE_FIELDS[target.field].schema.safeParse(value);
  if (!target || !read?.success) return changeText([key, value]);
  const { node, field } = target;
  const { label } = RULE_FIELDS[field];
  const amount = valueText(field, read.data, boxUnit(node.currency, model.unit, divisor));
  return `${nameOf(node)}: ${label[0].toLowerCase()}${label.slice(1)} (${field}) ${amount}`;
}

/** A sentence for each change under which the model's own value, unit or currency has moved since it was made. */
export function movedUnder(model: ModelState, { set, over }: Made): string[] {
  return Object.keys(set).flatMap((key) => {
    const now = modelValueText(model, key);
    return now === undefined || now === over[key]
      ? []
      : `The model's ${key} was ${over[key]} when you changed it, and is now ${now}. Your value still replaces it.`;
  });
}

/** The same changes, taken as made over the model as it now stands. */
export function madeOver(model: ModelState, { set, over }: Made): Made {
  return {
    set,
    over: Object.fromEntries(Object.keys(set).map((key) => [key, modelValueText(model, key) ?? over[key]])),
  };
}

import type { NodeFigures, RunResult } from "../engine/results.js";
import { FUNGIBLE, type Handling, RULE_FIELDS, type Rule, ruleFrom, type StepField } from "../model/rule-fields.js";
import type { ModelState, Question } from "../workbench/protocol.js";
import { type BoxUnit, boxUnit } from "./box-text.js";

/** The node that the panel edits and a sweep varies. */
export interface ChosenNode {
  /** Its figures under the page's changes, and before them. */
  node: NodeFigures;
  before: NodeFigures;
  /** Its rule under the page's changes, and before them. */
  rule: Rule;
  baseline: Handling<"schedule" | "fullDeficit">;
  unit: BoxUnit;
}

/** The node whose limits bind most in the tail, since that is the one to try first. */
export function firstChoice({ nodes }: RunResult): string {
  const weight = ({ limits, owners }: NodeFigures): number =>
    owners.length + Math.max(0, ...limits.map(({ bindingInTail }) => 10 * bindingInTail));
  return nodes.reduce((best, node) => (weight(node) > weight(best) ? node : best)).id;
}

/** All about a node of the baseline. `divisor` is the page's. */
export function chosenNode(
  before: NodeFigures,
  model: ModelState,
  { set }: Question,
  run: RunResult,
  divisor: number,
): ChosenNode {
  const written = model.rules[model.nodes.findIndex(({ id }) => id === before.id)] ?? {};
  const baseline = ruleFrom((field) => written[field] ?? FUNGIBLE[field]);
  return {
    node: run.nodes.find(({ id }) => id === before.id) ?? before,
    before,
    rule: ruleFrom((field) => {
      const read = RULE_FIELDS[field].schema.safeParse(set[`${before.id}.${field}`]);
      return read.success ? read.data : baseline[field];
    }),
    baseline,
    unit: boxUnit(before.currency, run.unit, divisor),
  };
}

/** A round figure beyond which a limit hardly binds. It comes from the baseline, so that it stays put under a drag. */
export function sliderEnd({ before: { nav, standalone }, baseline }: ChosenNode, field: StepField): number {
  if (RULE_FIELDS[field].unit === "share") return 1;
  const value = baseline[field];
  const reach = Math.max(Math.abs(nav) + Math.abs(standalone.smoothedScr), value < Infinity ? 1.2 * value : 0) || 1;
  const step = 10 ** Math.floor(Math.log10(reach)) / 2;
  return Number((Math.ceil(reach / step) * step).toPrecision(3));
}

/** The question without its changes to some fields of the node. */
export function without(question: Question, { node }: ChosenNode, fields: readonly string[]): Question {
  const keys = fields.map((field) => `${node.id}.${field}`);
  return { ...question, set: Object.fromEntries(Object.entries(question.set).filter(([key]) => !keys.includes(key))) };
}

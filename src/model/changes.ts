import type * as z from "zod/mini";
import { totalOf } from "../numerics/statistics.js";
import { largestFirst, percentText } from "./check-hierarchy.js";
import { EXPOSURE_FIELDS, exposureOf, withExposure } from "./exposure.js";
import { Diagnostics, refuse, shown, suggestion } from "./faults.js";
import { amount, nonNegative } from "./fields.js";
import { type Instrument, type Model, type ModelNode, riskFreeSheet } from "./model.js";
import { rateNamed } from "./rate-changes.js";
import type { Unit } from "./rule-fields.js";
import { isRuleField, isTransferField, RULE_FIELDS, RULE_SCHEMAS } from "./rule-fields.js";
import { holding, instrumentSchema } from "./schema.js";

export type ChangeValue = number | string | boolean | readonly (readonly number[])[];
/** New values by `NODE.field`, `INSTRUMENT.field` or `CURRENCY.base`, such as { "Life.maxTransfer": 50 }. */
export type Changes = Readonly<Record<string, ChangeValue>>;

const NODE_CHANGES: Record<string, z.ZodMiniType> = {
  ...RULE_SCHEMAS,
  nav: amount,
  exposure: nonNegative,
  branchExposure: nonNegative,
  ownership: holding,
};

/** The node or instrument, and its field, that a key names. */
interface ChangeTarget {
  node?: ModelNode;
  instrument?: Instrument;
  field: string;
  owner?: string;
  schema: z.ZodMiniType;
}

function fieldsOf({ type }: Instrument): Record<string, z.ZodMiniType> {
  const shape = instrumentSchema.def.options.find((option) => option.shape.type.def.values[0] === type)?.shape ?? {};
  return Object.fromEntries(
    Object.entries<z.ZodMiniType>(shape).filter(([key]) => !["type", "from", "to", "id"].includes(key)),
  );
}

function targetOf(model: Model, key: string, place: string): ChangeTarget {
  // Ids may hold dots, so the key is matched against the ids rather than split.
  const held = model.nodes.find(({ id }) => key.startsWith(`${id}.owners.`));
  if (held) {
    const owner = key.slice(`${held.id}.owners.`.length);
    if (!held.owners.some(({ id }) => id === owner))
      refuse(
        place,
        `${shown(owner)} is not an owner of ${held.id}. Its owners are ${held.owners.map(({ id }) => id).join(", ") || "none"}.`,
      );
    return { node: held, field: "ownership", owner, schema: holding };
  }
  const dot = key.lastIndexOf(".");
  if (dot < 1) refuse(place, `${shown(key)} names no field. Write NODE.field, as in Life.maxTransfer.`);
  const id = key.slice(0, dot);
  const field = key.slice(dot + 1);
  const node = model.nodes.find((candidate) => candidate.id === id);
  const instrument = model.instruments.find((candidate) => candidate.id === id);
  if (!node && !instrument)
    refuse(
      place,
      `${shown(id)} is not a node or an instrument of the model.${suggestion(
        id,
        [...model.nodes, ...model.instruments].map((item) => item.id),
      )}`,
    );
  const fields = instrument ? fieldsOf(instrument) : NODE_CHANGES;
  if (!Object.hasOwn(fields, field))
    refuse(
      place,
      `${id} has no field ${shown(field)} to change.${suggestion(field, Object.keys(fields), ` The fields are ${Object.keys(fields).join(", ")}.`)}`,
    );
  return { node, instrument, field, schema: fields[field] };
}

function changedNode(node: ModelNode, { field, owner }: ChangeTarget, value: unknown, place: string): ModelNode {
  const { id, sheet, owners, rule } = node;
  if (field === "nav") return { ...node, sheet: { ...(sheet ?? riskFreeSheet(0)), nav: value as number } };
  if (owners.length === 0) refuse(place, `${id} is the root, which has no rule and no owner. Name a node below it.`);
  if (field !== "ownership") return { ...node, rule: { ...rule, [field]: value } };
  if (!owner && owners.length > 1)
    refuse(place, `${id} has several owners. Name one, as in ${id}.owners.${owners[0].id}.`);
  return {
    ...node,
    owners: largestFirst(owners.map((h) => (h.id === (owner ?? owners[0].id) ? { ...h, share: value as number } : h))),
  };
}

/** A field that holds a number. `node` is the node, the one that the instrument covers, or for a rate the root. */
export interface NumericField {
  field: string;
  node: ModelNode;
  value: number;
  unit: Unit;
}

/** The field that a key names, with its present value. `place` is where the key was given. */
export function numericField(model: Model, key: string, place: string): NumericField {
  const rate = rateNamed(model, key, place);
  if (rate !== undefined) {
    const root = model.nodes.find(({ owners }) => owners.length === 0) as ModelNode;
    return { field: "base", node: root, value: model.rates[rate].base, unit: "factor" };
  }
  const { node, instrument, field, owner } = targetOf(model, key.normalize(), place);
  if (["schedule", "switch"].includes(unitOfChange(key)))
    refuse(place, `${key} is not a number. Compare its values with --set or --cases.`);
  const values: Record<string, unknown> = node
    ? {
        ...node.rule,
        nav: node.sheet?.nav ?? 0,
        ...Object.fromEntries(EXPOSURE_FIELDS.map((name) => [name, exposureOf(node, name)])),
        ownership: (node.owners.find(({ id }) => id === owner) ?? node.owners[0])?.share ?? 1,
      }
    : { limit: Infinity, trigger: 0, ...instrument };
  return {
    field,
    node: node ?? (model.nodes.find(({ id }) => id === instrument?.to) as ModelNode),
    value: values[field] as number,
    unit: unitOfChange(key),
  };
}

/** The fields of nodes and instruments that are not amounts. */
const OTHER_UNITS: Readonly<Record<string, Unit>> = {
  ownership: "share",
  share: "share",
  exposure: "factor",
  branchExposure: "factor",
};

/** What the value of a change is measured in, from its key, such as "Life.profitShare". */
export function unitOfChange(key: string): Unit {
  if (key.includes(".owners.")) return "share";
  const field = key.slice(key.lastIndexOf(".") + 1);
  if (isRuleField(field)) return RULE_FIELDS[field].unit;
  return Object.hasOwn(OTHER_UNITS, field) ? OTHER_UNITS[field] : "amount";
}

/** What can only be judged once every change is made. */
function checkOutcome({ id, owners, rule }: ModelNode, field: string, place: string): void {
  const held = totalOf(owners, ({ share }) => share);
  if (field === "ownership" && held > 1 + 1e-12)
    refuse(place, `the owners of ${id} would hold ${percentText(held)}; shares add up to 100% at most.`);
  if (rule.schedule && isTransferField(field))
    refuse(place, `${id} has a schedule, which replaces ${field}. Also set ${id}.schedule=none.`);
}

/**
 * A copy of the model with changes to its nodes and instruments. `where` names where they were asked for. A user's
 * changes may name a rate too, which takes a valuation: give those to `applyChanges`.
 */
export function withChanges(
  model: Model,
  changes: Changes,
  where: string | ((key: string) => string) = "--set",
): Model {
  const placeOf = (key: string): string => (typeof where === "string" ? where : where(key));
  const diagnostics = new Diagnostics();
  let nodes = [...model.nodes];
  const instruments = [...model.instruments];
  const made: [node: number, field: string, place: string][] = [];
  for (const [key, given] of Object.entries(changes)) {
    const place = placeOf(key);
    diagnostics.collect(() => {
      const target = targetOf(model, key.normalize(), place);
      const read = target.schema.safeParse(given);
      if (!read.success) refuse(place, `${key} ${read.error.issues[0].message}`);
      if (target.node) {
        const i = model.nodes.indexOf(target.node);
        if (EXPOSURE_FIELDS.includes(target.field))
          nodes = withExposure(nodes, i, target.field, read.data as number, place);
        else nodes[i] = changedNode(nodes[i], target, read.data, place);
        made.push([i, target.field, place]);
      } else {
        const i = model.instruments.indexOf(target.instrument as Instrument);
        instruments[i] = { ...instruments[i], [target.field]: read.data };
      }
    });
  }
  for (const [i, field, place] of made) diagnostics.collect(() => checkOutcome(nodes[i], field, place));
  diagnostics.stopIfFaulty();
  return { ...model, nodes, instruments };
}

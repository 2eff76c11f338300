import type { Cell } from "write-excel-file/universal";
import { heldShare } from "../../../engine/compile.js";
import { keysOf } from "../../../model/fields.js";
import type { Instrument, Model, ModelNode } from "../../../model/model.js";
import { isTransferField, RULE_FIELD_NAMES, RULE_FIELDS, type RuleField } from "../../../model/rule-fields.js";
import type { View } from "../../view.js";
import { columnName, formula } from "../formulas.js";
import { amountWidth, BOLD, text, type Worksheet } from "../sheets.js";
import {
  type Entry,
  type EntryKind,
  PARAMETERS,
  ParameterSheet,
  RATE_FORMAT,
  SHARE_FORMAT,
} from "./parameter-sheet.js";
import type { RuleCells, ScheduleCells, Term } from "./rule-formulas.js";

/** Where the formulas find each parameter, by position in the model. */
export interface Addresses {
  nodes: { nav: string; rule: RuleCells }[];
  schedules: ScheduleCells[];
  /** By node and owner: the owner's share of a TNAV above zero, and of one below. */
  holdings: { surplus: string; deficit: string }[][];
  rates: string[];
  instruments: Record<Term, string>[];
}

const TERM_KINDS: Record<Term, EntryKind> = { share: "share", attachment: "size", trigger: "amount", limit: "limit" };
const TERMS = keysOf(TERM_KINDS);
const NODE_TEXTS = ["Node", "Name", "Currency"];

function keyed<Key extends string>(keys: readonly Key[], addresses: readonly string[]): Record<Key, string> {
  return Object.fromEntries(keys.map((key, i) => [key, addresses[i]])) as Record<Key, string>;
}

/** A field that plays no part gets no cell to type in. */
function ruleCell({ rule, owners }: ModelNode, field: RuleField): Entry | Cell {
  if (owners.length === 0 || (rule.schedule && isTransferField(field))) return null;
  const entered = rule[field];
  if (typeof entered === "object") return entered && text("below", { align: "right" });
  const { unit, default: unset } = RULE_FIELDS[field];
  return { entered, kind: unit === "share" || unit === "switch" ? unit : unset === Infinity ? "limit" : "size" };
}

function addNodes(sheet: ParameterSheet, { nodes }: Model): Addresses["nodes"] {
  const fields = RULE_FIELD_NAMES.map((field) => `${RULE_FIELDS[field].label} (${field})`);
  sheet.table("Balance sheets and rules", NODE_TEXTS, ["Own base NAV, before instruments (nav)", ...fields]);
  return nodes.map((node) => {
    const [nav, ...rule] = sheet.add(
      [node.id, node.name ?? "", node.currency ?? ""],
      [
        node.sheet && { kind: "amount", entered: node.sheet.nav },
        ...RULE_FIELD_NAMES.map((one) => ruleCell(node, one)),
      ],
    );
    return { nav, rule: keyed(RULE_FIELD_NAMES, rule) };
  });
}

function addHoldings(sheet: ParameterSheet, model: Model, nodes: Addresses["nodes"]): Addresses["holdings"] {
  sheet.table("Holdings", ["Node", "Owner", ""], ["Share", "Share of a deficit"]);
  return model.nodes.map(({ id, owners, rule }, i) => {
    const all = `D${sheet.nextRow}:D${sheet.nextRow + owners.length - 1}`;
    return owners.map(({ id: owner, share }) => {
      const own = `D${sheet.nextRow}`;
      const ofDeficit = formula(
        `IF(${nodes[i].rule.fullDeficit}="yes",${own}/SUM(${all}),${own})`,
        rule.fullDeficit ? share / heldShare(model, i) : share,
        { format: SHARE_FORMAT },
      );
      const [surplus, deficit] = sheet.add([id, owner, ""], [{ kind: "share", entered: share }, ofDeficit]);
      return { surplus, deficit };
    });
  });
}

function addSchedules(sheet: ParameterSheet, { nodes }: Model): ScheduleCells[] {
  if (nodes.some(({ rule }) => rule.schedule))
    sheet.table("Schedules: keep each one's NAVs rising", NODE_TEXTS, ["NAV after tax", "TNAV", "Slope from here"]);
  return nodes.map(({ id, name = "", currency = "", rule }) => {
    const points = rule.schedule ?? [];
    const top = sheet.nextRow;
    points.forEach((point, k) => {
      const from = Math.min(k, points.length - 2);
      const [[x0, y0], [x1, y1], row] = [points[from], points[from + 1], top + from];
      const slope = formula(`(E${row + 1}-E${row})/(D${row + 1}-D${row})`, (y1 - y0) / (x1 - x0), {
        format: RATE_FORMAT,
      });
      sheet.add([id, name, currency], [...point.map((entered): Entry => ({ kind: "amount", entered })), slope]);
    });
    const [navs, tnavs, slopes] = [3, 4, 5]
      .map(columnName)
      .map((column) => `${PARAMETERS}!$${column}$${top}:$${column}$${sheet.nextRow - 1}`);
    return { first: `${PARAMETERS}!$D$${top}`, navs, tnavs, slopes };
  });
}

function addRates(sheet: ParameterSheet, { rates, currency = "" }: Model): string[] {
  if (rates.length > 0) sheet.table("Exchange rates", ["One unit of", "In the scenarios", "In"], ["Base rate"]);
  return rates.flatMap(({ currency: from, base, input }) =>
    sheet.add(
      [from, input === undefined ? "the same" : "as in Tail inputs", currency],
      [{ kind: "rate", entered: base }],
    ),
  );
}

function termsOf(terms: Instrument): Partial<Record<Term, number>> {
  switch (terms.type) {
    case "quotaShare":
      return { share: terms.share };
    case "stopLoss":
      return { attachment: terms.attachment, limit: terms.limit ?? Infinity };
    case "guarantee":
      return { trigger: terms.trigger ?? 0, limit: terms.limit ?? Infinity };
  }
}

function addInstruments(sheet: ParameterSheet, { instruments, nodes }: Model): Addresses["instruments"] {
  if (instruments.length > 0)
    sheet.table("Instruments, in the order in which they act", ["Instrument", "Kind and parties", "Currency"], TERMS);
  return instruments.map((terms) => {
    const { id, type, from, to } = terms;
    const values = termsOf(terms);
    const entries = TERMS.map((term) =>
      values[term] === undefined ? null : { kind: TERM_KINDS[term], entered: values[term] },
    );
    const currency = nodes.find((node) => node.id === to)?.currency ?? "";
    return keyed(TERMS, sheet.add([id, `${type}: ${from} pays ${to}`, currency], entries));
  });
}

/** The sheet with every number of the model that the formulas use, and the addresses of those numbers. */
export function parametersOf(model: Model, { title, magnitude }: View): { sheet: Worksheet; addresses: Addresses } {
  const sheet = new ParameterSheet(magnitude);
  sheet.data.push(
    [text(`${title}: parameters`, BOLD)],
    [text("Change a shaded cell, and Workings and Trace follow. The other sheets keep the figures of the run.")],
  );
  const nodes = addNodes(sheet, model);
  const addresses = {
    nodes,
    holdings: addHoldings(sheet, model, nodes),
    schedules: addSchedules(sheet, model),
    rates: addRates(sheet, model),
    instruments: addInstruments(sheet, model),
  };
  const figures = Array.from({ length: 1 + RULE_FIELD_NAMES.length }, () => Math.max(amountWidth(magnitude), 15));
  const columns = [18, 30, 10, ...figures].map((width) => ({ width }));
  const { data, entries } = sheet;
  return { sheet: { sheet: PARAMETERS, data, entries, columns, stickyRowsCount: 1, stickyColumnsCount: 1 }, addresses };
}

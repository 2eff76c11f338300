import type { Exchange, Group } from "../../../engine/group.js";
import { isRisky } from "../../../model/model.js";
import { taxStep } from "../../../model/rule.js";
import { evaluate } from "../../../numerics/piecewise.js";
import { columnName } from "../formulas.js";
import type { Case } from "./cases.js";
import type { Addresses } from "./parameters.js";
import { paymentFormula, taxFormula, transferFormula } from "./rule-formulas.js";

export const TAIL_INPUTS = "Tail inputs";
/** The sheets of cases have their first figure in this row, counted from 1, and this column, counted from 0. */
export const FIRST = { row: 5, column: 4 };
export const BASE_COLUMN = columnName(FIRST.column);

/** A row of figures, one for each case. */
export interface Line {
  /** The id of its node or instrument, or its currency. */
  subject: string;
  label: string;
  currency?: string;
  /** The size of the amounts that it sums, against which rounding is judged. A rate has none. */
  scale?: number;
  isTotal?: boolean;
  value(one: Case): number;
}

/** A line that the workbook works out. `formula` takes the letters of a case's column. */
export interface Step extends Line {
  formula(column: string): string;
}

/** The way up the hierarchy as rows of formulas, each of which refers only to rows above it. */
export class Steps {
  /** What the scenarios give. `source` is its column there. */
  readonly inputs: (Line & { source: string })[] = [];
  /** A string is a heading. */
  readonly rows: (Step | string)[] = [];
  /** The row of each node's NAV. */
  readonly navRows: number[] = [];
  private readonly tnavRows: number[] = [];
  private readonly rateRows: number[];
  /** Of each party to an instrument: the row of its balance sheet after the instruments so far. */
  private readonly partyRows = new Map<number, number>();

  constructor(
    private readonly group: Group,
    private readonly at: Addresses,
  ) {
    const { model, instruments, upward } = group;
    if (model.rates.length > 0) this.rows.push("Exchange rates");
    this.rateRows = model.rates.map((_, position) => this.addRate(position));
    if (instruments.length > 0) this.rows.push("Instruments");
    for (const k of instruments.keys()) this.addInstrument(k);
    for (const node of upward) this.addNode(node);
  }

  private add(step: Step): number {
    return FIRST.row + this.rows.push(step) - 1;
  }

  private stepAt(row: number): Step {
    return this.rows[row - FIRST.row] as Step;
  }

  private about(node: number): Pick<Line, "subject" | "currency" | "scale"> {
    const { id, currency } = this.group.model.nodes[node];
    return { subject: id, currency, scale: this.group.nodes[node].scale };
  }

  /** Adds a line to the inputs, and gives its address in a column. */
  private addInput(line: Line, input: number | undefined): (column: string) => string {
    const source = input === undefined ? "(valuation)" : this.group.model.inputs[input].name;
    const row = FIRST.row + this.inputs.push({ ...line, source }) - 1;
    return (column) => `'${TAIL_INPUTS}'!${column}${row}`;
  }

  private addRate(position: number): number {
    const { rates, currency } = this.group.model;
    const { currency: subject, input } = rates[position];
    const line = { subject, label: "Rate for one unit", currency, value: (one: Case) => one.rates[position] };
    const given = input === undefined ? undefined : this.addInput(line, input);
    return this.add({
      ...line,
      formula: (column) => (given && column !== BASE_COLUMN ? given(column) : this.at.rates[position]),
    });
  }

  /** What follows an amount in a formula, to convert it. */
  private converted({ from, to }: Pick<Exchange, "from" | "to">, column: string): string {
    const by = (sign: string, rate: number): string => (rate < 0 ? "" : `${sign}${column}${this.rateRows[rate]}`);
    return from === to ? "" : by("*", from) + by("/", to);
  }

  private addSheet(node: number, label: string): number {
    const { sheet } = this.group.model.nodes[node];
    const value = (one: Case): number => one.sheets[node];
    const line = { ...this.about(node), label: "Change in its own balance sheet" };
    const change = isRisky(sheet) && this.addInput({ ...line, value: (one) => value(one) - sheet.nav }, sheet.input);
    const { nav } = this.at.nodes[node];
    return this.add({
      ...line,
      label,
      value,
      formula: (column) => (change && column !== BASE_COLUMN ? `${nav}+${change(column)}` : nav),
    });
  }

  private addInstrument(k: number): void {
    const { terms, from, to, exchange } = this.group.instruments[k];
    const [payer, covered] = [from, to].map(
      (node) => this.partyRows.get(node) ?? this.addSheet(node, "Own balance sheet before instruments"),
    );
    const back = { from: exchange.to, to: exchange.from };
    const paid = this.add({
      ...this.about(to),
      subject: terms.id,
      label: `${terms.from} pays ${terms.to}`,
      isTotal: true,
      value: (one) => one.payments[k],
      formula: (column) =>
        paymentFormula(
          terms.type,
          this.at.instruments[k],
          `$${BASE_COLUMN}${covered}`,
          `${column}${covered}`,
          `${column}${payer}${this.converted(back, column)}`,
        ),
    });
    const label = `Own balance sheet after ${terms.id}`;
    const [payerBefore, coveredBefore] = [this.stepAt(payer), this.stepAt(covered)];
    const payerAfter = this.add({
      ...this.about(from),
      label,
      value: (one) => payerBefore.value(one) - one.payments[k] * rateIn(one, exchange),
      formula: (column) => `${column}${payer}-${column}${paid}${this.converted(exchange, column)}`,
    });
    const coveredAfter = this.add({
      ...this.about(to),
      label,
      value: (one) => coveredBefore.value(one) + one.payments[k],
      formula: (column) => `${column}${covered}+${column}${paid}`,
    });
    this.partyRows.set(from, payerAfter).set(to, coveredAfter);
  }

  private addHolding(owner: number, child: number): void {
    const { id, links, passed } = this.group.nodes[child];
    const k = links.findIndex((link) => link.owner === owner);
    const { weight, exchange } = links[k];
    const { surplus, deficit } = this.at.holdings[child][k];
    this.add({
      ...this.about(owner),
      label: `Its share of ${id}`,
      value: (one) => weight * evaluate(passed, one.nav[child]) * rateIn(one, exchange),
      formula: (column) => {
        const tnav = `${column}${this.tnavRows[child]}`;
        return `${tnav}*IF(${tnav}<0,${deficit},${surplus})${this.converted(exchange, column)}`;
      },
    });
  }

  private addNode(node: number): void {
    const { id, name } = this.group.model.nodes[node];
    const { hasSheet, children } = this.group.nodes[node];
    const top = FIRST.row + this.rows.push(name ? `${name} (${id})` : id);
    const settled = this.partyRows.get(node);
    if (hasSheet && settled)
      this.add({
        ...this.about(node),
        label: "Own balance sheet after instruments",
        value: (one) => one.own[node],
        formula: (column) => `${column}${settled}`,
      });
    else if (hasSheet) this.addSheet(node, "Own balance sheet");
    for (const child of children) this.addHolding(node, child);
    const last = FIRST.row + this.rows.length - 1;
    this.navRows[node] = this.add({
      ...this.about(node),
      label: "NAV",
      isTotal: true,
      value: (one) => one.nav[node],
      formula: (column) => (last < top ? "0" : `SUM(${column}${top}:${column}${last})`),
    });
    if (node !== this.group.root) this.addRule(node);
  }

  private addRule(node: number): void {
    const { rule } = this.group.model.nodes[node];
    const { base, transfer } = this.group.nodes[node];
    const [nav, cells, tax] = [this.navRows[node], this.at.nodes[node].rule, taxStep(rule, base.nav)];
    const taxed = this.add({
      ...this.about(node),
      label: "NAV after tax",
      value: (one) => evaluate(tax, one.nav[node]),
      formula: (column) => taxFormula(`${column}${nav}`, `$${BASE_COLUMN}${nav}`, cells),
    });
    this.tnavRows[node] = this.add({
      ...this.about(node),
      label: `TNAV: what its ${rule.schedule ? "schedule" : "rule"} passes up`,
      value: (one) => evaluate(transfer, one.nav[node]),
      formula: (column) => transferFormula(rule, `${column}${taxed}`, cells, this.at.schedules[node]),
    });
  }
}

function rateIn({ rates }: Case, { from, to }: Exchange): number {
  return (rates[from] ?? 1) / (rates[to] ?? 1);
}

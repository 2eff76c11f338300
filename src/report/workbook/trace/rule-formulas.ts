import type { Instrument } from "../../../model/model.js";
import { CHAINS, type Chain, type Handling, type RuleField, type StepField } from "../../../model/rule-fields.js";

/** The addresses of a node's parameters. */
export type RuleCells = Record<RuleField, string>;

/** The ranges of a schedule's columns, and the address of its first NAV. A slope is that from its point onward. */
export interface ScheduleCells {
  first: string;
  navs: string;
  tnavs: string;
  slopes: string;
}

type Step = (amount: string, cell: string) => string;

const share: Step = (amount, cell) => `${cell}*${amount}`;
/** MIN skips a cell that holds text, so a limit of "none" does nothing. */
const cap: Step = (amount, cell) => `MIN(${amount},${cell})`;

/** Each step of a rule as a formula that can stand in a product. A new field does not compile without its own. */
const STEPS: Record<StepField, Step> = {
  taxRate: share,
  maxTaxRelief: cap,
  retain: (amount, cell) => `(${amount}-${cell})`,
  profitShare: share,
  maxTransfer: cap,
  lossShare: share,
  maxSupport: (amount, cell) => `(-MIN(-${amount},${cell}))`,
};

function chained(chain: Chain, start: string, cells: RuleCells): string {
  return CHAINS[chain].reduce((amount, field) => STEPS[field](amount, cells[field]), start);
}

/** The NAV after tax, from the addresses of the NAV and the base NAV. */
export function taxFormula(nav: string, base: string, cells: RuleCells): string {
  return `${nav}+${chained("relief", `(${base}-${nav})`, cells)}`;
}

/** The TNAV, from the address of the NAV after tax. `fullDeficit` acts afterwards, among the holdings. */
export function transferFormula(
  rule: Handling<"schedule" | "fullDeficit">,
  nav: string,
  cells: RuleCells,
  { first, navs, tnavs, slopes }: ScheduleCells,
): string {
  if (!rule.schedule) return `IF(${nav}<0,${chained("deficit", nav, cells)},MAX(${chained("surplus", nav, cells)},0))`;
  const atPoint = (column: string): string => `LOOKUP(MAX(${nav},${first}),${navs},${column})`;
  return `${atPoint(tnavs)}+${atPoint(slopes)}*(${nav}-${atPoint(navs)})`;
}

type KeysOfAny<Union> = Union extends unknown ? keyof Union : never;
/** The numbers that an instrument of any type may have. */
export type Term = Exclude<KeysOfAny<Instrument>, "id" | "type" | "from" | "to" | "settledLater">;

/** What `payment` in the engine gives, from the addresses of the same amounts. */
export function paymentFormula(
  type: Instrument["type"],
  terms: Record<Term, string>,
  covered: string,
  sheet: string,
  means: string,
): string {
  switch (type) {
    case "quotaShare":
      return `${terms.share}*(${covered}-${sheet})`;
    case "stopLoss":
      return `MIN(MAX(${covered}-${sheet}-${terms.attachment},0),${terms.limit})`;
    case "guarantee":
      return `MIN(MAX(${terms.trigger}-${sheet},0),${terms.limit},MAX(${means},0))`;
  }
}

import type { Warning } from "../model/faults.js";
import type { Instrument } from "../model/model.js";
import type { LimitField } from "../model/rule-fields.js";
import type { Settings } from "./settings.js";

/** What every result carries. */
export interface Result {
  /** The release of groupcap that made it. */
  version: string;
  warnings: Warning[];
}

/** What a result says of the model and the settings behind it. */
export interface Basis extends Pick<Settings, "confidence" | "measure" | "method" | "kernel"> {
  name: string | null;
  currency: string | null;
  unit: string | null;
  scenarios: number;
  bandwidth: number | null;
  /** null unless scenarios are simulated. */
  simulation: { seed: number; sampler: string } | null;
}

export interface Solvency {
  ownFunds: number;
  scr: number;
  surplus: number;
  /** Own funds / SCR; null unless the SCR is above 0. */
  ratio: number | null;
}

export interface GroupFigures extends Solvency {
  id: string;
  /** The 95% confidence interval of the SCR. */
  interval: [low: number | null, high: number | null];
}

/** A node in its own order of scenarios. */
export interface Standalone {
  nav: number;
  tnav: number;
  scr: number;
  smoothedScr: number;
}

/** A node in the group's tail. `nav`, `tnav` and `scr` are in its currency, the rest in the model's. */
export interface InTail {
  nav: number;
  tnav: number;
  scr: number;
  attributed: number;
  /** The parts of `attributed` from the node's own balance sheet and from exchange rates. Its children hold the rest. */
  own: number;
  translation: number;
}

export interface NodeLimit {
  field: LimitField;
  value: number;
  bindsAtBase: boolean;
  /** The weight in the group's smoothed tail of the scenarios in which it binds. */
  bindingInTail: number;
}

export interface NodeFigures {
  id: string;
  name: string | null;
  currency: string | null;
  /** The base rate from its currency to the model's. */
  rate: number;
  /** The largest first, with what each holding took of the attributed SCR. */
  owners: { id: string; share: number; attributed: { quantile: number; smoothed: number; biting: number } }[];
  /** The base value of the node's own balance sheet after instruments, if it has one. */
  ownNav: number | null;
  nav: number;
  tnav: number;
  standalone: Standalone;
  quantile: InTail;
  smoothed: InTail & { standardError: number | null };
  biting: InTail;
  limits: NodeLimit[];
}

/** Amounts are in the currency of `to`. The tail is the group's smoothed one. */
export interface InstrumentFigures extends Pick<Instrument, "id" | "type" | "from" | "to"> {
  base: number;
  probability: number;
  mean: number;
  probabilityInTail: number;
  meanInTail: number;
}

export interface BitingScenario {
  /** Averaged `columns`, revalued risk `factors`, a mixture of `both`, or own NAVs `supplied` from outside. */
  basis: "columns" | "factors" | "both" | "supplied";
  /** `percentile` is the probability of a lower value. */
  factors: { id: string; base: number; value: number; percentile: number }[];
}

/** The group after a stress has moved its base case and every scenario. */
export interface StressFigures extends Solvency {
  id: string;
  /** Own funds if the shock is instead a scenario of the unstressed group, so that tax and instruments respond to it. */
  ownFundsAsScenario: number;
}

export interface RunResult extends Result, Basis {
  view: "economic";
  /** The attribution that was used, which is pathwise where the ratio is undefined. */
  attribution: Settings["attribution"];
  group: GroupFigures;
  nodes: NodeFigures[];
  instruments: InstrumentFigures[];
  bitingScenario: BitingScenario;
  stresses: StressFigures[];
  /** With `repeat`: each node's attributed SCR under the headline method, over independent sets of scenarios. */
  repeat?: { sets: number; nodes: { id: string; mean: number; deviation: number }[] };
}

export function solvencyOf(ownFunds: number, scr: number, zero = 0): Solvency {
  return { ownFunds, scr, surplus: ownFunds - scr, ratio: scr > zero ? ownFunds / scr : null };
}

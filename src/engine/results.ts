import type { Warning } from "../model/faults.js";
import type { Instrument } from "../model/model.js";
import type { LimitField } from "../model/rule-fields.js";
import type { FileDependence } from "../scenarios/dependence.js";
import type { Settings } from "./settings.js";

/** What every result carries. */
export interface Result {
  /** The release of groupcap that made it. */
  version: string;
  /** Doubts about the input or the figures, which did not stop the calculation. Read them before using the result. */
  warnings: Warning[];
  /** The sheets that were read, such as "q4.xlsx[NAV]". Absent if no input is a workbook. */
  sheets?: string[];
}

/** The field `sheets` of a result. */
export function sheetsRead(sheets: readonly string[] = []): Pick<Result, "sheets"> {
  return sheets.length > 0 ? { sheets: [...sheets] } : {};
}

/** What a result says of the model and the settings behind it. */
export interface Basis extends Pick<Settings, "confidence" | "measure" | "method" | "kernel"> {
  /** The model's `name`; null if it has none. */
  name: string | null;
  /**
   * The model's currency, or in an allocation that of the node whose capital is shared; null if the model names none.
   */
  currency: string | null;
  /** The model's label for the size of its amounts, such as "millions"; null if it has none. It scales nothing. */
  unit: string | null;
  /** The number of scenarios, all equally likely. */
  scenarios: number;
  /** The smoothing kernel's bandwidth, in ranks. It is null under Harrell-Davis and under TVaR, which have none. */
  bandwidth: number | null;
  /** How the scenarios were drawn; null unless some risk factor is simulated. */
  simulation: {
    /** With the same model and sampler, the same seed gives the same scenarios. */
    seed: number;
    /** `random` for independent draws, or `sobol` for scrambled Sobol points. */
    sampler: string;
  } | null;
}

/**
 * The group's position in the model's currency. Read all four together: a limit can lower the SCR and own funds at
 * once.
 */
export interface Solvency {
  /** The root's NAV in the base case, which counts only what the transfer rules let reach it. */
  ownFunds: number;
  /**
   * The loss of own funds in the tail, under the headline method. A loss is positive, and it is not floored at zero.
   */
  scr: number;
  /** Own funds less the SCR. It is negative if they do not cover it. */
  surplus: number;
  /** Own funds / SCR, so that 1.5 is 150%; null unless the SCR is above 0. */
  ratio: number | null;
}

/** The group's position, with the sampling error of its SCR. */
export interface GroupFigures extends Solvency {
  /** The id of the root of the hierarchy. */
  id: string;
  /** The SCR without smoothing, whatever the method. Under VaR it is what `interval` surrounds. */
  quantileScr: number;
  /**
   * The 95% confidence interval of the SCR, for independent scenarios: from order statistics under VaR, whatever the
   * method, and corrected for skewness under TVaR, so that it reaches further up than down. An end that too few
   * scenarios cannot give is null.
   */
  interval: [low: number | null, high: number | null];
}

/** A node in its own worst scenarios rather than the group's. Amounts are in its currency, at 100%. */
export interface Standalone {
  /** Its NAV at its own quantile or, under TVaR, the mean over its own tail. */
  nav: number;
  /** Its TNAV in the same scenarios: what its tax and transfer rule make of the NAV. */
  tnav: number;
  /** Its base NAV less `nav`, so that a loss is positive. It is before the node's own tax and transfer rule. */
  scr: number;
  /** The same loss averaged over the ranks around the quantile, which is steadier. Under TVaR it equals `scr`. */
  smoothedScr: number;
}

/** A node in the group's tail, as one method weighs it. A loss is positive. */
export interface InTail {
  /** Its weighted mean NAV there, or its NAV in the biting scenario, in its own currency. */
  nav: number;
  /** Its TNAV, averaged in the same way and in its own currency. */
  tnav: number;
  /** Its base NAV less `nav`, in its own currency: its loss before its own tax and transfer rule. */
  scr: number;
  /**
   * The part of the group's SCR that comes from this node and all below it, in the model's currency, after every rule
   * on the way up. At the root it is the SCR, and it is negative for a node that offsets the group's loss.
   */
  attributed: number;
  /** The part of `attributed` from the node's own balance sheet, in the model's currency. */
  own: number;
  /**
   * The part of `attributed` from exchange rates moving on what the node passes up in the base case, in the model's
   * currency. What is neither `own` nor `translation` comes from its holdings in its children.
   */
  translation: number;
}

/** A limit in a node's rule. It binds where lifting it would change the node's TNAV. */
export interface NodeLimit {
  /** Which of the rule's limits it is. */
  field: LimitField;
  /** The limit as the rule sets it, in the node's currency. */
  value: number;
  /** Whether lifting it would change the node's TNAV in the base case. */
  bindsAtBase: boolean;
  /** The weight, from 0 to 1, in the group's smoothed tail of the scenarios in which it binds. */
  bindingInTail: number;
}

/** One node of the hierarchy: its base case, its risk alone, and its part in the group's SCR by each method. */
export interface NodeFigures {
  /** The node's id in the hierarchy. */
  id: string;
  /** The longer name that the hierarchy gives it; null if it has none. */
  name: string | null;
  /** The currency of its NAVs and its rule; null if the model names none. */
  currency: string | null;
  /** Units of the model's currency for one of the node's, in the base case. */
  rate: number;
  /** Its direct owners, the largest holding first. The root has none. */
  owners: {
    /** The owner's id. */
    id: string;
    /** Its holding, as a fraction of 1. What the shares leave of 1 is held outside the group. */
    share: number;
    /** The part of the node's attributed SCR that passes through this holding, in the model's currency. */
    attributed: {
      /** Over the owners, these add up to the node's `quantile.attributed`. */
      quantile: number;
      /** Over the owners, these add up to the node's `smoothed.attributed`. */
      smoothed: number;
      /** Over the owners, these add up to the node's `biting.attributed`. */
      biting: number;
    };
  }[];
  /** The base value of its own balance sheet after instruments, in its currency; null if it has none. */
  ownNav: number | null;
  /** Its base NAV, in its currency: `ownNav` plus what its children pass up, before its own rule. */
  nav: number;
  /**
   * Its base transferable NAV, in its currency: what its rule lets pass to all its owners together, outside ones too.
   */
  tnav: number;
  /** The node in its own worst scenarios, with no diversification against the rest of the group. */
  standalone: Standalone;
  /** The node in the scenario at the group's quantile, or the mean of those tied there. Under TVaR, the whole tail. */
  quantile: InTail;
  /** The node averaged over the scenarios around the group's quantile. Under TVaR it is the same as `quantile`. */
  smoothed: InTail & {
    /**
     * The sampling deviation of `attributed`, in the model's currency, for independent scenarios. It is null if the
     * tail has too few to estimate it, or too few of the node's rare losses.
     */
    standardError: number | null;
  };
  /** The node in the one made-up scenario that averages the inputs of the group's smoothed tail. */
  biting: InTail;
  /** The limits that take part in its rule, whether they bind or not. */
  limits: NodeLimit[];
}

/**
 * What an instrument makes `from` pay `to`, both of them node ids. Amounts are in the currency of `to`, and are
 * negative where a quota share returns a gain.
 */
export interface InstrumentFigures extends Pick<Instrument, "id" | "type" | "from" | "to"> {
  /** The payment in the base case, which only a guarantee can make. */
  base: number;
  /** The fraction of all scenarios in which the payment is above zero. */
  probability: number;
  /** The mean payment over all scenarios, counting those in which nothing is paid. */
  mean: number;
  /** The weight, from 0 to 1, in the group's smoothed tail of the scenarios in which the payment is above zero. */
  probabilityInTail: number;
  /** The mean payment under the weights of the group's smoothed tail. */
  meanInTail: number;
}

/** The one scenario that is made by averaging the inputs of the group's tail under the smoothing weights. */
export interface BitingScenario {
  /**
   * Where its own NAVs come from: averaged `columns`, revalued risk `factors`, a mixture of `both`, or values
   * `supplied` by an outside model.
   */
  basis: "columns" | "factors" | "both" | "supplied";
  /** Every risk factor, in the order of the model. It is empty for a model without any. */
  factors: {
    /** The factor's name under `scenarios.factors`. */
    id: string;
    /** Its value in the base case, in its own unit. */
    base: number;
    /** Its value in the biting scenario, which is its weighted mean over the tail. */
    value: number;
    /** The probability of a lower value, from 0 to 1, with an equal one counted half. */
    percentile: number;
  }[];
}

/** The group after a stress has moved its base case and every scenario. */
export interface StressFigures extends Solvency {
  /** The stress's name under the model's `stresses`. */
  id: string;
  /** Own funds if the shock is instead a scenario of the unstressed group, so that tax and instruments respond to it. */
  ownFundsAsScenario: number;
}

/** The group's capital, and where in the hierarchy it comes from. */
export interface RunResult extends Result, Basis {
  /** Says that the transfer rules apply in every scenario. The legal view is the solvency statement. */
  view: "economic";
  /** The attribution that was used. It is `pathwise`, even if `ratio` was asked for, where the ratio is undefined. */
  attribution: Settings["attribution"];
  /** The headline figures, under `method`. */
  group: GroupFigures;
  /** How heavy the tail of the group's loss is; null if its worst losses are too few or tied, or follow no one law. */
  tail: {
    /** The extreme value index ξ: above 0 for a power tail, near 0 for an exponential one, and below 0 for a lighter. */
    shape: number;
    /** The sampling deviation of `shape`. */
    standardError: number;
    /** The number of worst scenarios behind the estimate. */
    count: number;
    /** The Pareto index, 1 / `shape`: up to 2 the variance is infinite, and up to 1 the mean. Null unless above 0. */
    index: number | null;
  } | null;
  /** Every node, the root too, in the order of the model. */
  nodes: NodeFigures[];
  /** Every quota share, stop loss and guarantee, in the order in which they act. */
  instruments: InstrumentFigures[];
  /** The scenario behind each node's `biting` figures. It is there whatever the headline method. */
  bitingScenario: BitingScenario;
  /** The group after each of the model's stresses, taken one at a time. */
  stresses: StressFigures[];
  /** Where the scenarios come from several files: how their losses move together. */
  dependence?: FileDependence;
  /** Only with the option `repeat`: how the attribution varies over independent sets of simulated scenarios. */
  repeat?: {
    /** The number of sets. The first is the one behind the rest of this result. */
    sets: number;
    /** Each node's attributed SCR under the headline method, in the model's currency. */
    nodes: {
      /** The node's id in the hierarchy. */
      id: string;
      /** The mean over the sets. */
      mean: number;
      /** The standard deviation between sets: the error of one set. Divide by √`sets` for that of `mean`. */
      deviation: number;
    }[];
  };
}

/** Adds the surplus and the ratio. An SCR of `zero` or less, which allows for rounding, gives no ratio. */
export function solvencyOf(ownFunds: number, scr: number, zero = 0): Solvency {
  return { ownFunds, scr, surplus: ownFunds - scr, ratio: scr > zero ? ownFunds / scr : null };
}

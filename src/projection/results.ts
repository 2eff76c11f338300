import type { Basis, Result, Solvency } from "../engine/results.js";
import type { Position } from "../entities/position.js";
import type { EconomicPosition } from "../entities/standalone.js";
import type { RuleYear } from "../model/solvency-schema.js";
import type { Move } from "../planning/results.js";

/**
 * What stopped a dividend: the entity's `target`; its solo `scr` or `mcr`; a field of its rule; its `nav`, all of which
 * is paid; the limit of a `link`; the trigger of a `guarantee` that covers it; or the `cash` of a holding company.
 */
export type DividendLimit =
  | "target"
  | "scr"
  | "mcr"
  | "maxTransfer"
  | "profitShare"
  | "retain"
  | "schedule"
  | "nav"
  | "link"
  | "guarantee"
  | "cash";

/** An entity at the end of a year, in the economic view and in its own currency. */
export interface ProjectedEntity extends EconomicPosition {
  /** The node's id in the hierarchy. */
  id: string;
  /** The currency of its amounts; null if the model names none. */
  currency: string | null;
  /** The ratio of NAV to SCR that it keeps, such as 1.5 for 150%; null if it has no target. */
  target: number | null;
  /** Its ratio after the year's stresses, earnings and growth, and before any move; null unless the SCR is above 0. */
  ratioBeforeMoves: number | null;
  /** What it declares in the year, to outside owners too. */
  dividend: number;
  /** What reaches it from its owners in the year, after the links' costs. */
  injection: number;
  /** The limit that set its dividend, even at 0. It is null if it has no target, or is no legal entity. */
  heldBy: DividendLimit | null;
  /** How much more its target alone would have let it pay. */
  heldBack: number;
  /** As the solvency statement gives it, in the model's currency; null unless it is listed under `solvency`. */
  solo: Pick<Position, "eligibleOwnFunds" | "scr" | "ratio" | "mcr" | "mcrRatio"> | null;
}

/** With the year's `raise`, less its `dividend`, these add up to its `cash`. They are in the model's currency. */
export interface CashFlow {
  /** The holding's cash at the end of the year before. */
  opening: number;
  /** What the year's stresses do to the cash itself, by a shock or an exchange rate. A loss is negative. */
  stress: number;
  /** The earnings of the root and of the other balance sheets that hold cash. Interest and costs are negative. */
  earnings: number;
  /** The entities' dividends, after outside owners' shares and the links' costs. */
  received: number;
  /** What injections take from the cash, with the links' costs, as a negative amount. */
  injected: number;
}

/** With the year's `raise`, less its `dividend`, these add up to the group's economic own funds. A gain is positive. */
export interface OwnFundsChange {
  /** The own funds at the end of the year before. */
  opening: number;
  /** What the year's stresses take. */
  stress: number;
  /** The earnings, as far as the transfer rules let them reach the root. */
  earnings: number;
  /** What the moves lose: on links, to outside owners, and behind limits. */
  moves: number;
  /** What the transfer rules let through again once the allowances that the dividends used are renewed. */
  renewal: number;
}

/** Something that a year does not meet from the group's own means. */
export interface Failure {
  /** The id of the entity, or of the root for the holding's cash and the group. */
  id: string;
  /**
   * The holding's minimum `cash` or the group's `target`, before the raise that mends them. After all moves: an
   * entity's `target`, solo `scr` or `mcr`; or the group's SCR in the `economic` view or the `statement`, or its
   * minimum there (`groupMcr`). `reachableCash` is what the minimum cash still lacks after the raise, if only cash that
   * can reach the root counts. `scrBeforeMoves` and `mcrBeforeMoves` are an entity's breaches before it is given capital.
   */
  kind:
    | "cash"
    | "target"
    | "scr"
    | "mcr"
    | "economic"
    | "statement"
    | "groupMcr"
    | "reachableCash"
    | "scrBeforeMoves"
    | "mcrBeforeMoves";
  /** What is lacking, in the model's currency. It is above zero. */
  shortfall: number;
}

/** The group at the end of a year or today, from a full aggregation. Amounts are in the model's currency. */
export interface Standing {
  /** The holding's cash. */
  cash: number;
  /** The part of it that the root has, or could have paid up past rules, links and outside owners. It may be negative. */
  reachableCash: number;
  /** The economic view. */
  group: Solvency;
  /** The statement by method 1, with eligible own funds. It is there if the model has a `solvency` section. */
  method1?: Solvency;
  /** The same by the combination of methods, if an entity has `method: 2`. */
  combination?: Solvency;
  /** The rules of the statement: the model's, or else those that apply at the year's end. */
  rules?: RuleYear;
  /** The legal entities, and any other node below the root that has a target, in the order of the model. */
  entities: ProjectedEntity[];
}

export interface ProjectedYear extends Standing {
  /** "1" for the first year. */
  id: string;
  /** The names of the stresses that strike at its start. */
  stresses: string[];
  /** The outside capital that enters at the root. */
  raise: number;
  /** The same if only `reachableCash` counts towards the minimum, in this year and those before. It is at least `raise`. */
  prudentRaise: number;
  /** What the root pays out of the group. */
  dividend: number;
  /** The least cash that the holding keeps. */
  minimumCash: number;
  /** The way from the last year's cash to this year's. */
  cashFlow: CashFlow;
  /** The way from the last year's own funds to this year's. */
  ownFundsChange: OwnFundsChange;
  /** The payments within the group, holding by holding: dividends up, and then injections down. */
  moves: Move[];
  /** It is empty if the year raises nothing and meets every target and requirement. */
  failures: Failure[];
}

export interface ProjectedPath {
  /** "base", or the path's name in the model. */
  id: string;
  years: ProjectedYear[];
  /** The id of the first year that has a failure; null if none has. */
  firstFailure: string | null;
}

/**
 * The largest dividend that the root could pay in every year, in place of the model's, out of cash that can reach it,
 * without any path raising or leaving the group short of its SCR.
 */
export interface LevelDividend {
  /** In the model's currency. It is null if some path falls short even without a dividend. */
  amount: number | null;
  /** The path that sets it, or that falls short first. */
  path: string;
  /** The year in which that path has nothing to spare or, if `amount` is null, first falls short. */
  year: string;
  /** What sets it, named as the failure that a larger one would bring. `scr` and `mcr` are those of a root that insures. */
  heldBy: Exclude<Failure["kind"], "scrBeforeMoves" | "mcrBeforeMoves">;
}

/** Each entity and the holding's cash, year by year. Today's scenarios are scaled, and not simulated again. */
export interface ProjectionResult extends Result, Basis {
  /** The id of the root. */
  root: string;
  /** The group's own target ratio, in the economic view; null if it has none. */
  target: number | null;
  /** Where every path starts. Nothing has moved yet. */
  today: Standing;
  /** The first is "base", which has no stress. */
  paths: ProjectedPath[];
  /** The earliest year with a failure on any path, and the first path that fails then; null if none fails. */
  firstFailure: { path: string; year: string; failures: Failure[] } | null;
  levelDividend: LevelDividend;
}

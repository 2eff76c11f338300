import type { Basis, Result, Solvency } from "../engine/results.js";

/** How often something happened in the scenarios, and what that says of its true chance. */
export interface Frequency {
  /** The number of scenarios. */
  count: number;
  /** Clopper and Pearson's 95% interval, for independent scenarios. Its upper end is above 0 even if `count` is 0. */
  interval: [low: number, high: number];
}

/** An insurer or a bank, without the entities that it owns. Amounts are at 100%, in the model's currency. */
export interface EntityCover {
  id: string;
  /** What may cover its SCR, after the tier limits. */
  eligibleOwnFunds: number;
  /** The reported SCR if there is one, and otherwise its solo SCR after tax. */
  scr: number;
  /** `eligibleOwnFunds` / `scr`; null unless the SCR is above 0. */
  ratio: number | null;
  /** What the own funds that may cover its MCR lack for it. It is 0 if they cover it, or the model states none. */
  mcrShortfall: number;
}

/** An entity today, and within the year. Its SCR and its MCR stay as they are today. */
export interface EntityBreach extends EntityCover {
  /** 0 if the model states none, and then `belowMcr` is the chance that its own funds are exhausted. */
  mcr: number;
  /** The share of scenarios in which today's eligible own funds, less its loss after tax, are below its SCR. */
  belowScr: number;
  /** The share in which they are below its MCR. */
  belowMcr: number;
  /** As `belowMcr`, but from only those own funds that may cover an MCR: no tier 3, and little tier 2. */
  belowMcrByTiers: number;
  /** What brings it back to its SCR, averaged over all scenarios. The entities' add up to `call.mean`. */
  meanNeed: number;
  /** The group's share of what it can spare today; null if an insurer or a bank is above it. */
  spare: number | null;
  /** The same if it must also keep its MCR covered. */
  prudentSpare: number | null;
  /** The counts and the sampling error of its three chances. */
  sampling: Record<"belowScr" | "belowMcr" | "belowMcrByTiers", Frequency>;
}

/** The sum of the entities' needs, in the model's currency at the base rates. */
export interface Call {
  /** The share of scenarios in which some entity needs capital. */
  probability: number;
  /** Over all scenarios, including those without a call. */
  mean: number;
  /** The sampling deviation of `mean`, for independent scenarios. */
  standardError: number;
  /** Its quantile at the model's confidence under the headline method or, under TVaR, its mean beyond that. */
  atConfidence: number;
}

/** The holding's figures with only the cash that can reach the root, and each entity held to its MCR as well as its SCR. */
export interface Prudent {
  /** What would arrive at the root past rules, links and outside owners. */
  cash: number;
  /** The share of scenarios in which the needs exceed that cash. */
  beyondCash: number;
  /** The share in which they exceed it and all that the others can spare above both requirements. */
  beyondTransfers: number;
  /** The counts and the sampling error of those two. */
  sampling: Record<"beyondCash" | "beyondTransfers", Frequency>;
}

/** The chances within the year. */
export interface Shortfalls {
  /** The insurers and banks. A holding company has no requirement of its own, and is not listed. */
  entities: EntityBreach[];
  /** The positive risk-free balance sheets outside every insurer and bank, at the base rates. */
  cash: number;
  call: Call;
  /** The share of scenarios in which the call exceeds the cash. */
  beyondCash: number;
  /** The share in which it exceeds the cash and all that the other entities can spare in that scenario. */
  beyondTransfers: number;
  /** The counts and the sampling error of `call.probability` and of those two. */
  sampling: Record<"call" | "beyondCash" | "beyondTransfers", Frequency>;
  prudent: Prudent;
}

/** The group in each view. In the statement's, `ownFunds` are the eligible ones. */
export interface GroupCover {
  /** The economic view, as `run` gives it. */
  group: Solvency;
  /** Absent without a `solvency` section. */
  method1?: Solvency;
  /** Absent unless an entity has `method: 2`. */
  combination?: Solvency;
}

/** The group and its entities, today or under a stress. */
export interface Standing extends GroupCover {
  entities: EntityCover[];
}

/** Where a ratio is read: the group in one of its views, or an entity alone. */
export type RatioView = "economic" | "method1" | "combination" | "solo";

/** The least multiple of a stress at which a ratio is at 100% or below. */
export interface FirstBreach {
  /** 0 if that is so today. Shifts and amounts are multiplied by it, and a `scale` is raised to its power. */
  multiple: number;
  /** The id of the entity or, for the group, of the root. Of several that are short today, the one with the lowest ratio. */
  first: string;
  view: RatioView;
}

/** The first breach of an SCR. Its three fields are null, with a warning, if none was found. */
export type Reverse = { [Field in keyof FirstBreach]: FirstBreach[Field] | null } & {
  /** The multiple at which the search ended. */
  searchedTo: number;
  /** Only if an entity's MCR or the group's floor is reached before any SCR. */
  minimum?: FirstBreach;
};

/** A named stress, with every SCR that is not a reported one worked out again. */
export interface StressBreach extends Standing {
  id: string;
  reverse: Reverse;
}

/** Who falls short, how likely that is, and under what stress. */
export interface BreachResult extends Result, Basis, Shortfalls, GroupCover {
  /** Whether the entities are those under `solvency`, or the nodes that the plan has targets for. */
  entitiesFrom: "solvency" | "plan";
  /** In the model's order. */
  stresses: StressBreach[];
}

// What the worker tells the guide. It is plain data.
import type { Unit } from "../../io/survey/findings.js";
import type { Fault } from "../../model/faults.js";
import type { Values } from "../../model/model.js";
import type { Use } from "./answers.js";

/** A sentence for the user. A doubt changes numbers if it is misjudged. */
export interface Remark {
  text: string;
  isDoubt: boolean;
}

/** A fault, with the first cells of its row and the cell that it concerns. */
export interface CellFault extends Fault {
  row?: { heading: string; text: string; isFaulty: boolean }[];
}

/** A file, or one filled sheet of a workbook with several. */
export interface FoundTable {
  label: string;
  /** Which settings of the reader apply: all to text, the decimal mark to a sheet. */
  format: "text" | "sheet" | "other";
  /** Undefined where the user must choose. */
  use?: Use;
  /** Whether it is, or could be, a batch of a longer table. */
  isBatch: boolean;
  /** Such as "1,000 scenarios of 3 columns". */
  summary: string;
  remarks: Remark[];
  faults: CellFault[];
}

/** A column of amounts, in its file's own unit. */
export interface FoundColumn {
  heading: string;
  mean: number;
  /** The standard deviation. */
  spread: number;
  /** Today's NAV. */
  nav: number;
  /** Where that comes from. Only the last three can be typed over. */
  navFrom: "base case" | "hierarchy" | "unused" | "mean" | "zero" | "user";
  currency?: string;
}

/** The sum of an entity's columns under one reading, in its file's own unit. A loss is positive. */
export interface Outcome {
  nav: number;
  /** The least loss in the worst scenarios, and the greatest in the best. */
  worst: number;
  best: number;
  mean: number;
}

/** A table of scenarios with amounts. Its `multiple` and `currency` are those in force, where they are known. */
export interface FoundEntity extends Unit {
  label: string;
  name: string;
  count: number;
  /** Set for a year-loss table: the number of years, and the last that has a loss. */
  years?: number;
  lastYear?: number;
  columns: FoundColumn[];
  values: Values;
  guess: { values: Values; evidence: string; isSure: boolean };
  outcomes: Record<Values, Outcome>;
  /** What brings its amounts to the model's unit. */
  scale: number;
  remarks: Record<"values" | "unit" | "nav" | "other", Remark[]>;
}

export interface FoundRate {
  currency: string;
  /** The model's currency for one unit of this one. Undefined if neither a file nor the user gives it. */
  base?: number;
  /** A rate of the base case cannot be typed over. */
  isOfBaseCase: boolean;
  remarks: Remark[];
}

export interface FoundJoin {
  /** Spearman's correlation of the entities' total losses, where the files were found apart and it is beyond chance. */
  measured?: (number | null)[][];
  /** Why the files cannot be joined by a copula. */
  obstacle?: string;
  remarks: Remark[];
}

/** What must be settled before there is a model. `control` is the `data-control` of the element that settles it. */
export interface OpenPoint {
  text: string;
  control: string;
}

/** The tables as they are read under some answers. Its `multiple` and `currency` are the model's. */
export interface Found extends Unit {
  tables: FoundTable[];
  entities: FoundEntity[];
  /** The share of the scenarios that `worst` and `best` speak of, such as "0.5%". */
  tail: string;
  rates: FoundRate[];
  /** Undefined for a single entity. */
  join?: FoundJoin;
  /** About the model as a whole. */
  remarks: Remark[];
  open: OpenPoint[];
  /** The model's YAML, once nothing is open. */
  model?: string;
}

import type { Result } from "../../engine/results.js";
import type { TableData } from "../../io/table/memory.js";
import { choice, integer } from "../../model/fields.js";
import type { FittedProxy } from "../../scenarios/fit/proxy.js";
import type { Command } from "../command.js";
import { filePath, listOption, numberOption, pathOrDataOption, textOption } from "../option-table.js";
import type { TableOptions } from "../options.js";
import { TABLE_OPTIONS } from "../options.js";

export interface FitOptions extends TableOptions {
  /** The columns to fit. The default is all numbers that are not `factors` or, without those, the last column. */
  nodes?: readonly string[];
  factors?: readonly string[];
  /** The highest degree of a term. The default is 3. */
  degree?: number;
  criterion?: "aic" | "bic";
  /** Points for the out-of-sample error. The default is a fifth of the table. */
  validation?: string | TableData;
  /** A table to write the coefficients to, in the form that `scenarios.proxies` reads. */
  out?: string;
}

export interface FitResult extends Result {
  /** The columns that the terms are made of. */
  factors: string[];
  /** The highest degree that a term was allowed. */
  degree: number;
  /** The information criterion that chose the terms. */
  criterion: "aic" | "bic";
  /** One for each column that was fitted. */
  proxies: FittedProxy[];
}

export const FIT: Command<[table: string | TableData], FitOptions, FitResult> = {
  name: "fit",
  arguments: ["<table>"],
  summary: "fit polynomial proxies to calibration points",
  examples: ["fit points.csv --nodes Life,Motor --out proxies.csv"],
  options: {
    nodes: listOption("the columns to fit (default: all that are not --factors, or else the last)"),
    factors: listOption("the columns of risk factors (default: all the other numbers)"),
    degree: numberOption(integer(1, 8), "<n>", "the highest degree of a term (default: 3)"),
    criterion: textOption(choice(["aic", "bic"]), "<name>", "bic (default) or aic, which keeps more terms"),
    validation: pathOrDataOption("<table>", "points for the out-of-sample error (default: a fifth of the table)"),
    out: textOption(filePath, "<file>", "write the coefficients as a table for scenarios.proxies"),
    ...TABLE_OPTIONS,
  },
  compute: async (...given) => (await import("../fit.js")).computeFit(...given),
  async presenter() {
    const { fitView, fitRecords } = await import("../../report/views/fit.js");
    return { view: fitView, records: fitRecords };
  },
};

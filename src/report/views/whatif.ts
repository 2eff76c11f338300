import type { WhatifResult } from "../../whatif/results.js";
import type { Presentation } from "../presentation.js";
import { casesRecords, casesView, comparisonRecords, comparisonView } from "./comparison.js";
import { limitsRecords, limitsView } from "./limits.js";
import { solveRecords, solveView, sweepRecords, sweepView } from "./sweep.js";

/** The view and the records of whichever question was asked. */
export function whatifViews(result: WhatifResult, showAll: boolean): Presentation {
  if ("cases" in result) return { view: () => casesView(result, showAll), records: () => casesRecords(result) };
  if ("points" in result) return { view: () => sweepView(result), records: () => sweepRecords(result) };
  if ("limits" in result) return { view: () => limitsView(result, showAll), records: () => limitsRecords(result) };
  if ("met" in result) return { view: () => solveView(result), records: () => solveRecords(result) };
  return { view: () => comparisonView(result, showAll), records: () => comparisonRecords(result) };
}

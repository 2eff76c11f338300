import type { WhatifResult } from "../../whatif/results.js";
import type { Records, View } from "../view.js";
import { casesRecords, casesView, comparisonRecords, comparisonView } from "./comparison.js";
import { limitsRecords, limitsView } from "./limits.js";
import { solveRecords, solveView, sweepRecords, sweepView } from "./sweep.js";

/** The view of whichever question was asked. */
export function whatifView(result: WhatifResult, depth?: number): View {
  const showAll = depth === Infinity;
  if ("cases" in result) return casesView(result, showAll);
  if ("points" in result) return sweepView(result);
  if ("limits" in result) return limitsView(result, showAll);
  return "met" in result ? solveView(result) : comparisonView(result, showAll);
}

/** The records of whichever question was asked. */
export function whatifRecords(result: WhatifResult): Records {
  if ("cases" in result) return casesRecords(result);
  if ("points" in result) return sweepRecords(result);
  if ("limits" in result) return limitsRecords(result);
  return "met" in result ? solveRecords(result) : comparisonRecords(result);
}

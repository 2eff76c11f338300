import { flatteryIn } from "../../whatif/flattery.js";
import type { WhatifResult } from "../../whatif/results.js";
import { whatIfTitle } from "../subject.js";
import type { Records, View } from "../view.js";
import { prose } from "../view.js";
import { casesRecords, casesView, comparisonRecords, comparisonView } from "./comparison.js";
import { limitsRecords, limitsView } from "./limits.js";
import { solveRecords, solveView, sweepRecords, sweepView } from "./sweep.js";

function plainView(result: WhatifResult, depth?: number): View {
  const showAll = depth === Infinity;
  if ("cases" in result) return casesView(result, showAll);
  if ("points" in result) return sweepView(result);
  if ("limits" in result) return limitsView(result, showAll);
  return "met" in result ? solveView(result) : comparisonView(result, showAll);
}

/** The view of whichever question was asked. A word on a flattered ratio follows its first table, which has the figures. */
export function whatifView(result: WhatifResult, depth?: number): View {
  const plain = plainView(result, depth);
  // The cost of the limits is a fact about the model as it stands.
  const view = "limits" in result ? plain : { ...plain, title: whatIfTitle(plain.title) };
  const flattery = "limits" in result ? undefined : flatteryIn(result);
  const figures = view.parts.findIndex(({ kind }) => kind === "grid");
  return flattery ? { ...view, parts: view.parts.toSpliced(figures + 1, 0, prose(flattery)) } : view;
}

/** The records of whichever question was asked. */
export function whatifRecords(result: WhatifResult): Records {
  if ("cases" in result) return casesRecords(result);
  if ("points" in result) return sweepRecords(result);
  if ("limits" in result) return limitsRecords(result);
  return "met" in result ? solveRecords(result) : comparisonRecords(result);
}

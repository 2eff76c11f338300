import type { AllocationResult } from "../allocation/results.js";
import type { ExplainResult } from "../engine/explain.js";
import type { RunResult } from "../engine/results.js";
import type { PlanResult } from "../planning/results.js";
import type { SolvencyResult } from "../solvency/results.js";
import type { WhatifResult } from "../whatif/results.js";
import type { Records, View } from "./view.js";

export interface Results {
  run: RunResult;
  explain: ExplainResult;
  whatif: WhatifResult;
  plan: PlanResult;
  allocate: AllocationResult;
  factors: AllocationResult;
  solvency: SolvencyResult;
}

/** A result for reading, and as flat rows. */
export interface Presentation {
  view(): View;
  records(): Records;
}

async function ofAllocation(result: AllocationResult): Promise<Presentation> {
  const { allocationView, allocationRecords } = await import("./views/allocation.js");
  return { view: () => allocationView(result), records: () => allocationRecords(result) };
}

/** Each loads its views when it is called, which keeps them off the start-up path. */
const PRESENTERS: { [K in keyof Results]: (result: Results[K], depth?: number) => Promise<Presentation> } = {
  async run(result, depth) {
    const { runView, runRecords } = await import("./views/run.js");
    return { view: () => runView(result, depth), records: () => runRecords(result) };
  },
  async explain(result) {
    const { explainView, explainRecords } = await import("./views/explain.js");
    return { view: () => explainView(result), records: () => explainRecords(result) };
  },
  whatif: async (result, depth) => (await import("./views/whatif.js")).whatifViews(result, depth === Infinity),
  async plan(result) {
    const { planView, planRecords } = await import("./views/plan.js");
    return { view: () => planView(result), records: () => planRecords(result) };
  },
  allocate: ofAllocation,
  factors: ofAllocation,
  async solvency(result) {
    const { solvencyView, solvencyRecords } = await import("./views/solvency.js");
    return { view: () => solvencyView(result), records: () => solvencyRecords(result) };
  },
};

/** `depth` is the number of levels of a tree to show; Infinity also shows every row of a long list. */
export function present<K extends keyof Results>(
  command: K,
  result: Results[K],
  depth?: number,
): Promise<Presentation> {
  return PRESENTERS[command](result, depth);
}

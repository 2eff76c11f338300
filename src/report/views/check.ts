import type { CheckResult } from "../../api/commands/check.js";
import { counted } from "../../model/faults.js";
import type { Records, View } from "../view.js";
import { dependenceGrids } from "./dependence.js";

/** That the model has no faults, and how its files were read. */
export function checkView({ files, nodes, scenarios, warnings, dependence }: CheckResult): View {
  return {
    title: `${files[0]} has no faults: ${counted(nodes, "node")}, ${counted(scenarios, "scenario")}, ${counted(warnings.length, "warning")}.`,
    magnitude: 0,
    parts: dependenceGrids(dependence),
  };
}

/** One row of counts. */
export function checkRecords({ nodes, scenarios, warnings }: CheckResult): Records {
  return [{ nodes, scenarios, warnings: warnings.length }];
}

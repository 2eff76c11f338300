import type { Renames } from "../../movement/renames.js";
import type { RunAndMovement } from "../../movement/results.js";
import type { Command } from "../command.js";
import { filePath, pathOrDataOption, textOption } from "../option-table.js";
import type { ModelSource, OutOption, QueueOptions, TailOptions } from "../options.js";
import { ATTRIBUTION_OPTIONS, OUT_OPTION, QUEUE_OPTIONS, REPEAT_OPTION } from "../options.js";
import { RENAME_OPTION } from "./compare.js";

export interface RunOptions extends TailOptions, OutOption, QueueOptions {
  /** Own NAVs in the biting scenario from an outside model: a table with the columns id and nav, or NAVs by id. */
  bitingNav?: string | Readonly<Record<string, number>>;
  /** A table to write the factors of the biting scenario to. */
  bitingOut?: string;
  /** Adds the mean and deviation of each share over so many independent sets of simulated scenarios. */
  repeat?: number;
  /** An earlier model, from which the result's `movement` walks to this one. `set` and `scenarios` do not change it. */
  previous?: ModelSource;
  /** With `previous`: the new ids of nodes by their old ones. */
  rename?: Renames;
}

export const RUN: Command<[model: ModelSource], RunOptions, RunAndMovement> = {
  name: "run",
  arguments: ["<model>"],
  summary: "aggregate the group's capital and attribute its SCR",
  examples: [
    "run model.yaml",
    "run model.yaml --out report",
    "run q4.yaml --previous q3.yaml --out pack",
    "run model.yaml --set Life.maxTransfer=50 --measure tvar --confidence 99%",
    "run model.yaml --scenarios q4.arrow --format json > result.json",
  ],
  options: {
    ...ATTRIBUTION_OPTIONS,
    bitingNav: pathOrDataOption("<table>", "own NAVs in the biting scenario from an outside model (columns id, nav)"),
    bitingOut: textOption(filePath, "<table>", "write the factors of the biting scenario, for an outside model"),
    previous: pathOrDataOption("<model>", "add why the figures moved since that model"),
    rename: RENAME_OPTION,
    repeat: REPEAT_OPTION,
    ...QUEUE_OPTIONS,
    ...OUT_OPTION,
  },
  depthHelp: "levels of the tree to show, or all (default: as many as fit a screen)",
  compute: async (...given) => (await import("../run.js")).computeRun(...given),
  async presenter() {
    const { runView, runRecords } = await import("../../report/views/run.js");
    const { withMovement } = await import("../../report/views/movement.js");
    return { view: (result, depth) => withMovement(runView(result, depth), result.movement), records: runRecords };
  },
  sections: {
    capital: {
      isIn: () => true,
      compute: async ({ study, scanThreads }, scr) =>
        (await import("../../whatif/capital.js")).capitalOf(study, scanThreads, scr),
    },
  },
  out: {
    recordsFile: "nodes.csv",
    documents: async (...given) => (await import("../run-report.js")).runDocuments(...given),
    filesElsewhere: async (...given) => (await import("../run.js")).bitingFile(...given),
  },
};

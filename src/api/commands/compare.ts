import { refuse } from "../../model/faults.js";
import { isMap } from "../../model/validate.js";
import type { Renames } from "../../movement/renames.js";
import type { MovementResult } from "../../movement/results.js";
import { answer } from "../answer.js";
import type { Command } from "../command.js";
import { anything, assignment, type Option } from "../option-table.js";
import type { ModelSource, OutOption, TailOptions } from "../options.js";
import { OUT_OPTION, TAIL_OPTIONS } from "../options.js";

/** `set` and `scenarios` change the new model alone. The other options hold for both. */
export interface CompareOptions extends TailOptions, OutOption {
  /** The new ids of nodes by their old ones, such as `{ Leben: "Life" }`. */
  rename?: Renames;
}

function withRename(text: string, before: Renames = {}): Renames {
  const [from, to] = assignment("--rename", text, "Leben=Life");
  if (Object.hasOwn(before, from)) refuse("--rename", `${from} is renamed twice. Keep one.`);
  return { ...before, [from]: to };
}

export const RENAME_OPTION: Option<Renames> = {
  schema: anything(
    (value) => isMap(value) && Object.values(value).every((id) => typeof id === "string"),
    "a map from old ids to new ones",
  ),
  flag: { value: "<OLD=NEW>", help: "match a node of the old model with its new id (repeatable)", read: withRename },
};

export const COMPARE: Command<[old: ModelSource, next: ModelSource], CompareOptions, MovementResult> = {
  name: "compare",
  arguments: ["<old>", "<new>"],
  summary: "why the figures moved from one model to another",
  examples: ["compare q3.yaml q4.yaml", "compare q3.yaml q4.yaml --rename Leben=Life --out movement"],
  options: { rename: RENAME_OPTION, ...TAIL_OPTIONS, ...OUT_OPTION },
  depthHelp: "0 for the steps without their parts, or all for every part (default: the largest parts)",
  compute: (context, options, old, next) =>
    answer(context, next, options, async (loaded) =>
      (await import("../compare.js")).movementSince(old, loaded, options.rename),
    ),
  async presenter() {
    const { movementView, movementRecords } = await import("../../report/views/movement.js");
    return { view: movementView, records: movementRecords };
  },
};

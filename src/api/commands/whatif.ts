import { refuse, shown } from "../../model/faults.js";
import type { Share } from "../../model/fields.js";
import { text } from "../../model/fields.js";
import { typedNumber } from "../../model/typed-number.js";
import { isMap } from "../../model/validate.js";
import type { CaseInput } from "../../whatif/cases.js";
import type { TargetFigure, WhatifResult } from "../../whatif/results.js";
import type { Sweep } from "../../whatif/sweep.js";
import type { Command } from "../command.js";
import { anything, assignment, pathOrDataOption, switchOption, textOption } from "../option-table.js";
import type { ModelSource, OutOption, QueueOptions, TailOptions } from "../options.js";
import { ATTRIBUTION_OPTIONS, OUT_OPTION, QUEUE_OPTIONS } from "../options.js";

/** With any other question, `set` changes the model that it is asked of. */
export interface Questions {
  /** Named cases, or the path of a YAML file of them. */
  cases: string | Readonly<Record<string, CaseInput>>;
  /** One or two fields. */
  sweep: Readonly<Record<string, Sweep>>;
  /** NODE.field */
  solve: string;
  /** One figure, such as `{ ratio: "150%" }`. */
  target: Partial<Record<TargetFigure, Share>>;
  /** The values of the field to search. The default is all that can matter. */
  range: readonly [from: Share, to: Share];
  /** The price of every limit. */
  limits: boolean;
}

export type WhatifOptions = TailOptions & OutOption & QueueOptions & Partial<Questions>;

/** KEY=A:B:… as the key and `count` numbers. */
function numbersIn(flag: string, written: string, count: number, example: string): [string, Share[]] {
  const [key, value] = assignment(flag, written, example);
  const numbers = value.split(":").map(typedNumber);
  return numbers.length === count
    ? [key, numbers]
    : refuse(flag, `${shown(value)} is not a range. Write it as ${example}.`);
}

function withSweep(written: string, before: Questions["sweep"] = {}): Questions["sweep"] {
  const [key, [from, to, points]] = numbersIn("--sweep", written, 3, "Life.maxTransfer=0:100:11 (FROM:TO:POINTS)");
  if (Object.hasOwn(before, key)) refuse("--sweep", `${key} is swept twice. Keep one.`);
  return { ...before, [key]: { from, to, points: points as number } };
}

function withTarget(written: string, before: Questions["target"] = {}): Questions["target"] {
  const [figure, value] = assignment("--target", written, "ratio=150%");
  return { ...before, [figure]: typedNumber(value) };
}

/** --solve may carry the range. */
function withRange(options: WhatifOptions): WhatifOptions {
  if (!options.solve?.includes("=")) return options;
  const [solve, [from, to]] = numbersIn("--solve", options.solve, 2, "Life.maxTransfer or Life.maxTransfer=0:100");
  return { ...options, solve, range: [from, to] };
}

export const WHATIF: Command<[model: ModelSource], WhatifOptions, WhatifResult> = {
  name: "whatif",
  arguments: ["<model>"],
  summary: "what a change would do, and what each limit costs",
  examples: [
    "whatif model.yaml --set Life.maxTransfer=90 --set Life.retain=10",
    "whatif model.yaml --limits",
    "whatif model.yaml --sweep Life.maxTransfer=0:200:11 --format csv",
    "whatif model.yaml --solve Life.maxTransfer --target ratio=150%",
    "whatif model.yaml --cases cases.yaml",
  ],
  options: {
    cases: pathOrDataOption("<file>", "named cases side by side, which may also sell, move or hedge"),
    sweep: {
      schema: anything(isMap, "a map from NODE.field to {from, to, points}"),
      flag: { value: "<NODE.field=FROM:TO:POINTS>", help: "a range of values (once or twice)", read: withSweep },
    },
    solve: textOption(text, "<NODE.field[=FROM:TO]>", "find the value that meets --target"),
    target: {
      schema: anything(isMap, "a map such as {ratio: 1.5}"),
      flag: { value: "<figure=value>", help: "ratio, surplus, ownFunds or scr", read: withTarget },
    },
    range: { schema: anything((value) => Array.isArray(value) && value.length === 2, "[from, to]") },
    limits: switchOption("every limit, ranked by what it costs"),
    ...ATTRIBUTION_OPTIONS,
    ...QUEUE_OPTIONS,
    ...OUT_OPTION,
  },
  fromFlags: withRange,
  depthHelp: "all lists every row",
  compute: async (...given) => (await import("../whatif.js")).computeWhatif(...given),
  async presenter() {
    const { whatifView, whatifRecords } = await import("../../report/views/whatif.js");
    return { view: whatifView, records: whatifRecords };
  },
  isUnmet: (result) => "met" in result && !result.met,
  sections: {
    limits: {
      isIn: () => true,
      compute: async ({ study, scanThreads }) =>
        (await import("../../whatif/limits.js")).rankedLimits(study, scanThreads),
    },
  },
};

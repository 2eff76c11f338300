import { ATTRIBUTIONS, type Attribution, KERNELS, METHODS, type Method, type Settings } from "../engine/settings.js";
import type { TableData } from "../io/table/memory.js";
import type { Changes } from "../model/changes.js";
import { refuse } from "../model/faults.js";
import { choice, confidence, integer, positive, type Share } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import type { Measure } from "../model/model.js";
import { SAMPLERS, seed } from "../model/risk/schema.js";
import type { Delimiter } from "../model/schema.js";
import { MEASURES, type ModelInput, READING_FIELDS } from "../model/schema.js";
import { typedNumber } from "../model/typed-number.js";
import { isMap } from "../model/validate.js";
import type { Option, OptionTable } from "./option-table.js";
import { anything, arePaths, assignment, filePath, numberOption, textOption, withPath } from "./option-table.js";

/** The path of a model file, or the same content as an object, whose paths are relative to the working folder. */
export type ModelSource = string | ModelInput;

export interface ProgressOption {
  /** Called often during long work, with the share done from 0 to 1. */
  onProgress?: (task: string, share: number) => void;
}

/** For every command that loads a model. */
export interface ModelOptions extends ProgressOption {
  /** In place of the model's scenario files: one path or several, an Arrow `Table`, or columns by name. */
  scenarios?: string | readonly string[] | TableData;
  /** Changes to the model, such as `{ "Life.maxTransfer": 50 }`. */
  set?: Changes;
  confidence?: Share;
  measure?: Measure;
  /** In place of the model's, where it simulates. */
  seed?: number;
  sampler?: "random" | "sobol";
  /** The default is one for each core, up to 8, where the work is large enough to share. */
  threads?: number;
}

/** For every command that estimates an SCR. */
export interface TailOptions extends ModelOptions {
  /** The method of the headline figures. The default is smoothed. */
  method?: Method;
  attribution?: Attribution;
  kernel?: Settings["kernel"];
  /** In ranks, for a kernel other than harrell-davis. */
  bandwidth?: number;
}

export interface OutOption {
  /** A folder for the result as JSON, CSV, report.xlsx and report.html, each with what is needed to repeat it. */
  out?: string;
}

/** For `repeat`, `sweep` and `cases`, which are lists of independent jobs. */
export interface QueueOptions {
  /** A Redis address, to have workers do the jobs rather than threads. */
  queue?: string;
  /** The folder that the workers have too, which holds the model and all its files. The default is the working folder. */
  shared?: string;
}

/** How to read a table, where the file itself leaves it open. */
export interface TableOptions extends ProgressOption {
  sheet?: string;
  decimal?: "point" | "comma";
  delimiter?: Delimiter;
  encoding?: string;
}

function withChange(text: string, before: Changes = {}): Changes {
  const [key, value] = assignment("--set", text, "Life.maxTransfer=50");
  if (Object.hasOwn(before, key)) refuse("--set", `${key} is set twice. Keep one.`);
  try {
    return { ...before, [key]: /^(\[|true$|false$)/.test(value) ? JSON.parse(value) : typedNumber(value) };
  } catch {
    return { ...before, [key]: value };
  }
}

export const PROGRESS_OPTION: OptionTable<ProgressOption> = {
  onProgress: { schema: anything((value) => typeof value === "function", "a function") },
};

export const MODEL_OPTIONS: OptionTable<ModelOptions> = {
  set: {
    schema: anything(isMap, "a map from NODE.field to a value"),
    flag: {
      value: "<NODE.field=VALUE>",
      help: "change a rule, ownership, nav, exposure or instrument (repeatable)",
      read: withChange,
    },
  },
  scenarios: {
    schema: anything((value) => isMap(value) || arePaths(value), "a path, a list of paths, or the data itself"),
    flag: { value: "<table>", help: "a scenario table in place of the model's (repeatable)", read: withPath },
  },
  confidence: numberOption(confidence, "<level>", "such as 99.5% or 0.995 (default: the model's)"),
  measure: textOption(choice(MEASURES), "<name>", "var or tvar (default: the model's)"),
  seed: numberOption(seed, "<number>", "of simulated scenarios (default: the model's)"),
  sampler: textOption(choice(SAMPLERS), "<name>", "random or sobol (default: the model's)"),
  threads: numberOption(integer(1, 256), "<count>", "threads to use (default: one a core, up to 8)"),
  ...PROGRESS_OPTION,
};

/** `attribution` has no flag here, since it changes no figure of most commands. */
export const TAIL_OPTIONS: OptionTable<TailOptions> = {
  ...MODEL_OPTIONS,
  method: textOption(choice(METHODS), "<name>", `of the headline figures: ${METHODS.join(", ")} (default: smoothed)`),
  kernel: textOption(choice(KERNELS), "<name>", `${KERNELS.join(", ")} (default: harrell-davis)`),
  bandwidth: numberOption(positive, "<ranks>", "of a kernel other than harrell-davis"),
  attribution: { schema: choice(ATTRIBUTIONS) },
};

/** For the commands that attribute the SCR to nodes. */
export const ATTRIBUTION_OPTIONS: OptionTable<TailOptions> = {
  ...TAIL_OPTIONS,
  attribution: textOption(choice(ATTRIBUTIONS), "<name>", `${ATTRIBUTIONS.join(" or ")} (default: ratio)`),
};

export const OUT_HELP = "also write the result there as JSON, CSV, report.xlsx and report.html";
export const OUT_OPTION: OptionTable<OutOption> = { out: textOption(filePath, "<dir>", OUT_HELP) };

export const QUEUE_OPTIONS: OptionTable<QueueOptions> = {
  queue: textOption(
    anything((value) => typeof value === "string" && value !== "", "a Redis address"),
    "<url>",
    "have workers do the jobs, through Redis at redis://HOST:PORT",
  ),
  shared: textOption(filePath, "<dir>", "the folder of inputs that the workers have too (default: this one)"),
};

export const REPEAT_OPTION: Option<number> = numberOption(
  integer(2, LIMITS.jobs),
  "<sets>",
  "means and deviations over independent sets of simulated scenarios",
);

export const TABLE_OPTIONS: OptionTable<TableOptions> = {
  sheet: textOption(READING_FIELDS.sheet, "<name>", "the sheet of a workbook"),
  decimal: textOption(READING_FIELDS.decimal, "<mark>", "point or comma, where the table leaves it open"),
  delimiter: textOption(READING_FIELDS.delimiter, "<mark>", '",", ";", "|", tab or space, if it is not found'),
  encoding: textOption(READING_FIELDS.encoding, "<name>", "such as windows-1250, for text that is not Unicode"),
  ...PROGRESS_OPTION,
};

export interface OpenOptions extends TailOptions {
  /** The megabytes that may be kept to answer changes faster. The default is 512. */
  memory?: number;
}

export const OPEN_OPTIONS: OptionTable<OpenOptions> = {
  memory: numberOption(integer(0, 2 ** 20), "<MB>", "what may be kept to answer changes faster (default: 512)"),
  ...ATTRIBUTION_OPTIONS,
};

import type * as z from "zod/mini";
import { ATTRIBUTIONS, type Attribution, KERNELS, METHODS, type Method, type Settings } from "../engine/settings.js";
import type { TableData } from "../io/table/memory.js";
import type { Changes } from "../model/changes.js";
import { Diagnostics, shown, suggestion } from "../model/faults.js";
import { BrokenRule, choice, confidence, field, integer, positive, type Share, text } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import type { Measure, Model } from "../model/model.js";
import { SAMPLERS, seed } from "../model/risk/schema.js";
import { MEASURES, type ModelInput } from "../model/schema.js";
import { isMap } from "../model/validate.js";

/** The path of a model file, or the same content as an object, whose paths are relative to the working folder. */
export type ModelSource = string | ModelInput;

export interface ModelOptions {
  /** In place of the model's scenario file: a path, an Arrow `Table`, or columns by name. */
  scenarios?: string | TableData;
  /** Changes to the model, such as `{ "Life.maxTransfer": 50 }`. */
  set?: Changes;
  confidence?: Share;
  measure?: Measure;
  /** In place of the model's, where it simulates. */
  seed?: number;
  sampler?: "random" | "sobol";
  /** The default is one for each core, up to 8, where the work is large enough to share. */
  threads?: number;
  /** Called often during long work, with the share done from 0 to 1. */
  onProgress?: (task: string, share: number) => void;
}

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

export type OptionFields = Record<string, z.ZodMiniType>;

export function anything<T>(holds: (value: unknown) => boolean, what: string): z.ZodMiniType<T> {
  return field({}, (value) => (holds(value) ? (value as T) : new BrokenRule(`it must be ${what}.`)));
}

export const filePath: z.ZodMiniType<string> = anything((value) => typeof value === "string" && value !== "", "a path");
export const pathOrData: z.ZodMiniType = anything(
  (value) => (typeof value === "string" && value !== "") || isMap(value),
  "a path, or the data itself",
);
export const QUEUE_OPTIONS: OptionFields = {
  queue: anything((value) => typeof value === "string" && value !== "", "a Redis address"),
  shared: filePath,
};
export const callback: z.ZodMiniType = anything((value) => typeof value === "function", "a function");

export const MODEL_OPTIONS: OptionFields = {
  scenarios: pathOrData,
  set: anything(isMap, "a map from NODE.field to a value"),
  confidence,
  measure: choice(MEASURES),
  seed,
  sampler: choice(SAMPLERS),
  threads: integer(1, 256),
  onProgress: callback,
};
export const TAIL_OPTIONS: OptionFields = {
  ...MODEL_OPTIONS,
  method: choice(METHODS),
  attribution: choice(ATTRIBUTIONS),
  kernel: choice(KERNELS),
  bandwidth: positive,
};
export const name: z.ZodMiniType = text;

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The options as their fields read them. An unknown one is a fault, since ignoring it would change the answer. */
export function checkOptions<T extends object>(options: T, fields: OptionFields): T {
  const diagnostics = new Diagnostics();
  if (!isMap(options)) diagnostics.fault("options", `they are ${shown(options)}; give an object.`);
  diagnostics.stopIfFaulty();
  const entries = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const read = Object.hasOwn(fields, key) ? fields[key].safeParse(value) : undefined;
      if (!read)
        diagnostics.fault(
          "options",
          `${shown(key)} is not an option here.${suggestion(key, Object.keys(fields), ` The options are ${Object.keys(fields).join(", ")}.`)}`,
        );
      else if (!read.success) diagnostics.fault(flagOf(key), `${key} ${read.error.issues[0].message}`);
      return [key, read?.data];
    });
  diagnostics.stopIfFaulty();
  return Object.fromEntries(entries);
}

export function settingsOf(model: Model, options: TailOptions, diagnostics: Diagnostics): Settings {
  const {
    method = "smoothed",
    attribution = "ratio",
    kernel = "harrell-davis",
    bandwidth,
    measure = model.measure,
  } = options;
  if (measure === "tvar" && (options.kernel || bandwidth))
    diagnostics.warn(
      "kernel-unused",
      "Under tvar the smoothed method is the mean of the tail, so the kernel and bandwidth do nothing.",
    );
  else if (bandwidth !== undefined && kernel === "harrell-davis")
    diagnostics.fault(
      "--bandwidth",
      "the Harrell-Davis weights have no bandwidth. Add --kernel triangle, gaussian or window.",
    );
  return {
    confidence: (options.confidence as number | undefined) ?? model.confidence,
    measure,
    method,
    attribution,
    kernel,
    bandwidth,
  };
}

export const nameList: z.ZodMiniType = anything(
  (value) => Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === "string" && item !== ""),
  "a list of names",
);

export const repeat: z.ZodMiniType = integer(2, LIMITS.jobs);

import type { Command } from "../command.js";
import { filePath, textOption } from "../option-table.js";
import type { ModelOptions, ModelSource } from "../options.js";
import { MODEL_OPTIONS } from "../options.js";
import type { WrittenTable } from "../write-table.js";

export interface SimulateOptions
  extends Pick<ModelOptions, "scenarios" | "seed" | "sampler" | "threads" | "onProgress"> {
  /** The table to write. Its ending names the format. */
  out: string;
}

const { scenarios, seed, sampler, threads, onProgress } = MODEL_OPTIONS;

export const SIMULATE: Command<[model: ModelSource], SimulateOptions, WrittenTable> = {
  name: "simulate",
  arguments: ["<model>"],
  summary: "write the factors and the values of every scenario",
  examples: [
    "simulate model.yaml --out scenarios.arrow",
    "simulate model.yaml --seed 2 --sampler sobol --out scenarios.csv",
  ],
  options: {
    out: textOption(filePath, "<file>", "the table to write: .arrow, .parquet or .csv"),
    scenarios,
    seed,
    sampler,
    threads,
    onProgress,
  },
  compute: async (...given) => (await import("../simulate.js")).computeSimulate(...given),
  presenter: async () => (await import("../../report/views/written-table.js")).WRITTEN_TABLE,
};

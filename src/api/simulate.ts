import type { ColumnBatch } from "../io/table/write.js";
import { refuse } from "../model/faults.js";
import { exportedNames, exportedRows } from "../scenarios/export.js";
import { scenarioId } from "../scenarios/scenarios.js";
import { type WrittenTable, writeTable } from "./convert.js";
import { withStudy } from "./load.js";
import { checkOptions, filePath, MODEL_OPTIONS, type ModelOptions, type ModelSource } from "./options.js";

export interface SimulateOptions
  extends Pick<ModelOptions, "scenarios" | "seed" | "sampler" | "threads" | "onProgress"> {
  /** The table to write. Its ending names the format. */
  out: string;
}

/** Writes every scenario's id, factors and values, as `scenarios.values` reads them. */
export async function simulate(model: ModelSource, options: SimulateOptions): Promise<WrittenTable> {
  const { set: _set, confidence: _confidence, measure: _measure, ...fields } = MODEL_OPTIONS;
  const checked = checkOptions(options, { ...fields, out: filePath });
  if (!checked.out) refuse("--out", "simulate needs a file to write, as in --out scenarios.arrow.");
  // No tail is estimated, so the model's confidence must not refuse a small set.
  return withStudy(
    model,
    { ...checked, confidence: 0.5, measure: "tvar" },
    async ({ study: { group, scenarios }, reading }) => {
      const names = ["Scenario", ...exportedNames(group.model)];
      const twin = names.find((name, i) => names.indexOf(name) !== i);
      if (twin) refuse("--out", `two columns would be named ${twin}. Rename the factor or the node.`);
      const rows = 4096 * Math.max(1, Math.min(16, Math.floor(1024 / names.length)));
      async function* batches(): AsyncGenerator<ColumnBatch> {
        for (let start = 0; start < scenarios.count; start += rows) {
          const length = Math.min(rows, scenarios.count - start);
          reading.progress?.("Simulating", start / scenarios.count);
          yield [
            Array.from({ length }, (_, i) => scenarioId(scenarios, start + i)),
            ...exportedRows(group.model, scenarios, start, length),
          ];
        }
      }
      const written = await writeTable(
        checked.out,
        { columns: names.map((name, i) => ({ name, isText: i === 0 })), batches: batches() },
        reading,
      );
      return {
        ...written,
        warnings: written.warnings.filter(({ code }) => code !== "thin-tail" && code !== "sobol-errors"),
      };
    },
  );
}

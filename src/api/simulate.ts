import { InputFiles } from "../io/input-files.js";
import type { ColumnBatch } from "../io/table/write.js";
import { doJobs } from "../jobs/job-list.js";
import { JobContext } from "../jobs/kinds.js";
import { refuse } from "../model/faults.js";
import { exportedNames } from "../scenarios/export.js";
import { scenarioId } from "../scenarios/scenarios.js";
import type { CommandContext } from "./command.js";
import type { SimulateOptions } from "./commands/simulate.js";
import { withStudy } from "./load.js";
import type { ModelSource } from "./options.js";
import type { WrittenTable } from "./write-table.js";
import { writeTable } from "./write-table.js";

/** The values that the threads make before any is written. */
const HELD_BYTES = 256 * 2 ** 20;

/** Writes every scenario's id, factors and values, as `scenarios.values` reads them. */
export async function computeSimulate(
  { host }: CommandContext<WrittenTable>,
  options: SimulateOptions,
  model: ModelSource,
): Promise<WrittenTable> {
  if (!options.out) refuse("--out", "simulate needs a file to write, as in --out scenarios.arrow.");
  const inputFiles = new InputFiles(host, options.onProgress);
  // No tail is estimated, so the model's confidence must not refuse a small set.
  return withStudy(
    model,
    { ...options, confidence: 0.5, measure: "tvar" },
    inputFiles,
    async ({ study, scanThreads }) => {
      const { group, scenarios } = study;
      const names = ["Scenario", ...exportedNames(group.model)];
      const twin = names.find((name, i) => names.indexOf(name) !== i);
      if (twin) refuse("--out", `two columns would be named ${twin}. Rename the factor or the node.`);
      const rows = 4096 * Math.max(1, Math.min(16, Math.floor(1024 / names.length)));
      const pieces = Array.from({ length: Math.ceil(scenarios.count / rows) }, (_, i) => [
        i * rows,
        Math.min(rows, scenarios.count - i * rows),
      ]);
      const atOnce = Math.ceil(HELD_BYTES / 8 / rows / names.length);
      async function* batches(): AsyncGenerator<ColumnBatch> {
        for (let done = 0; done < pieces.length; done += atOnce) {
          inputFiles.progress?.("Simulating", done / pieces.length);
          const made = await doJobs(new JobContext(study), "rows", pieces.slice(done, done + atOnce), {
            columns: scanThreads.columns,
            threads: scanThreads.threads,
            asked: scanThreads.asked,
          });
          for (const [k, columns] of made.entries())
            yield [
              Array.from({ length: pieces[done + k][1] }, (_, i) => scenarioId(scenarios, pieces[done + k][0] + i)),
              ...columns,
            ];
        }
      }
      const written = await writeTable(
        options.out,
        { columns: names.map((name, i) => ({ name, isText: i === 0 })), batches: batches() },
        inputFiles,
      );
      return {
        ...written,
        warnings: written.warnings.filter(({ code }) => code !== "thin-tail" && code !== "sobol-errors"),
      };
    },
  );
}

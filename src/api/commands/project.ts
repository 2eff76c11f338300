import type { ProjectionResult } from "../../projection/results.js";
import { answer } from "../answer.js";
import type { Command } from "../command.js";
import type { LoadedModel } from "../load.js";
import { filePath, textOption } from "../option-table.js";
import type { ModelSource, OutOption, TailOptions } from "../options.js";
import { OUT_HELP, TAIL_OPTIONS } from "../options.js";

export type ProjectOptions = TailOptions & OutOption;

async function projected({ study, scanThreads }: LoadedModel): Promise<ProjectionResult> {
  return (await import("../../projection/project.js")).projectionOf(study, scanThreads);
}

export const PROJECT: Command<[model: ModelSource], ProjectOptions, ProjectionResult> = {
  name: "project",
  arguments: ["<model>"],
  summary: "each entity and the holding's cash, year by year and under stress",
  examples: ["project model.yaml", "project model.yaml --set Life.maxTransfer=50 --out years"],
  options: { ...TAIL_OPTIONS, out: textOption(filePath, "<dir>", OUT_HELP) },
  compute: (context, options, model) => answer(context, model, options, projected),
  async presenter() {
    const [{ projectionView }, { projectionRecords }] = await Promise.all([
      import("../../report/views/projection.js"),
      import("../../report/views/projection-records.js"),
    ]);
    return { view: projectionView, records: projectionRecords };
  },
  sections: { projection: { isIn: ({ projection }) => projection !== undefined, compute: projected } },
};

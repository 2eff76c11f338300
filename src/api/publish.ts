import { join } from "node:path";
import { tailRows } from "../engine/distribution.js";
import type { RunResult } from "../engine/results.js";
import { modelText } from "../io/model/write.js";
import { type Contents, writeWhole } from "../io/output.js";
import type { PlanResult } from "../planning/results.js";
import { csvText } from "../report/csv.js";
import { reportHtml, viewHtml } from "../report/page/document.js";
import { present, type Results } from "../report/presentation.js";
import type { Provenance } from "../report/report.js";
import { provenanceColumns } from "../report/views/provenance.js";
import { runWorkbook, viewWorkbook } from "../report/workbook/books.js";
import type { LoadedModel } from "./load.js";
import { provenanceOf } from "./provenance.js";
import { reportOf } from "./topics.js";

/** The model with the options that it was loaded under written into it, and the plan's changes under `set`. */
function plannedModel(
  {
    written,
    options,
    study: {
      group: { model },
      settings,
    },
  }: LoadedModel,
  { feasible, set }: PlanResult,
  folder: string,
): string {
  // An earlier plan must not be left to pass for this one.
  if (!feasible) return "# No plan meets the targets, so there is no planned model.\n";
  const flags = (["method", "kernel", "bandwidth"] as const).flatMap((option) =>
    options[option] ? [`--${option} ${options[option]}`] : [],
  );
  const section = written.scenarios as { simulate?: object } | undefined;
  const scenarios = {
    ...section,
    file: typeof options.scenarios === "object" || model.files.length === 0 ? undefined : model.files,
    simulate: model.simulate && { ...section?.simulate, seed: model.simulate.seed, sampler: model.simulate.sampler },
    // A table has taken the place of the simulation, so the factors are its columns.
    ...(section?.simulate && !model.simulate
      ? { factors: Object.fromEntries(model.factors.map(({ name, base, group }) => [name, { base, group }])) }
      : {}),
  };
  return modelText(
    {
      ...written,
      confidence: settings.confidence,
      measure: settings.measure,
      scenarios,
      set: { ...(written.set as object), ...options.set, ...set },
    },
    folder,
    `The model after its capital plan. The moves are the changes under set.${flags.length > 0 ? `\n To find the plan's figures again, run it with ${flags.join(" ")}.` : ""}`,
  );
}

export async function runDocuments(
  loaded: LoadedModel,
  run: RunResult,
  provenance: Provenance,
): Promise<{ html: string; xlsx(): Promise<Uint8Array> }> {
  const { study, scanThreads } = loaded;
  const scanned = await scanThreads.scan(study, [study.group.root]);
  const report = await reportOf(loaded, run, scanned);
  return {
    html: reportHtml(report, provenance),
    xlsx: () => runWorkbook(report, tailRows(study, scanned), provenance),
  };
}

/** Writes a result's files, all or none. */
export async function publish<K extends keyof Results>(
  loaded: LoadedModel,
  command: K,
  result: Results[K],
  folder: string,
): Promise<void> {
  const provenance = provenanceOf(loaded, command);
  const { view, records } = await present(command, result, Infinity);
  const { html, xlsx } =
    command === "run"
      ? await runDocuments(loaded, result as RunResult, provenance)
      : { html: viewHtml(view(), result, provenance), xlsx: () => viewWorkbook(view(), result.warnings, provenance) };
  const stamp = provenanceColumns(provenance);
  const rows = records();
  const files: Record<string, Contents> = {
    "result.json": `${JSON.stringify({ ...result, provenance }, null, 2)}\n`,
    [command === "run" ? "nodes.csv" : "result.csv"]: csvText(
      (rows.length > 0 ? rows : [{}]).map((record) => ({ ...record, ...stamp })),
    ),
    "report.xlsx": await xlsx(),
    "report.html": html,
    ...(command === "plan" ? { "planned-model.yaml": plannedModel(loaded, result as PlanResult, folder) } : {}),
  };
  loaded.inputFiles.checkUnchanged();
  await writeWhole(
    Object.fromEntries(Object.entries(files).map(([name, contents]) => [join(folder, name), contents])),
    loaded.inputFiles.paths,
  );
}

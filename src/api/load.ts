import { checkTailCount } from "../engine/estimators.js";
import { type Study, studyOf } from "../engine/study.js";
import { columnOf, type StoredColumn } from "../io/column-store.js";
import { readModelSource } from "../io/model/source.js";
import { Reading } from "../io/reading.js";
import { loadScenarioData, type ScenarioData } from "../io/scenarios/load.js";
import { ScanTeam } from "../jobs/scan-team.js";
import { withBaseValues } from "../model/base-values.js";
import { withChanges } from "../model/changes.js";
import { type CheckedModel, checkModel } from "../model/check-model.js";
import { warnOfImplausibleData } from "../scenarios/plausibility.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import { type ModelSource, settingsOf, type TailOptions } from "./options.js";

/** A model with its files open. */
export interface Loaded {
  study: Study;
  columns: (StoredColumn | undefined)[];
  reading: Reading;
  team: ScanTeam;
}

/** The model's scenario files, or the table given in their place, which is read by the model's settings. */
async function readScenarios(
  { model, checker }: CheckedModel,
  { scenarios }: TailOptions,
  reading: Reading,
): Promise<ScenarioData | undefined> {
  if (scenarios !== undefined) {
    const files = [{ ...model.reading, file: typeof scenarios === "string" ? scenarios : "scenarios" }];
    return loadScenarioData({ ...model, files }, checker, reading, {
      place: "--scenarios",
      data: typeof scenarios === "string" ? undefined : scenarios,
    });
  }
  if (model.files.length > 0) return loadScenarioData(model, checker, reading);
  if (!checker.isFaulted(["scenarios", "file"]) && !checker.isFaulted(["scenarios", "file", 0]))
    checker.fault(["scenarios"], "the model names no scenarios. Add scenarios: FILE, or give them with --scenarios.");
  return undefined;
}

export async function loadStudy(
  source: ModelSource,
  options: TailOptions,
  reading: Reading,
): Promise<Omit<Loaded, "team">> {
  const { findings } = reading;
  const { value, locate } = await readModelSource(source, reading);
  const checked = checkModel(value, locate, findings);
  const settings = settingsOf(checked.model, options, findings);
  const data = await findings.attempt(() => readScenarios(checked, options, reading));
  const hasBaseRow = [checked.model.reading, ...checked.model.files].some(({ baseRow }) => baseRow !== undefined);
  const written = withBaseValues(checked, data?.base ?? (hasBaseRow ? undefined : new Map()));
  const model = await findings.attempt(() =>
    options.set && findings.faults.length === 0 ? withChanges(written, options.set) : written,
  );
  if (data)
    await findings.attempt(() =>
      checkTailCount(data.count, settings.confidence, findings, checked.checker.locate(["scenarios"])),
    );
  findings.stopIfFaulty();
  if (!data || !model) throw new Error("The model was not read, and no fault says why.");
  const scenarios: Scenarios = {
    count: data.count,
    ids: data.ids,
    columns: data.columns.map((column) => column && columnOf(column)),
  };
  warnOfImplausibleData(written, scenarios, findings);
  return { study: studyOf(model, scenarios, settings, findings), columns: data.columns, reading };
}

/** Loads a model, does some work with it, and closes its files. */
export async function withStudy<T>(
  source: ModelSource,
  options: TailOptions,
  work: (loaded: Loaded) => Promise<T> | T,
): Promise<T> {
  const reading = new Reading(options.onProgress);
  const team = new ScanTeam(options.threads);
  try {
    return await work({ ...(await loadStudy(source, options, reading)), team });
  } finally {
    await team.dismiss();
    reading.close();
  }
}

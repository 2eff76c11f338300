import { checkTailCount } from "../engine/estimators.js";
import { type Study, studyOf } from "../engine/study.js";
import { checkCapacity } from "../io/capacity.js";
import { columnOf } from "../io/column-store.js";
import type { Hashing } from "../io/hashes.js";
import type { Fingerprint } from "../io/host.js";
import type { InputFiles } from "../io/input-files.js";
import { readModelSource } from "../io/model/source.js";
import type { KeptTables } from "../io/scenarios/kept-tables.js";
import { loadScenarioData, type ScenarioData } from "../io/scenarios/load.js";
import { ScanThreads, workIn } from "../jobs/scan-threads.js";
import { withBaseValues } from "../model/base-values.js";
import type { Changes } from "../model/changes.js";
import { type CheckedModel, checkModel } from "../model/check-model.js";
import { applyChanges } from "../scenarios/apply-changes.js";
import { withFactorBases } from "../scenarios/factor-bases.js";
import { warnOfNegativeFactors } from "../scenarios/negative-factors.js";
import { warnOfImplausibleData } from "../scenarios/plausibility.js";
import type { Scenarios } from "../scenarios/scenarios.js";
import type { ModelSource, QueueOptions, TailOptions } from "./options.js";
import { isInMemory, withSource } from "./scenario-source.js";
import { settingsOf } from "./settings.js";

/** A model with its files open. */
export interface LoadedModel {
  study: Study;
  source: ModelSource;
  options: LoadOptions;
  /** The model as written, with its sections read in and its scenario paths resolved. */
  written: Record<string, unknown>;
  /** The model's own `set`, which has been applied. */
  ownChanges: Changes;
  /** That of the model that this one was compared with. */
  previousChanges?: Changes;
  inputFiles: InputFiles;
  scanThreads: ScanThreads;
  /** The model that this one was compared with, where the result is to be written. */
  previous?: { source: ModelSource; inputs: Fingerprint[] };
  /** Of the inputs, where a result is to be written. */
  hashing?: Hashing;
  close(): Promise<void>;
}

export interface LoadOptions extends TailOptions, QueueOptions {
  /** Scenario columns to read beside those that the model uses. */
  columns?: readonly string[];
  /** Leaves `set` to the caller, who also needs the model without it. */
  withoutSet?: boolean;
  /** Holds decoded tables from one reading of the model to the next. */
  kept?: KeptTables;
}

async function readTables(
  { model, checker }: CheckedModel,
  { scenarios, kept }: LoadOptions,
  inputFiles: InputFiles,
): Promise<ScenarioData | undefined> {
  if (model.files.length > 0)
    return loadScenarioData(
      model,
      checker,
      inputFiles,
      scenarios === undefined
        ? undefined
        : { place: "--scenarios", data: isInMemory(scenarios) ? scenarios : undefined },
      kept,
    );
  if (["file", "simulate"].some((key) => checker.isFaulted(["scenarios", key, 0]))) return undefined;
  if (!model.simulate)
    checker.fault(["scenarios"], "the model names no scenarios. Add scenarios: FILE, or give them with --scenarios.");
  for (const { name, path, isSimulated } of model.simulate ? model.inputs : []) {
    if (!isSimulated)
      checker.fault(
        path,
        `${name} needs a column, but the model has no scenario file. Give a node a valuation or riskFree: true, and a factor a distribution.`,
      );
  }
  return undefined;
}

async function scenariosOf(
  { model, checker }: CheckedModel,
  data: ScenarioData | undefined,
): Promise<Scenarios | undefined> {
  const file = data && {
    count: data.count,
    ids: data.ids,
    columns: data.columns.map((column) => column && columnOf(column)),
  };
  if (!model.simulate || (model.files.length > 0 && !file)) return file;
  return (await import("../scenarios/simulation/prepare.js")).simulatedScenarios(model, model.simulate, file, checker);
}

async function loadStudy(
  source: ModelSource,
  options: LoadOptions,
  inputFiles: InputFiles,
  scanThreads: ScanThreads,
): Promise<Pick<LoadedModel, "study" | "written" | "ownChanges">> {
  const { diagnostics } = inputFiles;
  const { value, locate } = await readModelSource(source, inputFiles);
  scanThreads.prepareFor(workIn(value, options.scenarios, inputFiles.host.files));
  const written = checkModel(value, locate, diagnostics);
  const checked = { ...written, model: withSource(written.model, options, diagnostics) };
  const settings = settingsOf(checked.model, options, diagnostics);
  inputFiles.helpers = scanThreads.helpersToParse;
  const data = await diagnostics.attempt(() => readTables(checked, options, inputFiles));
  inputFiles.helpers = undefined;
  const hasBaseRow = checked.model.files.some(({ baseRow }) => baseRow !== undefined);
  const read = { ...checked, model: { ...checked.model, inputs: data?.inputs ?? checked.model.inputs } };
  const based = withBaseValues(read, data?.base ?? (hasBaseRow ? undefined : new Map()));
  const scenarios = await scenariosOf(read, data);
  if (scenarios)
    await diagnostics.attempt(() => {
      const place = (): string => locate(["scenarios"]);
      if (!data) checkCapacity(inputFiles, place(), { scenarios: scenarios.count, columns: 0, count: "whole" });
      checkTailCount(scenarios.count, settings.confidence, diagnostics, place);
    });
  diagnostics.stopIfFaulty();
  if (!scenarios) throw new Error("The scenarios were not read, and no fault says why.");
  const model = await withFactorBases(based, scenarios, data?.base ?? new Map(), diagnostics);
  diagnostics.stopIfFaulty();
  warnOfImplausibleData(model, scenarios, diagnostics);
  await warnOfNegativeFactors(model, scenarios, diagnostics);
  scanThreads.columns = data?.columns ?? [];
  const changed = applyChanges(
    applyChanges(model, checked.changes, (key) => locate(["set", key])),
    (!options.withoutSet && options.set) || {},
  );
  return {
    study: {
      ...studyOf(changed, scenarios, settings, diagnostics),
      dependence: data?.dependence,
      sheets: inputFiles.tables,
    },
    written: value as LoadedModel["written"],
    ownChanges: checked.changes,
  };
}

/** Reads and checks a model and its scenarios. The caller closes it; if it is refused, its files are closed here. */
export async function load(
  source: ModelSource,
  { kept, ...options }: LoadOptions,
  inputFiles: InputFiles,
): Promise<LoadedModel> {
  const scanThreads = new ScanThreads(inputFiles.host.threads, options.threads, options.onProgress);
  inputFiles.threads = options.threads;
  const close = async (): Promise<void> => {
    scanThreads.dismiss();
    inputFiles.close();
  };
  try {
    return {
      ...(await loadStudy(source, { ...options, kept }, inputFiles, scanThreads)),
      source,
      options,
      inputFiles,
      scanThreads,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Loads a model, does some work with it, and closes its files. */
export async function withStudy<T>(
  source: ModelSource,
  options: LoadOptions,
  inputFiles: InputFiles,
  work: (loaded: LoadedModel) => Promise<T> | T,
): Promise<T> {
  const loaded = await load(source, options, inputFiles);
  try {
    const result = await work(loaded);
    loaded.inputFiles.checkUnchanged();
    return result;
  } finally {
    await loaded.hashing?.stop();
    await loaded.close();
  }
}

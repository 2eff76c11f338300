import { InputFiles } from "../io/input-files.js";
import { movementBetween, type Side } from "../movement/movement.js";
import type { Renames } from "../movement/renames.js";
import type { MovementResult } from "../movement/results.js";
import { type LoadedModel, withStudy } from "./load.js";
import type { ModelSource, OutOption } from "./options.js";
import { inputsOf } from "./provenance.js";

function sideOf({ study, scanThreads }: LoadedModel): Side {
  return { study, passes: scanThreads };
}

/** The walk from an old model to the loaded one. The old model's files join the other's provenance. */
export function movementSince(
  old: ModelSource,
  next: LoadedModel,
  renames?: Renames,
  oldFiles: InputFiles = new InputFiles(next.inputFiles.host, next.inputFiles.progress),
): Promise<MovementResult> {
  const { set: _set, scenarios: _scenarios, ...forBoth } = next.options;
  return withStudy(old, forBoth, oldFiles, async (before) => {
    const result = await movementBetween(sideOf(before), sideOf(next), renames);
    if ((forBoth as OutOption).out !== undefined) next.previous = { source: old, inputs: inputsOf(before) };
    next.previousChanges = before.ownChanges;
    for (const path of oldFiles.paths) next.inputFiles.paths.add(path);
    return result;
  });
}

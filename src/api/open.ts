import type { GroupFigures, RunResult } from "../engine/results.js";
import { allStresses } from "../engine/stresses.js";
import type { Host } from "../io/host.js";
import { InputFiles } from "../io/input-files.js";
import type { Changes } from "../model/changes.js";
import { refuse } from "../model/faults.js";
import type { Model } from "../model/model.js";
import { applyChanges } from "../scenarios/apply-changes.js";
import { LiveGroup } from "../whatif/live.js";
import { type LoadedModel, load } from "./load.js";
import { checkOptions } from "./option-table.js";
import type { OpenOptions } from "./options.js";
import { MODEL_OPTIONS, type ModelSource, OPEN_OPTIONS } from "./options.js";

/** A group that is loaded once. Each call's changes apply to the model as it was opened. */
export interface OpenGroup {
  /** Own funds, SCR, surplus and ratio. */
  figures(set?: Changes): GroupFigures;
  /** The same result as `run`. */
  run(set?: Changes): RunResult;
  /** Frees its room on disk. The model's own files are open only during a call. */
  close(): Promise<void>;
}

/** A live group that is ready for its first change. */
export async function liveGroupOf(
  { study, scanThreads }: Pick<LoadedModel, "study" | "scanThreads">,
  memory?: number,
): Promise<LiveGroup> {
  const live = new LiveGroup(study, memory);
  live.prepare(await scanThreads.scan(study));
  return live;
}

/** Loads a group to answer many changes. Close it when done. */
export async function openGroup(host: Host, model: ModelSource, options: OpenOptions): Promise<OpenGroup> {
  const checked = checkOptions(options, OPEN_OPTIONS);
  const loaded = await load(model, checked, new InputFiles(host, checked.onProgress));
  let live: LiveGroup | undefined;
  try {
    live = await liveGroupOf(loaded, checked.memory);
  } finally {
    loaded.scanThreads.dismiss();
    if (live) loaded.inputFiles.release();
    else await loaded.close();
  }
  const answer = <T>(set: Changes | undefined, work: (group: LiveGroup, changed: Model) => T): T => {
    if (!live) refuse("open", "the group has been closed. Open it again.");
    loaded.inputFiles.checkUnchanged();
    try {
      const result = work(
        live,
        applyChanges(live.study.group.model, checkOptions({ set }, MODEL_OPTIONS).set ?? {}, "set"),
      );
      loaded.inputFiles.checkUnchanged();
      return result;
    } finally {
      loaded.inputFiles.release();
    }
  };
  return {
    figures: (set) => answer(set, (group, changed) => group.figures(changed)),
    run: (set) =>
      answer(set, (group, changed) => ({
        ...group.run(changed).result,
        stresses: allStresses(group.studyOf(changed)),
      })),
    close() {
      live = undefined;
      return loaded.close();
    },
  };
}

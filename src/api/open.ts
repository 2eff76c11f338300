import type { GroupFigures, RunResult } from "../engine/results.js";
import { allStresses } from "../engine/stresses.js";
import { type Changes, withChanges } from "../model/changes.js";
import { refuse } from "../model/faults.js";
import { integer } from "../model/fields.js";
import type { Model } from "../model/model.js";
import { LiveGroup } from "../whatif/live.js";
import { type LoadedModel, load } from "./load.js";
import { checkOptions, MODEL_OPTIONS, type ModelSource, TAIL_OPTIONS, type TailOptions } from "./options.js";

export interface OpenOptions extends TailOptions {
  /** The megabytes that may be kept to answer changes faster. The default is 512. */
  memory?: number;
}

/** A group that is loaded once. Each call's changes apply to the model as it was opened. */
export interface OpenGroup {
  /** Own funds, SCR, surplus and ratio. */
  figures(set?: Changes): GroupFigures;
  /** The same result as `run`. */
  run(set?: Changes): RunResult;
  close(): Promise<void>;
}

export const OPEN_OPTIONS = { ...TAIL_OPTIONS, memory: integer(0, 2 ** 20) };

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
export async function open(model: ModelSource, options: OpenOptions = {}): Promise<OpenGroup> {
  const checked = checkOptions(options, OPEN_OPTIONS);
  const loaded = await load(model, checked);
  let live: LiveGroup | undefined;
  try {
    live = await liveGroupOf(loaded, checked.memory);
  } finally {
    loaded.scanThreads.dismiss();
    if (!live) await loaded.close();
  }
  const answer = <T>(set: Changes | undefined, work: (group: LiveGroup, changed: Model) => T): T => {
    if (!live) refuse("open", "the group has been closed. Open it again.");
    loaded.inputFiles.checkUnchanged();
    return work(live, withChanges(live.study.group.model, checkOptions({ set }, MODEL_OPTIONS).set ?? {}, "set"));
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

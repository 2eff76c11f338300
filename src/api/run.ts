import type { RunResult } from "../engine/results.js";
import { runStudy } from "../engine/run.js";
import { withStudy } from "./load.js";
import { checkOptions, type ModelSource, pathOrData, TAIL_OPTIONS, type TailOptions } from "./options.js";

export interface RunOptions extends TailOptions {
  /** Own NAVs in the biting scenario from an outside model: a table with the columns id and nav, or NAVs by id. */
  bitingNav?: string | Readonly<Record<string, number>>;
}

/** Aggregates a group's capital and attributes its SCR. */
export async function run(model: ModelSource, options: RunOptions = {}): Promise<RunResult> {
  const checked = checkOptions(options, { ...TAIL_OPTIONS, bitingNav: pathOrData });
  return withStudy(model, checked, async ({ study, columns, reading, team }) => {
    const { bitingNav } = checked;
    const bitingNavs =
      bitingNav === undefined
        ? undefined
        : await (await import("../io/biting-navs.js")).readBitingNavs(bitingNav, study.group.model, reading);
    return runStudy(study, await team.scan(study, columns, reading.progress), bitingNavs).result;
  });
}

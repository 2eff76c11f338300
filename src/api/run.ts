import type { BitingNavs } from "../engine/attribute.js";
import { finishOn } from "../engine/pass.js";
import type { RunResult } from "../engine/results.js";
import { type Run, running } from "../engine/run.js";
import { allStresses, stressVariants, stressWarnings } from "../engine/stresses.js";
import type { Contents } from "../io/host.js";
import { refuse, type Warning } from "../model/faults.js";
import type { RunAndMovement } from "../movement/results.js";
import { deviation, mean } from "../numerics/statistics.js";
import { answer } from "./answer.js";
import type { CommandContext } from "./command.js";
import type { RunOptions } from "./commands/run.js";
import type { LoadedModel } from "./load.js";
import type { ModelSource } from "./options.js";

/** A run with its stresses, on all threads. */
export async function fullRun(
  { study, scanThreads }: Pick<LoadedModel, "study" | "scanThreads">,
  bitingNavs?: BitingNavs,
): Promise<Run> {
  const done = await finishOn(scanThreads.pass, running(study, await scanThreads.scan(study), bitingNavs));
  const stressed = stressVariants(study);
  const tails = await scanThreads.variants(study, stressed);
  done.result.stresses = allStresses(study, stressed, tails);
  done.result.warnings.push(...stressWarnings(study, stressed, tails));
  return done;
}

/** The table that `bitingOut` asks for, if any, by its path. */
export async function bitingFile(
  { options }: LoadedModel,
  { bitingScenario: { factors } }: RunResult,
): Promise<Record<string, Contents>> {
  const { bitingOut: path } = options as { bitingOut?: string };
  if (!path) return {};
  const fields = ["value", "base", "percentile"] as const;
  const batch = [
    factors.map(({ id }) => id),
    ...fields.map((field) => Float64Array.from(factors, (factor) => factor[field])),
  ];
  const columns = ["factor", ...fields].map((name, i) => ({ name, isText: i === 0 }));
  return { [path]: (await import("../io/table/write.js")).tableWriter(path)({ columns, batches: [batch] }) };
}

async function repeated(loaded: LoadedModel, count: number): Promise<RunResult["repeat"]> {
  const { runJobs, setsFor } = await import("./jobs.js");
  const sets = await runJobs(loaded, "attribution", setsFor(loaded, count));
  const over = (node: number): number[] => sets.map((shares) => shares[node]);
  return {
    sets: count,
    nodes: loaded.study.group.nodes.map(({ id }, i) => ({ id, mean: mean(over(i)), deviation: deviation(over(i)) })),
  };
}

/** Aggregates a group's capital and attributes its SCR. */
export function computeRun(
  context: CommandContext<RunAndMovement>,
  options: RunOptions,
  model: ModelSource,
): Promise<RunAndMovement> {
  if (options.rename && options.previous === undefined)
    refuse("--rename", "it matches the nodes of two models. Add --previous OLD, or leave it out.");
  return answer(context, model, options, async (loaded) => {
    const { bitingNav, bitingOut } = options;
    const { model: written } = loaded.study.group;
    if (bitingOut && written.factors.length === 0)
      refuse(
        "--biting-out",
        "the model has no risk factors to write. List the file's factor columns under scenarios.factors.",
      );
    if (bitingNav && options.method === "biting" && written.stresses.length > 0)
      refuse(
        "--biting-nav",
        "supplied NAVs hold for the unstressed group only, so the stresses have no biting SCR. Use another --method.",
      );
    const bitingNavs =
      bitingNav === undefined
        ? undefined
        : await (await import("../io/biting-navs.js")).readBitingNavs(bitingNav, written, loaded.inputFiles);
    const result: RunAndMovement = (await fullRun(loaded, bitingNavs)).result;
    if (options.previous !== undefined) {
      const movement = await (await import("./compare.js")).movementSince(options.previous, loaded, options.rename);
      const isNew = ({ message }: Warning): boolean => !result.warnings.some((one) => one.message === message);
      Object.assign(result, { movement, warnings: [...result.warnings, ...movement.warnings.filter(isNew)] });
    }
    if (options.repeat) result.repeat = await repeated(loaded, options.repeat);
    if (bitingOut && options.out === undefined)
      await context.host.files.writeWhole(await bitingFile(loaded, result), loaded.inputFiles.paths);
    return result;
  });
}

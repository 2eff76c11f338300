import { modelText } from "../io/model/write.js";
import type { PlanResult } from "../planning/results.js";
import type { LoadedModel } from "./load.js";
import { isInMemory } from "./scenario-source.js";

/** The model with the options that it was loaded under written into it, and the plan's changes under `set`. */
export function plannedModel(
  {
    written,
    options,
    inputFiles,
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
    file: isInMemory(options.scenarios) || model.files.length === 0 ? undefined : model.files,
    simulate: model.simulate && { ...section?.simulate, seed: model.simulate.seed, sampler: model.simulate.sampler },
    ...(model.join && { join: { ...(section as { join: object }).join, seed: model.join.seed } }),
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
    inputFiles.host.files,
    `The model after its capital plan. The moves are the changes under set.${flags.length > 0 ? `\n To find the plan's figures again, run it with ${flags.join(" ")}.` : ""}`,
  );
}

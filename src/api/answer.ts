import { join } from "node:path";
import type { InputFiles } from "../io/input-files.js";
import { checkOutput } from "../io/output.js";
import { refuse } from "../model/faults.js";
import type { Results } from "../report/presentation.js";
import { type LoadedModel, type LoadOptions, withStudy } from "./load.js";
import type { ModelSource, OutOption } from "./options.js";

/** Loads a model, answers one question of it, and writes the answer's files if `out` asks for them. */
export function answer<K extends keyof Results, R extends Results[K]>(
  command: K,
  model: ModelSource,
  options: LoadOptions & OutOption,
  work: (loaded: LoadedModel) => Promise<R> | R,
  inputFiles?: InputFiles,
): Promise<R> {
  const { out } = options;
  if (
    (options.queue ?? options.shared) !== undefined &&
    !(options.queue && ["repeat", "sweep", "cases"].some((list) => list in options))
  )
    refuse(
      "--queue",
      `a queue takes the jobs of ${command === "whatif" ? "--sweep or --cases" : "--repeat"}. Give both, or leave out --queue and --shared.`,
    );
  if (out !== undefined) checkOutput(join(out, "result.json"), []);
  return withStudy(
    model,
    options,
    async (loaded) => {
      const result = await work(loaded);
      if (out !== undefined) await (await import("./publish.js")).publish(loaded, command, result, out);
      return result;
    },
    inputFiles,
  );
}

import { hashAhead } from "../io/hashes.js";
import { InputFiles } from "../io/input-files.js";
import { refuse } from "../model/faults.js";
import type { CommandContext } from "./command.js";
import { type LoadedModel, type LoadOptions, withStudy } from "./load.js";
import type { ModelSource, OutOption } from "./options.js";

/** Loads a model, answers one question of it, and writes the answer's files if `out` asks for them. */
export function answer<Outcome>(
  { host, name, onAnswered, writeResult }: CommandContext<Outcome>,
  model: ModelSource,
  options: LoadOptions & OutOption,
  work: (loaded: LoadedModel) => Promise<Outcome> | Outcome,
  inputFiles: InputFiles = new InputFiles(host, options.onProgress),
): Promise<Outcome> {
  const { out } = options;
  if (
    (options.queue ?? options.shared) !== undefined &&
    !(options.queue && ["repeat", "sweep", "cases"].some((list) => list in options))
  )
    refuse(
      "--queue",
      `a queue takes the jobs of ${name === "whatif" ? "--sweep or --cases" : "--repeat"}. Give both, or leave out --queue and --shared.`,
    );
  if (out !== undefined) host.files.checkOutput(host.files.resolve(out, "result.json"), []);
  return withStudy(model, options, inputFiles, async (loaded) => {
    // The first pass is followed by work on one thread, beside which hashing costs no time.
    if (out !== undefined)
      loaded.scanThreads.afterPass = () => {
        loaded.hashing ??= hashAhead(inputFiles, options.threads);
      };
    const result = await work(loaded);
    onAnswered?.(loaded);
    if (out !== undefined) await writeResult(loaded, result, out);
    return result;
  });
}

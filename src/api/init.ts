import type { Host } from "../io/host.js";
import { InputFiles } from "../io/input-files.js";
import { sampleScenarios, sampleStarter } from "../io/model/sample.js";
import { type Starter, starterModel } from "../io/model/starter.js";
import { surveyedStarter } from "../io/model/surveyed-starter.js";
import type { Finding, Survey } from "../io/survey/findings.js";
import { surveyScenarios } from "../io/survey/survey.js";
import { counted, listed, refuse, type Warning } from "../model/faults.js";
import { modelJsonSchema } from "../model/json-schema.js";
import { VERSION } from "../version.js";
import type { CommandContext } from "./command.js";
import type { InitOptions, InitResult } from "./commands/init.js";

/** The highest usual level that leaves a scenario in the tail. */
export function confidenceFor(count: number): string {
  return (
    (
      [
        [200, "99.5%"],
        [100, "99%"],
        [20, "95%"],
        [10, "90%"],
        [4, "75%"],
      ] as const
    ).find(([needed]) => count >= needed)?.[1] ?? "50%"
  );
}

function guessesOf({ files, rates, apart, findings }: Survey): Warning[] {
  const guesses = (some: readonly Finding[], prefix = ""): Warning[] =>
    some.flatMap(({ warning, text }) => (warning ? [{ code: warning, message: prefix + text }] : []));
  return [
    ...files.flatMap((file) => guesses(file.findings, `${file.settings.file}: `)),
    ...guesses([...findings, ...rates.flatMap((rate) => rate.findings), ...(apart ? [apart.finding] : [])]),
  ];
}

async function starterFrom(
  host: Host,
  from: readonly string[],
  folder: string,
  { values, sheet, decimal, delimiter, encoding, onProgress }: InitOptions,
): Promise<{ starter: Starter; warnings: Warning[]; inputs: string[] }> {
  const inputFiles = new InputFiles(host, onProgress);
  const reading = { sheet, decimal, delimiter, encoding };
  const survey = await surveyScenarios(from, { ...reading, values }, inputFiles).finally(() => inputFiles.close());
  const count = Math.max(...survey.files.map((file) => file.count));
  const confidence = confidenceFor(count);
  if (confidence !== "99.5%")
    inputFiles.diagnostics.warn(
      "confidence-lowered",
      `${counted(count, "scenario")} cannot show a tail at 99.5%, so the model asks for ${confidence}.`,
    );
  // The reader says that it converts no unit, but the survey has.
  const ofReader = inputFiles.diagnostics.warnings.filter(({ code }) => code !== "units-row");
  return {
    starter: surveyedStarter(survey, confidence, reading, (path) => host.files.relative(folder, path)),
    warnings: [...guessesOf(survey), ...ofReader],
    inputs: [...inputFiles.paths],
  };
}

/** A shell hands `--from *.csv` over as one value and further arguments, with the folder before or after them. */
function folderAndTables(host: Host, { from }: InitOptions, given: readonly string[]): [string, string[]] {
  const isFile = (path: string): boolean => host.files.about(path)?.kind === "file";
  if (given.length > 1 && from === undefined)
    refuse(
      "init",
      `${listed(given)} are several paths, and init writes into one folder. Put --from before the tables.`,
    );
  const at = isFile(given[0]) ? given.length - 1 : 0;
  if (isFile(given[at]))
    refuse(given[0], "this is a file, where the model's folder belongs. Write groupcap init DIR --from TABLES.");
  return [given[at], [...[from ?? []].flat(), ...given.toSpliced(at, 1)]];
}

/** Writes a commented starter model into a folder. It never replaces a model or its data. */
export async function computeInit(
  { host }: CommandContext<InitResult>,
  options: InitOptions,
  ...given: string[]
): Promise<InitResult> {
  const { values = "nav" } = options;
  const [folder, from] = folderAndTables(host, options, given);
  const isSample = from.length === 0;
  const model = host.files.resolve(folder, "model.yaml");
  const sample = host.files.resolve(folder, "scenarios.csv");
  for (const path of isSample ? [model, sample] : [model])
    if (host.files.about(path)) refuse(path, "the file exists, and init never replaces one. Choose another folder.");
  const { starter, warnings, inputs } = isSample
    ? { starter: sampleStarter(values), warnings: [], inputs: [] }
    : await starterFrom(host, from, folder, options);
  const files = {
    [model]: starterModel(starter),
    [host.files.resolve(folder, "model.schema.json")]: `${JSON.stringify(modelJsonSchema(), null, 2)}\n`,
    ...(isSample ? { [sample]: sampleScenarios(values) } : {}),
  };
  await host.files.writeWhole(files, inputs);
  return { version: VERSION, model, files: Object.keys(files), warnings };
}

import type { Host } from "../io/host.js";
import { SAMPLE_LEAVES, type Starter, sampleScenarios, starterModel } from "../io/model/starter.js";
import { surveyScenarios } from "../io/scenarios/survey.js";
import { counted, refuse, type Warning } from "../model/faults.js";
import { modelJsonSchema } from "../model/json-schema.js";
import { VERSION } from "../version.js";
import type { CommandContext } from "./command.js";
import type { InitOptions, InitResult } from "./commands/init.js";
import { withTable } from "./convert.js";

/** The highest usual level that leaves a scenario in the tail. */
function confidenceFor(count: number): string {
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

function starterFrom(
  host: Host,
  from: string,
  folder: string,
  options: InitOptions,
): Promise<{ starter: Starter; warnings: Warning[] }> {
  return withTable(host, from, options, async (table, inputFiles) => {
    const { values = "nav" } = options;
    const { layout, count, baseRow, leaves } = await surveyScenarios(table, inputFiles);
    const navsAreMeans = values === "nav" && !baseRow;
    const confidence = confidenceFor(count - (baseRow ? 1 : 0));
    if (navsAreMeans)
      inputFiles.diagnostics.warn(
        "navs-are-means",
        "The table gives no base values, so each nav is the mean of its column. Replace them with the real ones; if the table holds changes or losses, use --values.",
      );
    if (confidence !== "99.5%")
      inputFiles.diagnostics.warn(
        "confidence-lowered",
        `${counted(count, "scenario")} cannot show a tail at 99.5%, so the model asks for ${confidence}.`,
      );
    let root = "Group";
    while (leaves.some(({ id }) => id.toLowerCase() === root.toLowerCase())) root = `Whole${root}`;
    const { sheet, decimal, delimiter, encoding } = options;
    const scenarios = {
      file: host.files.relative(folder, from),
      values,
      layout,
      baseRow,
      sheet,
      decimal,
      delimiter,
      encoding,
    };
    const navOf = (mean: number): number | undefined =>
      baseRow ? undefined : navsAreMeans ? Number(mean.toPrecision(6)) : 0;
    return {
      starter: {
        root,
        leaves: leaves.map(({ id, mean }) => ({ id, nav: navOf(mean) })),
        navsAreMeans,
        confidence,
        scenarios,
      },
      warnings: inputFiles.diagnostics.warnings,
    };
  });
}

/** Writes a commented starter model into a folder. It never replaces a model or its data. */
export async function computeInit(
  { host }: CommandContext<InitResult>,
  options: InitOptions,
  folder: string,
): Promise<InitResult> {
  const { from, values = "nav" } = options;
  const model = host.files.resolve(folder, "model.yaml");
  const sample = host.files.resolve(folder, "scenarios.csv");
  for (const path of from ? [model] : [model, sample])
    if (host.files.about(path)) refuse(path, "the file exists, and init never replaces one. Choose another folder.");
  const { starter, warnings } = from
    ? await starterFrom(host, from, folder, options)
    : {
        starter: {
          root: "Group",
          leaves: SAMPLE_LEAVES,
          navsAreMeans: false,
          confidence: "99.5%",
          scenarios: { file: "scenarios.csv", values },
        },
        warnings: [],
      };
  const files = {
    [model]:
      starterModel(starter) + (from ? "" : "# scenarios.csv is constructed example data. Point file to your own.\n"),
    [host.files.resolve(folder, "model.schema.json")]: `${JSON.stringify(modelJsonSchema(), null, 2)}\n`,
    ...(from ? {} : { [sample]: sampleScenarios(values) }),
  };
  await host.files.writeWhole(files, from ? [from] : []);
  return { version: VERSION, model, files: Object.keys(files), warnings };
}

import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { Result } from "../engine/results.js";
import { SAMPLE_LEAVES, type Starter, sampleScenarios, starterModel } from "../io/model/starter.js";
import { writeWhole } from "../io/output.js";
import { surveyScenarios } from "../io/scenarios/survey.js";
import { counted, refuse, type Warning } from "../model/faults.js";
import { choice } from "../model/fields.js";
import { modelJsonSchema } from "../model/json-schema.js";
import type { Values } from "../model/model.js";
import { VALUES } from "../model/schema.js";
import { VERSION } from "../version.js";
import { TABLE_OPTIONS, type TableOptions, withTable } from "./convert.js";
import { checkOptions, filePath } from "./options.js";

export interface InitOptions extends TableOptions {
  /** A scenario table whose columns become the leaves. Without it, the model comes with constructed scenarios. */
  from?: string;
  values?: Values;
}

export interface InitResult extends Result {
  model: string;
  files: string[];
}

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
  from: string,
  folder: string,
  options: InitOptions,
  written: InitOptions,
): Promise<{ starter: Starter; warnings: Warning[] }> {
  return withTable(from, options, async (table, inputFiles) => {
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
    const { sheet, decimal, delimiter, encoding } = written;
    const scenarios = {
      file: relative(folder, from).split(sep).join("/"),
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
export async function init(folder: string, options: InitOptions = {}): Promise<InitResult> {
  const checked = checkOptions(options, { ...TABLE_OPTIONS, from: filePath, values: choice(VALUES) });
  const { from, values = "nav" } = checked;
  const model = join(folder, "model.yaml");
  const sample = join(folder, "scenarios.csv");
  for (const path of from ? [model] : [model, sample])
    if (existsSync(path)) refuse(path, "the file exists, and init never replaces one. Choose another folder.");
  const { starter, warnings } = from
    ? await starterFrom(from, folder, checked, options)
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
    [join(folder, "model.schema.json")]: `${JSON.stringify(modelJsonSchema(), null, 2)}\n`,
    ...(from ? {} : { [sample]: sampleScenarios(values) }),
  };
  await writeWhole(files, from ? [from] : []);
  return { version: VERSION, model, files: Object.keys(files), warnings };
}
